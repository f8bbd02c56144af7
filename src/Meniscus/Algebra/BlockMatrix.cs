using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Meniscus.Geometry;

namespace Meniscus.Algebra;

/// <summary>Compressed rows with rising columns, and the place of each diagonal entry.</summary>
internal sealed record BlockPattern(int[] Start, int[] Column, int[] Diagonal)
{
    public int RowCount => Diagonal.Length;
}

/// <summary>A sparse matrix of d × d blocks, each stored by columns, that acts on vector fields.</summary>
internal sealed unsafe class BlockMatrix(int dimension, BlockPattern pattern, Workspace workspace)
{
    /// <summary>Rows below which a second thread does not pay.</summary>
    public const int Grain = 400;

    public int Dimension => dimension;

    public BlockPattern Pattern => pattern;

    /// <summary>The blocks, with padding: a column is always read as four numbers.</summary>
    public double[] Values { get; } = workspace.Doubles((long)pattern.Column.Length * dimension * dimension + 4);

    public Mat Block(int slot)
    {
        ReadOnlySpan<double> b = Values.AsSpan(slot * dimension * dimension);
        return dimension == 2
            ? new Mat(new Vec(b[0], b[1]), new Vec(b[2], b[3]), default)
            : new Mat(new Vec(b[0], b[1], b[2]), new Vec(b[3], b[4], b[5]), new Vec(b[6], b[7], b[8]));
    }

    /// <summary>Adds a multiple of the identity to a block.</summary>
    public void AddScalar(int slot, double value)
    {
        for (int c = 0; c < dimension; c++)
        {
            Values[(slot * dimension + c) * dimension + c] += value;
        }
    }

    /// <summary>y = A x in the rows [from, to).</summary>
    public void Multiply(ReadOnlySpan<Vec> x, Span<Vec> y, int from, int to)
    {
        if (dimension == 2)
        {
            Multiply<Plane>(x, y, from, to);
        }
        else
        {
            Multiply<Space>(x, y, from, to);
        }
    }

    /// <summary>One symmetric Gauss–Seidel sweep from zero for A x = r, on the diagonal block of the rows [from, to).</summary>
    public void Sweep(Mat[] inverseDiagonal, ReadOnlySpan<Vec> r, Span<Vec> x, int from, int to)
    {
        if (dimension == 2)
        {
            Sweep<Plane>(inverseDiagonal, r, x, from, to);
        }
        else
        {
            Sweep<Space>(inverseDiagonal, r, x, from, to);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vec Product<T>(double* values, int* column, Vec* x, nint from, nint to)
        where T : struct, IDimension
    {
        Vector256<double> first = default, second = default, third = default;
        double* block = values + from * T.D * T.D;
        for (nint k = from; k < to; k++, block += T.D * T.D)
        {
            double* source = (double*)(x + column[k]);
            first = Dense.Fma(Vector256.Load(block), source[0], first);
            second = Dense.Fma(Vector256.Load(block + T.D), source[1], second);
            if (T.D == 3)
            {
                third = Dense.Fma(Vector256.Load(block + 6), source[2], third);
            }
        }

        Vector256<double> sum = first + second + third;
        return new Vec(sum[0], sum[1], T.D == 3 ? sum[2] : 0);
    }

    private void Multiply<T>(ReadOnlySpan<Vec> x, Span<Vec> y, int from, int to)
        where T : struct, IDimension
    {
        fixed (double* values = Values)
        fixed (int* column = pattern.Column, start = pattern.Start)
        fixed (Vec* source = x)
        {
            for (int i = from; i < to; i++)
            {
                y[i] = Product<T>(values, column, source, start[i], start[i + 1]);
            }
        }
    }

    private void Sweep<T>(Mat[] inverseDiagonal, ReadOnlySpan<Vec> r, Span<Vec> x, int from, int to)
        where T : struct, IDimension
    {
        fixed (double* values = Values)
        fixed (int* column = pattern.Column, start = pattern.Start, diagonal = pattern.Diagonal)
        fixed (Vec* result = x)
        {
            for (int i = from; i < to; i++)
            {
                int first = start[i];
                while (column[first] < from)
                {
                    first++;
                }

                result[i] = inverseDiagonal[i] * (r[i] - Product<T>(values, column, result, first, diagonal[i]));
            }

            for (int i = to - 1; i >= from; i--)
            {
                int end = start[i + 1];
                while (column[end - 1] >= to)
                {
                    end--;
                }

                result[i] -= inverseDiagonal[i] * Product<T>(values, column, result, diagonal[i] + 1, end);
            }
        }
    }
}
