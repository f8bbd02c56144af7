using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Meniscus.Geometry;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;
using WideLanes = System.Runtime.Intrinsics.Vector512<double>;

namespace Meniscus.Algebra;

/// <summary>The dense work of a <see cref="Factorisation"/>, four columns at a time.</summary>
internal static unsafe class PanelKernels
{
    /// <summary>Lists four rows of some columns, each column times its pivot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Pack(double* rows, nint stride, double* pivots, int width, double* packed)
    {
        for (int p = 0; p < width; p++, rows += stride)
        {
            (Vector256.Load(rows) * pivots[p]).Store(packed + 4 * p);
        }
    }

    /// <summary>
    /// target[places[i], places[c]] −= Σp source[i, p] packed[p, c], for so many rows i and up to four columns c. It
    /// reads whole vectors past the last row.
    /// </summary>
    [SkipLocalsInit]
    public static void Subtract(
        double* source,
        nint stride,
        double* packed,
        double* packedEnd,
        int* places,
        int rows,
        int columns,
        double* target,
        nint targetStride
    )
    {
        Lanes* tile = stackalloc Lanes[16];
        int i = 0;
        for (; Avx512F.IsSupported && i + 8 < rows; i += 16)
        {
            MultiplyWide(source + i, stride, packed, packedEnd, tile);
            TakeTile(tile, places, i, rows, columns, target, targetStride);
            TakeTile(tile + 8, places, i + 8, rows, columns, target, targetStride);
        }

        for (; i < rows; i += 8)
        {
            Multiply(source + i, stride, packed, packedEnd, tile);
            TakeTile(tile, places, i, rows, columns, target, targetStride);
        }
    }

    /// <summary>
    /// Finishes four columns of L and of U from their diagonal down, once all earlier columns are subtracted.
    /// </summary>
    public static void Eliminate(double* l, double* u, nint stride, int height, double* pivots, double* inverses)
    {
        for (int j = 0; j < 4; j++)
        {
            Lanes forLower = Weights(u + j, stride, pivots, j);
            Lanes forUpper = Weights(l + j, stride, pivots, j);
            double pivot = l[j * stride + j];
            for (int p = 0; p < j; p++)
            {
                pivot -= pivots[p] * l[p * stride + j] * u[p * stride + j];
            }

            // An unknown that nothing constrains stays zero.
            pivots[j] = pivot;
            inverses[j] = pivot == 0 ? 0 : 1 / pivot;
            FinishColumn(l, stride, height, j, forLower, inverses[j]);
            if (l != u)
            {
                FinishColumn(u, stride, height, j, forUpper, inverses[j]);
            }
        }
    }

    /// <summary>Solves with four columns of L, and subtracts them from the rows below.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Forward(double* l, nint stride, int height, double* x)
    {
        double* l1 = l + stride;
        double* l2 = l1 + stride;
        double* l3 = l2 + stride;
        double x0 = x[0];
        double x1 = x[1] -= l[1] * x0;
        double x2 = x[2] -= l[2] * x0 + l1[2] * x1;
        double x3 = x[3] -= l[3] * x0 + l1[3] * x1 + l2[3] * x2;
        Lanes a = Vector256.Create(-x0);
        Lanes b = Vector256.Create(-x1);
        Lanes c = Vector256.Create(-x2);
        Lanes d = Vector256.Create(-x3);
        for (nint i = 4; i < height; i += 4)
        {
            Lanes sum = Fast.MultiplyAdd(Vector256.Load(l + i), a, Vector256.Load(x + i));
            sum = Fast.MultiplyAdd(Vector256.Load(l1 + i), b, sum);
            sum = Fast.MultiplyAdd(Vector256.Load(l2 + i), c, sum);
            Fast.MultiplyAdd(Vector256.Load(l3 + i), d, sum).Store(x + i);
        }
    }

    /// <summary>Solves with four pivots and four columns of U, given the rows below.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Backward(double* u, nint stride, int height, double* inverses, double* x)
    {
        double* u1 = u + stride;
        double* u2 = u1 + stride;
        double* u3 = u2 + stride;
        Lanes a = default;
        Lanes b = default;
        Lanes c = default;
        Lanes d = default;

        // The rows that were found last come last.
        for (nint i = height - 4; i > 0; i -= 4)
        {
            Lanes known = Vector256.Load(x + i);
            a = Fast.MultiplyAdd(Vector256.Load(u + i), known, a);
            b = Fast.MultiplyAdd(Vector256.Load(u1 + i), known, b);
            c = Fast.MultiplyAdd(Vector256.Load(u2 + i), known, c);
            d = Fast.MultiplyAdd(Vector256.Load(u3 + i), known, d);
        }

        double x3 = x[3] * inverses[3] - Vector256.Sum(d);
        double x2 = x[2] * inverses[2] - Vector256.Sum(c) - u2[3] * x3;
        double x1 = x[1] * inverses[1] - Vector256.Sum(b) - u1[3] * x3 - u1[2] * x2;
        double x0 = x[0] * inverses[0] - Vector256.Sum(a) - u[3] * x3 - u[2] * x2 - u[1] * x1;
        Vector256.Create(x0, x1, x2, x3).Store(x);
    }

