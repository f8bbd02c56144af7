namespace Meniscus.Algebra;

/// <summary>A matrix in compressed rows, whose entries are numbers or vectors. Columns are in no order.</summary>
internal sealed record Sparse<T>(int ColumnCount, int[] Start, int[] Column, T[] Value)
    where T : unmanaged
{
    // Entries and rows below which a second thread does not pay.
    private const int EntryGrain = 4000;
    private const int RowGrain = 80;

    public int RowCount => Start.Length - 1;

    /// <summary>The number of entries. The arrays may be longer.</summary>
    public int Count => Start[^1];

    /// <summary>Builds the matrix a row at a time, on all threads.</summary>
    /// <param name="grain">Rows below which a second thread does not pay.</param>
    public static Sparse<T> Build(
        int rows,
        int columns,
        Team team,
        Action<int, RowBuilder<T>> fill,
        int grain = RowGrain
    ) => Build(rows, columns, team, null, fill, grain);

    /// <summary>The same in a workspace's arrays, and so for as long as those last.</summary>
    public static Sparse<T> Build(int rows, int columns, Workspace workspace, Action<int, RowBuilder<T>> fill) =>
        Build(rows, columns, workspace.Team, workspace, fill, RowGrain);

    /// <summary>Where a chunk starts when the rows are cut into chunks of equally many entries.</summary>
    public int Bound(int chunk, int chunks)
    {
        int found = Start.AsSpan().BinarySearch(Team.Bound(Count, chunk, chunks));
        return chunk == 0 ? 0
            : chunk == chunks ? RowCount
            : found < 0 ? ~found
            : found;
    }

    /// <summary>Calls the body with such chunks, on all threads.</summary>
    public void Split(Team team, Action<int, int> body)
    {
        int chunks = team.Chunks(Count, EntryGrain);
        team.For(chunks, chunk => body(Bound(chunk, chunks), Bound(chunk + 1, chunks)));
    }

    /// <param name="workspace">Gives the arrays and the threads, if there is one.</param>
    public Sparse<T> Transposed(Workspace? workspace = null)
    {
        Team team = workspace?.Team ?? Team.Alone;
        int chunks = team.Chunks(Count, 2 * EntryGrain);

        // For each chunk of rows, its entries in each column; then where the next of them goes.
        int[][] next = new int[chunks][];
        team.For(chunks, chunk => next[chunk] = CountColumns(Bound(chunk, chunks), Bound(chunk + 1, chunks)));
        int[] start = new int[ColumnCount + 1];
        for (int column = 0, total = 0; column < ColumnCount; start[++column] = total)
        {
            foreach (int[] own in next)
            {
                (own[column], total) = (total, total + own[column]);
            }
        }

        Sparse<T> transposed = Empty(RowCount, start, workspace);
        team.For(chunks, chunk => Transpose(Bound(chunk, chunks), Bound(chunk + 1, chunks), next[chunk], transposed));
        return transposed;
    }

    /// <summary>This matrix with the rows of another below it.</summary>
    public Sparse<T> Above(Sparse<T> below, Workspace? workspace = null)
    {
        int[] start = [.. Start, .. below.Start.AsSpan(1)];
        for (int row = Start.Length; row < start.Length; row++)
        {
            start[row] += Count;
        }

        Sparse<T> both = Empty(ColumnCount, start, workspace);
        Array.Copy(Column, both.Column, Count);
        Array.Copy(Value, both.Value, Count);
        Array.Copy(below.Column, 0, both.Column, Count, below.Count);
        Array.Copy(below.Value, 0, both.Value, Count, below.Count);
        return both;
    }

    private static Sparse<T> Empty(int columns, int[] start, Workspace? workspace) =>
        new(
            columns,
            start,
            workspace?.Scratch<int>(start[^1]) ?? GC.AllocateUninitializedArray<int>(start[^1]),
            workspace?.Scratch<T>(start[^1]) ?? GC.AllocateUninitializedArray<T>(start[^1])
        );

    private static Sparse<T> Build(
        int rows,
        int columns,
        Team team,
        Workspace? workspace,
        Action<int, RowBuilder<T>> fill,
        int grain
    )
    {
        int[] start = new int[rows + 1];
        int chunks = team.FineChunks(rows, grain);
        var builders = new RowBuilder<T>[chunks];
        team.For(chunks, chunk =>
        {
            RowBuilder<T> builder = builders[chunk] = new RowBuilder<T>(columns);
            for (int row = Team.Bound(rows, chunk, chunks), end = Team.Bound(rows, chunk + 1, chunks); row < end; row++)
            {
                fill(row, builder);
                start[row + 1] = builder.EndRow();
            }
        });

        for (int row = 0; row < rows; row++)
        {
            start[row + 1] += start[row];
        }

        Sparse<T> matrix = Empty(columns, start, workspace);
        team.For(chunks, chunk => builders[chunk].MoveTo(matrix, start[Team.Bound(rows, chunk, chunks)]));
        return matrix;
    }

    private int[] CountColumns(int from, int to)
    {
        int[] counts = new int[ColumnCount];
        foreach (int column in Column.AsSpan(Start[from]..Start[to]))
        {
            counts[column]++;
        }

        return counts;
    }

    private void Transpose(int from, int to, int[] next, Sparse<T> transposed)
    {
        (_, _, int[] columns, T[] entries) = this;
        (_, _, int[] rows, T[] values) = transposed;
        for (int row = from, k = Start[from]; row < to; row++)
        {
            for (int end = Start[row + 1]; k < end; k++)
            {
                int slot = next[columns[k]]++;
                rows[slot] = row;
                values[slot] = entries[k];
            }
        }
    }
}
