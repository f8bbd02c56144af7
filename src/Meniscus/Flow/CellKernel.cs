using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Meniscus.Algebra;
using Meniscus.Geometry;
using Meniscus.Spaces;
using Lanes = System.Runtime.Intrinsics.Vector256<double>;

namespace Meniscus.Flow;

/// <summary>
/// Adds each cell's part of the momentum equation to the rows [from, to). A gradient ∇φj is linear, with the value
/// 4 ∇λn at the end m of the edge (m, n); so every term follows from the cell's moments without quadrature.
/// </summary>
internal sealed unsafe class CellKernel<T>(Momentum momentum, MomentumTerms terms, int from, int to)
    where T : struct, IDimension
{
    private readonly VelocitySpace space = momentum.Space;
    private readonly ProductTables tables = new(momentum.Space.Mesh, terms.Density.Cut.Layout.Axisymmetric);
    private readonly StrainForms strains = new(momentum.Space, terms);

    private static int N
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Quadratic.Count(T.D);
    }

    public void AddCells()
    {
        double* scalar = stackalloc double[N * N], convection = stackalloc double[N * N];
        for (int cell = 0; cell < space.Mesh.CellCount; cell++)
        {
            int owned = 0;
            ReadOnlySpan<int> nodes = space.Nodes(cell);
            for (int i = 0; i < N; i++)
            {
                owned |= (uint)(nodes[i] - from) < (uint)(to - from) ? 1 << i : 0;
            }

            if (owned != 0)
            {
                new Span<double>(scalar, N * N).Clear();
                AddMasses(cell, owned, scalar);
                AddConvection(cell, owned, convection, scalar);
                strains.Select(cell);
                AddViscosity(cell, owned, scalar);
                for (int form = 0; form < strains.ExtraCount; form++)
                {
                    AddExtraStrain(cell, owned, form);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Load(Vec v) => Vector256.Create(v.X, v.Y, v.Z, 0);

    /// <summary>row[j] = Σb Σm (coefficient of ∇λm in ∇φj at vertex b) × products[b][m].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AgainstGradients(Lanes* products, double* row)
    {
        double* s = (double*)products;
        Lanes sum = products[0] + products[1] + products[2] + (T.D == 3 ? products[3] : default);
        (row[0], row[1], row[2]) = (4 * s[0] - sum[0], 4 * s[5] - sum[1], 4 * s[10] - sum[2]);
        (row[T.D + 1], row[T.D + 2], row[T.D + 3]) = (4 * (s[1] + s[4]), 4 * (s[6] + s[9]), 4 * (s[2] + s[8]));
        if (T.D == 3)
        {
            (row[3], row[7], row[8], row[9]) = (4 * s[15] - sum[3], 4 * (s[3] + s[12]), 4 * (s[7] + s[13]), 4 * (s[11] + s[14]));
        }
    }

    /// <summary>block += first ⊗ firstWeights + second ⊗ secondWeights + diagonal I.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddBlock(double* block, Lanes first, double* firstWeights, Lanes second, double* secondWeights, double diagonal)
    {
        Lanes x = Dense.Fma(first, firstWeights[0], Dense.Fma(second, secondWeights[0], Vector256.Create(1.0, 0, 0, 0) * diagonal));
        Lanes y = Dense.Fma(first, firstWeights[1], Dense.Fma(second, secondWeights[1], Vector256.Create(0, 1.0, 0, 0) * diagonal));
        (Vector128.Load(block) + x.GetLower()).Store(block);
        (Vector128.Load(block + T.D) + y.GetLower()).Store(block + T.D);
        if (T.D == 3)
        {
            Lanes z = Dense.Fma(first, firstWeights[2], Dense.Fma(second, secondWeights[2], Vector256.Create(0, 0, 1.0, 0) * diagonal));
            (Vector128.Load(block + 6) + z.GetLower()).Store(block + 6);
            (block[2], block[5], block[8]) = (block[2] + x[2], block[5] + y[2], block[8] + z[2]);
        }
    }

    /// <summary>The lanes hold v · ∇λm for each vertex m.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Project(Lanes* byAxis, double* v) =>
        Dense.Fma(byAxis[0], v[0], Dense.Fma(byAxis[1], v[1], T.D == 3 ? byAxis[2] * v[2] : default));

    private void SlopesByAxis(int cell, Lanes* byAxis)
    {
        ReadOnlySpan<Vec> g = space.Mesh.Slopes(cell);
        Vec last = T.D == 3 ? g[3] : default;
        byAxis[0] = Vector256.Create(g[0].X, g[1].X, g[2].X, last.X);
        byAxis[1] = Vector256.Create(g[0].Y, g[1].Y, g[2].Y, last.Y);
        byAxis[2] = Vector256.Create(g[0].Z, g[1].Z, g[2].Z, last.Z);
    }

    /// <summary>Terms whose coefficient is constant in the cell share one table.</summary>
    private void AddMasses(int cell, int owned, double* scalar)
    {
        Lanes* shared = stackalloc Lanes[N], own = stackalloc Lanes[N];
        ReadOnlySpan<int> nodes = space.Nodes(cell);
        double sharedRate = 0;
        foreach (MassTerm term in terms.Masses)
        {
            bool uniform = term.Coefficient.IsUniform(cell, out double value);
            for (int k = 0; k < N; k++)
            {
                own[k] = Load(term.Field[nodes[k]]);
                shared[k] = Dense.Fma(own[k], uniform ? value : 0, shared[k]);
            }

            sharedRate += uniform ? value * term.Rate : 0;
            if (!uniform)
            {
                tables.Select(term.Coefficient, cell);
                AddMass(nodes, owned, term.Rate, own, scalar);
            }
        }

        tables.Select(1, cell);
        AddMass(nodes, owned, sharedRate, shared, scalar);
    }

    private void AddMass(ReadOnlySpan<int> nodes, int owned, double rate, Lanes* field, double* scalar)
    {
        fixed (double* mass = tables.Mass)
        {
            Dense.Add(rate * tables.Scale, mass, scalar, N * N);
            for (int i = 0; i < N; i++)
            {
                if ((owned >> i & 1) != 0)
                {
                    Lanes even = default, odd = default;
                    for (int k = 0; k < N; k += 2)
                    {
                        (even, odd) = (Dense.Fma(field[k], mass[i * N + k], even), Dense.Fma(field[k + 1], mass[i * N + k + 1], odd));
                    }

                    Lanes sum = (even + odd) * tables.Scale;
                    momentum.Load[nodes[i]] += new Vec(sum[0], sum[1], sum[2]);
                    momentum.MassDiagonal[nodes[i]] += rate * tables.Scale * mass[i * N + i];
                }
            }
        }
    }

    /// <summary>∫ ρ φi w·∇φj.</summary>
    private void AddConvection(int cell, int owned, double* convection, double* scalar)
    {
        Lanes* byAxis = stackalloc Lanes[3], wind = stackalloc Lanes[N], products = stackalloc Lanes[4];
        ReadOnlySpan<int> nodes = space.Nodes(cell);
        tables.Select(terms.Density, cell);
        SlopesByAxis(cell, byAxis);
        fixed (Vec* field = terms.Wind)
        fixed (Lanes* triple = tables.Triple)
        {
            for (int k = 0; k < N; k++)
            {
                wind[k] = Project(byAxis, (double*)(field + nodes[k])) * tables.Scale;
            }

            double* t = (double*)triple;
            for (int i = 0; i < N; i++)
            {
                Lanes a = default, b = default, c = default, d = default;
                for (int k = 0; k < N; k++, t += 4)
                {
                    (a, b, c) = (Dense.Fma(wind[k], t[0], a), Dense.Fma(wind[k], t[1], b), Dense.Fma(wind[k], t[2], c));
                    d = T.D == 3 ? Dense.Fma(wind[k], t[3], d) : d;
                }

                (products[0], products[1], products[2], products[3]) = (a, b, c, d);
                AgainstGradients(products, convection + i * N);
            }
        }

        Dense.Add(terms.Skew ? 0.5 : 1, convection, scalar, N * N);
        for (int i = 0; i < N; i++)
        {
            for (int j = 0; j < N && terms.Skew; j++)
            {
                scalar[i * N + j] -= 0.5 * convection[j * N + i];
            }

            if (!terms.Skew && (owned >> i & 1) != 0)
            {
                momentum.ConvectionDiagonal[nodes[i]] += convection[i * N + i];
            }
        }
    }

    /// <summary>∫ μ (∇φi·∇φj I + ∇φj ⊗ ∇φi), and with it the scalar terms gathered so far.</summary>
    private void AddViscosity(int cell, int owned, double* scalar)
    {
        // weighted[b] = ∫ μ λb ∇φi; the fifth is 4 weighted[j] − Σ weighted for a vertex j.
        Lanes* slopes = stackalloc Lanes[4], byAxis = stackalloc Lanes[3], weighted = stackalloc Lanes[5], products = stackalloc Lanes[4];
        double* trace = stackalloc double[N], h = (double*)weighted;
        ReadOnlySpan<int> nodes = space.Nodes(cell);
        SlopesByAxis(cell, byAxis);
        for (int a = 0; a <= T.D; a++)
        {
            slopes[a] = 4 * Load(space.Mesh.Slopes(cell)[a]);
        }

        fixed (double* values = momentum.Matrix.Values, mass = strains.ViscousMass)
        {
            for (int i = 0; i < N; i++)
            {
                if ((owned >> i & 1) == 0)
                {
                    continue;
                }

                (int m, int n) = Quadratic.Ends(T.D, i);
                Lanes sum = default;
                for (int b = 0; b <= T.D; b++)
                {
                    double* column = mass + 4 * b;
                    sum += weighted[b] = m == n
                        ? slopes[m] * (column[m] - 0.25 * (column[0] + column[1] + column[2] + column[3]))
                        : Dense.Fma(slopes[n], column[m], slopes[m] * column[n]);
                    products[b] = Project(byAxis, h + 4 * b);
                }

                weighted[4] = -0.25 * sum;
                AgainstGradients(products, trace);
                double* row = values + (nint)space.Pattern.Start[nodes[i]] * T.D * T.D, diagonal = scalar + i * N;
                ReadOnlySpan<ushort> offsets = space.Offsets(cell, i);
                for (int j = 0; j <= T.D; j++)
                {
                    AddBlock(row + offsets[j] * T.D * T.D, slopes[j], h + 4 * j, slopes[j], h + 16, diagonal[j] + trace[j]);
                }

                for (int j = T.D + 1; j < N; j++)
                {
                    int p = Quadratic.EdgeStart[j - T.D - 1], q = Quadratic.EdgeEnd[j - T.D - 1];
                    AddBlock(row + offsets[j] * T.D * T.D, slopes[p], h + 4 * q, slopes[q], h + 4 * p, diagonal[j] + trace[j]);
                }
            }
        }
    }

    /// <summary>Σab (strain of ξ at vertex a) W[a, b] (strain of u at vertex b).</summary>
    private void AddExtraStrain(int cell, int owned, int form)
    {
        Lanes* left = stackalloc Lanes[4];
        ReadOnlySpan<int> nodes = space.Nodes(cell);
        fixed (double* values = momentum.Matrix.Values, weights = strains.Weights(form))
        fixed (Vec* strain = strains.Strain(form))
        {
            for (int i = 0; i < N; i++)
            {
                if ((owned >> i & 1) == 0)
                {
                    continue;
                }

                for (int b = 0; b <= T.D; b++)
                {
                    left[b] = default;
                    for (int a = 0; a <= T.D; a++)
                    {
                        left[b] = Dense.Fma(Load(strain[a * N + i]), weights[4 * a + b], left[b]);
                    }
                }

                double* row = values + (nint)space.Pattern.Start[nodes[i]] * T.D * T.D;
                ReadOnlySpan<ushort> offsets = space.Offsets(cell, i);
                for (int j = 0; j < N; j++)
                {
                    double* block = row + offsets[j] * T.D * T.D;
                    AddBlock(block, left[0], (double*)(strain + j), left[1], (double*)(strain + N + j), 0);
                    AddBlock(block, left[2], (double*)(strain + 2 * N + j), left[3], (double*)(strain + T.D * N + j), 0);
                }
            }
        }
    }
}
