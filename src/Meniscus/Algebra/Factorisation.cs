using System.Runtime.Intrinsics;

namespace Meniscus.Algebra;

/// <summary>
/// A = L D Uᵀ by dense panels, looking left, with U = L for a symmetric matrix. There is no pivoting: the matrix must
/// be definite or quasi-definite, or its groups must put each zero diagonal entry after an unknown that fills it.
/// </summary>
internal sealed unsafe class Factorisation : IInverse
{
    // The update kernel reads whole vectors past the end of a column.
    private const int Padding = 8;
    private readonly FactorPattern pattern;
    private readonly double[] lower;
    private readonly double[] upper;
    private readonly double[] pivots;
    private readonly double[] permuted;
    private readonly double[] gathered;

    public Factorisation(Sparse<double> matrix, FactorPattern pattern, bool symmetric, Workspace workspace)
    {
        this.pattern = pattern;
        int n = matrix.RowCount;
        lower = workspace.Doubles(pattern.Entries + Padding);
        upper = symmetric ? lower : workspace.Doubles(pattern.Entries + Padding);
        pivots = new double[n];
        permuted = new double[n];
        gathered = new double[pattern.Tallest];
        Factorise(matrix, symmetric ? matrix : matrix.Transposed(), workspace.Team);
    }

    public bool IsExact => true;

    public void Solve(Span<double> vector, double accuracy) => Solve(vector);

    public void Solve(Span<double> vector) => Solve(vector, permuted, 1);

    /// <summary>Solves for several vectors, one after the other in a span, while each panel is in the cache.</summary>
    /// <param name="scratch">As long as that span.</param>
    public void Solve(Span<double> vectors, Span<double> scratch, int count)
    {
        int[] original = pattern.Original;
        int n = original.Length;
        Panel[] panels = pattern.Panels;
        fixed (
            double* x = scratch[..(count * n)],
                work = gathered,
                l = lower,
                u = upper
        )
        {
            for (int first = 0; first < count * n; first += n)
            {
                for (int i = 0; i < n; i++)
                {
                    x[first + i] = vectors[first + original[i]];
                }
            }

            foreach (ref readonly Panel panel in panels.AsSpan())
            {
                for (int k = 0; k < count; k++)
                {
                    Forward(panel, l + panel.Offset, x + k * n, work);
                }
            }

            for (int p = panels.Length - 1; p >= 0; p--)
            {
                for (int k = 0; k < count; k++)
                {
                    Backward(panels[p], u + panels[p].Offset, x + k * n, work);
                }
            }

            for (int first = 0; first < count * n; first += n)
            {
                for (int i = 0; i < n; i++)
                {
                    vectors[first + original[i]] = x[first + i];
                }
            }
        }
    }

    private void Forward(in Panel panel, double* column, double* x, double* work)
    {
        ReadOnlySpan<int> rows = pattern.Rows(panel);
        int height = rows.Length;
        if (panel.Width == 1)
        {
            double known = x[panel.First];
            for (int i = 1; i < rows.Length; i++)
            {
                x[rows[i]] -= known * column[i];
            }

            return;
        }

        for (int i = 0; i < rows.Length; i++)
        {
            work[i] = x[rows[i]];
        }

        for (int j = 0; j < panel.Width; j++, column += height)
        {
            Dense.Add(-work[j], column + j + 1, work + j + 1, height - j - 1);
        }

        for (int i = 0; i < rows.Length; i++)
        {
            x[rows[i]] = work[i];
        }
    }

    private void Backward(in Panel panel, double* columns, double* x, double* work)
    {
        ReadOnlySpan<int> rows = pattern.Rows(panel);
        int height = rows.Length;
        for (int i = panel.Width; i < rows.Length; i++)
        {
            work[i] = x[rows[i]];
        }

        for (int j = panel.Width - 1; j >= 0; j--)
        {
            double known = Dense.Dot(columns + (long)j * height + j + 1, work + j + 1, height - j - 1);
            x[panel.First + j] = work[j] = x[panel.First + j] / pivots[panel.First + j] - known;
        }
    }

