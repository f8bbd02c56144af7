using System.Runtime.CompilerServices;

namespace Meniscus.Algebra;

/// <summary>One row of a sparse matrix times a vector.</summary>
internal static unsafe class SparseProducts
{
    /// <summary>A row of vectors, dotted with a vector field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(this Sparse<Vec> matrix, int row, ReadOnlySpan<Vec> field)
    {
        double x = 0, y = 0, z = 0;
        fixed (Vec* value = matrix.Value, source = field)
        fixed (int* column = matrix.Column)
        {
            for (int k = matrix.Start[row], end = matrix.Start[row + 1]; k < end; k++)
            {
                Vec* entry = value + k, other = source + column[k];
                (x, y, z) = (x + entry->X * other->X, y + entry->Y * other->Y, z + entry->Z * other->Z);
            }
        }

        return x + y + z;
    }

    /// <summary>A row of vectors, combined with a number for each column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec Combine(this Sparse<Vec> matrix, int row, ReadOnlySpan<double> weights)
    {
        double x = 0, y = 0, z = 0;
        fixed (Vec* value = matrix.Value)
        fixed (double* source = weights)
        fixed (int* column = matrix.Column)
        {
            for (int k = matrix.Start[row], end = matrix.Start[row + 1]; k < end; k++)
            {
                Vec* entry = value + k;
                double weight = source[column[k]];
                (x, y, z) = (x + weight * entry->X, y + weight * entry->Y, z + weight * entry->Z);
            }
        }

        return new Vec(x, y, z);
    }

    /// <summary>field += scale × matrixᵀ weights.</summary>
    public static void Scatter(this Sparse<Vec> matrix, double scale, ReadOnlySpan<double> weights, Span<Vec> field)
    {
        for (int row = 0; row < matrix.RowCount; row++)
        {
            double weight = scale * weights[row];
            for (int k = matrix.Start[row]; k < matrix.Start[row + 1]; k++)
            {
                field[matrix.Column[k]] += weight * matrix.Value[k];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(this Sparse<double> matrix, int row, ReadOnlySpan<double> vector)
    {
        double even = 0, odd = 0;
        fixed (double* value = matrix.Value, source = vector)
        fixed (int* column = matrix.Column)
        {
            int k = matrix.Start[row], end = matrix.Start[row + 1];
            for (; k + 1 < end; k += 2)
            {
                even += value[k] * source[column[k]];
                odd += value[k + 1] * source[column[k + 1]];
            }

            return k < end ? even + odd + value[k] * source[column[k]] : even + odd;
        }
    }

    /// <summary>Adds a multiple of a row to the row being built, with its columns shifted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddRowTo(this Sparse<double> matrix, int row, double scale, RowBuilder<double> target, int shift = 0)
    {
        for (int k = matrix.Start[row], end = matrix.Start[row + 1]; k < end; k++)
        {
            target[matrix.Column[k] + shift] += scale * matrix.Value[k];
        }
    }
}
