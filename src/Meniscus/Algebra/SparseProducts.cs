using System.Runtime.CompilerServices;
using Meniscus.Geometry;

namespace Meniscus.Algebra;

/// <summary>Products with sparse matrices, most of them a row at a time.</summary>
internal static class SparseProducts
{
    // Terms of a product below which a second thread does not pay.
    private const int TermGrain = 10_000;

    /// <summary>A row of vectors, dotted with a vector field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(this Sparse<Vec> matrix, int row, ReadOnlySpan<Vec> field) =>
        new VectorRows<Space>(matrix).Dot(row, field);

    /// <summary>field += scale × matrixᵀ weights.</summary>
    public static void Scatter(this Sparse<Vec> matrix, double scale, ReadOnlySpan<double> weights, Span<Vec> field)
    {
        int[] columns = matrix.Column;
        Vec[] values = matrix.Value;
        for (int row = 0; row < matrix.RowCount; row++)
        {
            double weight = scale * weights[row];
            for (int k = matrix.Start[row], end = matrix.Start[row + 1]; k < end; k++)
            {
                field[columns[k]] += weight * values[k];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(this Sparse<double> matrix, int row, ReadOnlySpan<double> vector) =>
        new NumberRows(matrix).Dot(row, vector);

    public static Sparse<double> Times(this Sparse<double> left, Sparse<double> right, Team team)
    {
        void Fill(int row, RowBuilder<double> product)
        {
            var rows = new NumberRows(right);
            Tally tally = product.NewTally();
            for (int k = left.Start[row], end = left.Start[row + 1]; k < end; k++)
            {
                rows.AddTo(ref tally, left.Column[k], left.Value[k]);
            }

            tally.MoveTo(product);
        }

        double termsOfRow = (left.Count + 1.0) / (left.RowCount + 1) * (right.Count + 1.0) / (right.RowCount + 1);
        return Sparse<double>.Build(left.RowCount, right.ColumnCount, team, Fill, 1 + (int)(TermGrain / termsOfRow));
    }

    /// <summary>A row's weighted sum of vectors.</summary>
    public static Vec Combine(this Sparse<double> matrix, int row, ReadOnlySpan<Vec> field)
    {
        Vec sum = default;
        for (int k = matrix.Start[row], end = matrix.Start[row + 1]; k < end; k++)
        {
            sum += matrix.Value[k] * field[matrix.Column[k]];
        }

        return sum;
    }

    /// <summary>The product with a vector field, for a matrix that is the sum of the processes'.</summary>
    public static Vec[] Times(this Sparse<double> matrix, ReadOnlySpan<Vec> field, Processes processes)
    {
        var product = new Vec[matrix.RowCount];
        for (int row = 0; row < product.Length; row++)
        {
            product[row] = matrix.Combine(row, field);
        }

        processes.Sum(product);
        return product;
    }

    public static double[] Diagonal(this Sparse<double> matrix)
    {
        double[] diagonal = new double[matrix.RowCount];
        for (int row = 0; row < diagonal.Length; row++)
        {
            int k = matrix.Column.AsSpan(matrix.Start[row]..matrix.Start[row + 1]).IndexOf(row);
            diagonal[row] = k < 0 ? 0 : matrix.Value[matrix.Start[row] + k];
        }

        return diagonal;
    }

    /// <summary>Adds a multiple of a row to the row being built, with its columns shifted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddRowTo(
        this Sparse<double> matrix,
        int row,
        double scale,
        RowBuilder<double> target,
        int shift = 0
    )
    {
        for (int k = matrix.Start[row], end = matrix.Start[row + 1]; k < end; k++)
        {
            target[matrix.Column[k] + shift] += scale * matrix.Value[k];
        }
    }
}