    /// <summary>Eight rows of the product, by columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Multiply(double* source, nint stride, double* packed, double* packedEnd, Lanes* tile)
    {
        Lanes a0 = default;
        Lanes a1 = default;
        Lanes a2 = default;
        Lanes a3 = default;
        Lanes b0 = default;
        Lanes b1 = default;
        Lanes b2 = default;
        Lanes b3 = default;
        for (; packed < packedEnd; packed += 4, source += stride)
        {
            Lanes a = Vector256.Load(source);
            Lanes b = Vector256.Load(source + 4);
            Lanes factor = Vector256.Create(packed[0]);
            a0 = Fast.MultiplyAdd(a, factor, a0);
            b0 = Fast.MultiplyAdd(b, factor, b0);
            factor = Vector256.Create(packed[1]);
            a1 = Fast.MultiplyAdd(a, factor, a1);
            b1 = Fast.MultiplyAdd(b, factor, b1);
            factor = Vector256.Create(packed[2]);
            a2 = Fast.MultiplyAdd(a, factor, a2);
            b2 = Fast.MultiplyAdd(b, factor, b2);
            factor = Vector256.Create(packed[3]);
            a3 = Fast.MultiplyAdd(a, factor, a3);
            b3 = Fast.MultiplyAdd(b, factor, b3);
        }

        tile[0] = a0;
        tile[1] = b0;
        tile[2] = a1;
        tile[3] = b1;
        tile[4] = a2;
        tile[5] = b2;
        tile[6] = a3;
        tile[7] = b3;
    }

    /// <summary>Two tiles of <see cref="Multiply"/> at once, with the same digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void MultiplyWide(double* source, nint stride, double* packed, double* packedEnd, Lanes* tiles)
    {
        WideLanes a0 = default;
        WideLanes a1 = default;
        WideLanes a2 = default;
        WideLanes a3 = default;
        WideLanes b0 = default;
        WideLanes b1 = default;
        WideLanes b2 = default;
        WideLanes b3 = default;
        for (; packed < packedEnd; packed += 4, source += stride)
        {
            WideLanes a = Vector512.Load(source);
            WideLanes b = Vector512.Load(source + 8);
            WideLanes factor = Vector512.Create(packed[0]);
            a0 = Avx512F.FusedMultiplyAdd(a, factor, a0);
            b0 = Avx512F.FusedMultiplyAdd(b, factor, b0);
            factor = Vector512.Create(packed[1]);
            a1 = Avx512F.FusedMultiplyAdd(a, factor, a1);
            b1 = Avx512F.FusedMultiplyAdd(b, factor, b1);
            factor = Vector512.Create(packed[2]);
            a2 = Avx512F.FusedMultiplyAdd(a, factor, a2);
            b2 = Avx512F.FusedMultiplyAdd(b, factor, b2);
            factor = Vector512.Create(packed[3]);
            a3 = Avx512F.FusedMultiplyAdd(a, factor, a3);
            b3 = Avx512F.FusedMultiplyAdd(b, factor, b3);
        }

        var columns = (WideLanes*)tiles;
        columns[0] = a0;
        columns[1] = a1;
        columns[2] = a2;
        columns[3] = a3;
        columns[4] = b0;
        columns[5] = b1;
        columns[6] = b2;
        columns[7] = b3;
    }

    /// <summary>Subtracts up to eight rows of the product, from the row <paramref name="first"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TakeTile(
        Lanes* tile,
        int* places,
        int first,
        int rows,
        int columns,
        double* target,
        nint stride
    )
    {
        int* place = places + first;
        int count = Math.Min(8, rows - first);
        bool isUpperRun = count >= 4 && place[3] == place[0] + 3;
        bool isLowerRun = count == 8 && place[7] == place[4] + 3;
        for (int c = 0; c < columns; c++)
        {
            double* column = target + places[c] * stride;
            TakeAway(tile + 2 * c, column, place, Math.Min(count, 4), isUpperRun);
            TakeAway(tile + 2 * c + 1, column, place + 4, count - 4, isLowerRun);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TakeAway(Lanes* values, double* column, int* places, int count, bool isRun)
    {
        if (isRun)
        {
            (Vector256.Load(column + *places) - *values).Store(column + *places);
            return;
        }

        for (int r = 0; r < count; r++)
        {
            column[places[r]] -= ((double*)values)[r];
        }
    }

    /// <summary>The entries of a row in the columns before column j, each times its pivot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Weights(double* row, nint stride, double* pivots, int j) =>
        Vector256.Create(
            j > 0 ? pivots[0] * row[0] : 0,
            j > 1 ? pivots[1] * row[stride] : 0,
            j > 2 ? pivots[2] * row[2 * stride] : 0,
            0
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FinishColumn(double* first, nint stride, int height, int j, Lanes weights, double inverse)
    {
        double* column = first + j * stride;
        Lanes a = Vector256.Create(-weights[0]);
        Lanes b = Vector256.Create(-weights[1]);
        Lanes c = Vector256.Create(-weights[2]);
        for (nint i = 0; i < height; i += 4)
        {
            Lanes sum = Fast.MultiplyAdd(Vector256.Load(first + i), a, Vector256.Load(column + i));
            sum = Fast.MultiplyAdd(Vector256.Load(first + stride + i), b, sum);
            (Fast.MultiplyAdd(Vector256.Load(first + 2 * stride + i), c, sum) * inverse).Store(column + i);
        }
    }
}