    private void Factorise(Sparse<double> byRows, Sparse<double> byColumns, Team team)
    {
        Panel[] panels = pattern.Panels;
        int[] panelOf = new int[pivots.Length];
        int[] localRow = new int[pivots.Length];

        // Each finished panel waits in the list of the next panel that it updates, with the first row not yet used.
        int[] waiting = new int[panels.Length];
        int[] nextWaiting = new int[panels.Length];
        int[] cursor = new int[panels.Length];
        Array.Fill(waiting, -1);
        for (int p = 0; p < panels.Length; p++)
        {
            panelOf.AsSpan(panels[p].First, panels[p].Width).Fill(p);
        }

        List<(int Panel, int From, int To)> sources = [];
        for (int p = 0; p < panels.Length; p++)
        {
            Panel target = panels[p];
            ReadOnlySpan<int> rows = pattern.Rows(target);
            for (int i = 0; i < rows.Length; i++)
            {
                localRow[rows[i]] = i;
            }

            sources.Clear();
            long work = 0;
            for (int s = waiting[p], next; s >= 0; s = next)
            {
                ReadOnlySpan<int> sourceRows = pattern.Rows(panels[s]);
                int from = cursor[s];
                int to = from;
                while (to < sourceRows.Length && sourceRows[to] < target.First + target.Width)
                {
                    to++;
                }

                sources.Add((s, from, to));
                work += (long)(to - from) * (sourceRows.Length - from) * panels[s].Width;
                next = nextWaiting[s];
                Wait(s, to);
            }

            Load(target, byColumns, localRow, lower);
            if (upper != lower)
            {
                Load(target, byRows, localRow, upper);
            }

            if (work < 40_000 || team.Size == 1)
            {
                Update(target, sources, localRow, 0, int.MaxValue);
            }
            else
            {
                UpdateInParallel(target, sources, localRow, team);
            }

            FactorisePanel(target);
            Wait(p, target.Width);
        }

        void Wait(int panel, int row)
        {
            if (row < panels[panel].Height)
            {
                int updated = panelOf[pattern.Rows(panels[panel])[row]];
                cursor[panel] = row;
                nextWaiting[panel] = waiting[updated];
                waiting[updated] = panel;
            }
        }
    }

    private void Load(in Panel target, Sparse<double> matrix, int[] localRow, double[] factor)
    {
        Span<double> values = factor.AsSpan((int)target.Offset, target.Width * target.Height);
        values.Clear();
        for (int j = 0; j < target.Width; j++)
        {
            int unknown = pattern.Original[target.First + j];
            for (int k = matrix.Start[unknown]; k < matrix.Start[unknown + 1]; k++)
            {
                int row = pattern.Position[matrix.Column[k]];
                if (row >= target.First)
                {
                    values[j * target.Height + localRow[row]] = matrix.Value[k];
                }
            }
        }
    }

    private void UpdateInParallel(
        Panel target,
        List<(int Panel, int From, int To)> sources,
        int[] localRow,
        Team team
    ) =>
        team.Split(target.Height, 16, (from, to) =>
            Update(
                target,
                sources,
                localRow,
                pattern.Rows(target)[from],
                to < target.Height ? pattern.Rows(target)[to] : int.MaxValue
            )
        );

    /// <summary>Subtracts the earlier panels' products from the target's rows in [lowest, highest).</summary>
    private void Update(
        in Panel target,
        List<(int Panel, int From, int To)> sources,
        int[] localRow,
        int lowest,
        int highest
    )
    {
        double* packed = stackalloc double[4 * FactorPattern.WidestPanel + 32];
        fixed (
            double* l = lower,
                u = upper,
                d = pivots
        )
        fixed (int* local = localRow)
        {
            foreach ((int index, int from, int to) in sources)
            {
                Panel source = pattern.Panels[index];
                ReadOnlySpan<int> rows = pattern.Rows(source);
                int top = lowest == 0 ? 0 : FirstAtLeast(rows, lowest);
                int bottom = highest == int.MaxValue ? rows.Length : FirstAtLeast(rows, highest);
                fixed (int* row = rows)
                {
                    for (int j = from; j < to; j += 4)
                    {
                        var block = new Block(source, row, local, j, Math.Min(4, to - j), Math.Max(j, top), bottom);
                        Subtract(block, l, u, d, target, packed);
                        if (l != u)
                        {
                            Subtract(block, u, l, d, target, packed);
                        }
                    }
                }
            }
        }
    }

    private static int FirstAtLeast(ReadOnlySpan<int> sorted, int value)
    {
        int found = sorted.BinarySearch(value);
        return found < 0 ? ~found : found;
    }

    /// <summary>target −= left D rightᵀ for up to four columns, eight rows at a time.</summary>
    private static void Subtract(
        in Block block,
        double* left,
        double* right,
        double* pivots,
        in Panel target,
        double* packed
    )
    {
        int width = block.Source.Width;
        int height = block.Source.Height;
        double* tile = packed + 4 * FactorPattern.WidestPanel;
        double* columns = left + block.Source.Offset;
        for (int p = 0; p < width; p++)
        {
            (
                Vector256.Load(right + block.Source.Offset + p * height + block.Column) * pivots[block.Source.First + p]
            ).Store(packed + 4 * p);
        }

        for (int i = block.Top; i < block.Bottom; i += 8)
        {
            Vector256<double> a0 = default;
            Vector256<double> a1 = default;
            Vector256<double> a2 = default;
            Vector256<double> a3 = default;
            Vector256<double> b0 = default;
            Vector256<double> b1 = default;
            Vector256<double> b2 = default;
            Vector256<double> b3 = default;
            double* entry = columns + i;
            for (double* factor = packed; factor < packed + 4 * width; factor += 4, entry += height)
            {
                Vector256<double> a = Vector256.Load(entry);
                Vector256<double> b = Vector256.Load(entry + 4);
                a0 = Dense.Fma(a, factor[0], a0);
                b0 = Dense.Fma(b, factor[0], b0);
                a1 = Dense.Fma(a, factor[1], a1);
                b1 = Dense.Fma(b, factor[1], b1);
                a2 = Dense.Fma(a, factor[2], a2);
                b2 = Dense.Fma(b, factor[2], b2);
                a3 = Dense.Fma(a, factor[3], a3);
                b3 = Dense.Fma(b, factor[3], b3);
            }

            var tiles = (Vector256<double>*)tile;
            tiles[0] = a0;
            tiles[1] = b0;
            tiles[2] = a1;
            tiles[3] = b1;
            tiles[4] = a2;
            tiles[5] = b2;
            tiles[6] = a3;
            tiles[7] = b3;
            int count = Math.Min(8, block.Bottom - i);
            int first = block.Local[block.Rows[i]];
            bool contiguous = count == 8 && block.Local[block.Rows[i + 7]] == first + 7;
            for (int c = 0; c < block.Columns; c++)
            {
                double* destination =
                    left + target.Offset + (block.Rows[block.Column + c] - target.First) * target.Height;
                if (contiguous)
                {
                    (Vector256.Load(destination + first) - tiles[2 * c]).Store(destination + first);
                    (Vector256.Load(destination + first + 4) - tiles[2 * c + 1]).Store(destination + first + 4);
                    continue;
                }

                for (int r = 0; r < count; r++)
                {
                    destination[block.Local[block.Rows[i + r]]] -= tile[8 * c + r];
                }
            }
        }
    }

    private void FactorisePanel(in Panel panel)
    {
        int height = panel.Height;
        fixed (
            double* l = &lower[panel.Offset],
                u = &upper[panel.Offset],
                d = &pivots[panel.First]
        )
        {
            for (int j = 0; j < panel.Width; j++)
            {
                int diagonal = j * height + j;
                for (int p = 0; p < j; p++)
                {
                    int entry = p * height + j;
                    Dense.Add(-d[p] * u[entry], l + entry, l + diagonal, height - j);
                    if (l != u)
                    {
                        Dense.Add(-d[p] * l[entry], u + entry, u + diagonal, height - j);
                    }
                }

                // An unknown that nothing constrains stays zero.
                d[j] = l[diagonal] == 0 ? double.MaxValue : l[diagonal];
                Dense.Scale(
                    1 / d[j],
                    new Span<double>(l + diagonal, height - j),
                    new Span<double>(l + diagonal, height - j)
                );
                if (l != u)
                {
                    Dense.Scale(
                        1 / d[j],
                        new Span<double>(u + diagonal, height - j),
                        new Span<double>(u + diagonal, height - j)
                    );
                }
            }
        }
    }

    /// <summary>Rows [Top, Bottom) of a source panel, times its rows from Column on.</summary>
    private readonly struct Block(Panel source, int* rows, int* local, int column, int columns, int top, int bottom)
    {
        public readonly Panel Source = source;
        public readonly int* Rows = rows;
        public readonly int* Local = local;
        public readonly int Column = column;
        public readonly int Columns = columns;
        public readonly int Top = top;
        public readonly int Bottom = bottom;
    }
}
