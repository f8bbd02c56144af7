using Meniscus.Algebra;
using Meniscus.Cutting;
using Meniscus.Flow;
using Meniscus.Geometry;
using Meniscus.Spaces;
using Meniscus.Stepping;
using Meniscus.Tests.Physics;

namespace Meniscus.Tests.Flow;

public sealed class TunedPathTests
{
    private const double Step = 0.05;

    [Theory]
    [InlineData(2, true)]
    [InlineData(2, false)]
    [InlineData(3, true)]
    [InlineData(3, false)]
    public void KernelsMatchPlainAssembly(int d, bool skew)
    {
        using var team = new Team(2);
        (_, _, Momentum momentum, PlainAssembly plain) = Assemble(d, d == 2 ? 14 : 3, skew, 1, team);
        double[] guess = Flatten(momentum.Guess, d);
        double[] load = Flatten(momentum.Load[..momentum.Guess.Length], d);
        var product = new Vec[momentum.Guess.Length];
        momentum.Matrix.Multiply(momentum.Guess, product, 0, product.Length);
        double[] expected = [.. guess.Select((_, i) => guess.Select((value, j) => plain.Matrix[i, j] * value).Sum())];
        AssertClose(expected, Flatten(product, d), 1e-6);
        AssertClose([.. plain.Load.Zip(expected, (f, a) => f - a)], load, 1e-12);
    }

    [Theory]
    [InlineData(2, 0.01)]
    [InlineData(2, 1e5)]
    [InlineData(3, 1e3)]
    public void EveryPreconditionerReachesTheDirectSolution(int d, double tension)
    {
        using var team = new Team(2);
        (DiscreteModel model, State state, Momentum momentum, PlainAssembly plain) = Assemble(
            d,
            d == 2 ? 8 : 3,
            skew: true,
            tension,
            team
        );
        Vec[] x = state.Surface.Points;
        var equations = new SurfaceEquations(
            model.Freedom(state),
            new SurfaceShapes(x, x, x, x, x),
            Coordinates.Cartesian,
            model.Workspace
        );
        Mat[] free = state.Space.Constraints(model.Boundaries, Coordinates.Cartesian).Free;
        var couplings = new Couplings(
            new PressureSpace(state.Cut, model.Method, closed: true),
            state.Space,
            equations,
            model.Workspace
        );
        var system = new CoupledSystem(
            new FlowProblem(momentum, free, couplings, equations, Array.ConvertAll(x, _ => tension), Step),
            model.Workspace
        );
        double[] expected = SolvePlainly(system, plain, d)[..(d * free.Length)];
        foreach (PreconditionerKind kind in Enum.GetValues<PreconditionerKind>())
        {
            var solver = new FlowSolver(system, new SolverMemory(kind, 1, 1), model.Workspace, largestDirect: 10);
            solver.Solve(new Accuracy(3e-7, 0, 0), CancellationToken.None);
            Assert.Equal(kind, solver.Kind);
            AssertClose(expected, Flatten(solver.Velocity.ToArray(), d), 1e-5);
        }
    }

    private static (DiscreteModel, State, Momentum, PlainAssembly) Assemble(
        int d,
        int cells,
        bool skew,
        double tension,
        Team team
    )
    {
        SimulationCase problem = Problems.Drop(d, new Vec(0.33, 0.25, 0.3)).Uniform(1.0 / cells) with
        {
            SurfaceTension = tension,
            Boundaries = new Dictionary<string, Boundary> { ["left"] = new(BoundaryType.FreeSlip) },
            Method = new(Preset.Classic) { Coefficients = Coefficients.Fraction, Enrichment = Enrichment.TwoSided },
        };
        var model = new DiscreteModel(problem with { Mesh = problem.Mesh with { InterfaceElements = 24 } }, team);
        State state = InitialState.Build(model).State;
        var random = new Random(d);
        Vec[] Noise() => Array.ConvertAll(state.Space.Points, _ => Bulk.Meshes.RandomPoint(random, d));
        Vec[] wind = Noise();
        Vec[] force = Noise();
        Material density = model.Density(state.Cut, state.Bodies);
        Material viscosity = model.Viscosity(state.Cut, state.Bodies);
        var terms = new MomentumTerms(
            [new(density, 1 / Step, force)],
            density,
            viscosity,
            wind,
            skew ? Convection.Skew : Convection.Stabilised
        );
        Vec[] guess = Array.ConvertAll(Noise(), value => 0.01 * value);
        state.Space.Constraints(model.Boundaries, model.Coordinates).Impose(guess, 0);
        var momentum = new Momentum(state.Space, terms, guess, model.Boundaries, model.Workspace);
        return (
            model,
            state,
            momentum,
            new PlainAssembly(state.Space, density, viscosity, 1 / Step, wind, force, skew)
        );
    }

    /// <summary>Velocity, pressure and the surface's unknowns in one dense matrix, with nothing eliminated.</summary>
    private static double[] SolvePlainly(CoupledSystem system, PlainAssembly plain, int d)
    {
        int velocities = plain.Load.Length;
        int surface = velocities + system.Divergence.RowCount;
        int n = surface + system.Flux.RowCount;
        double[][] rows =
        [
            .. Enumerable
                .Range(0, n)
                .Select(i =>
                    Enumerable.Range(0, n).Select(j => Math.Max(i, j) < velocities ? plain.Matrix[i, j] : 0).ToArray()
                ),
        ];
        double[] load = [.. plain.Load, .. new double[system.Divergence.RowCount], .. system.Equations.Load];
        Sparse<Vec> coupling = system.Divergence.Above(system.Flux);
        for (int i = velocities; i < n; i++)
        {
            for (
                int entry = d * coupling.Start[i - velocities];
                entry < d * coupling.Start[i - velocities + 1];
                entry++
            )
            {
                int j = d * coupling.Column[entry / d] + entry % d;
                double value = coupling.Value[entry / d][entry % d];
                (rows[i][j], rows[j][i]) = i < surface ? (value, -value) : (-Step * value, -system.Tension[0] * value);
            }
        }

        Sparse<double> own = system.Equations.Matrix;
        for (int i = 0; i < own.RowCount; i++)
        {
            for (int k = own.Start[i]; k < own.Start[i + 1]; k++)
            {
                rows[surface + i][surface + own.Column[k]] = own.Value[k];
            }
        }

        foreach (int i in Enumerable.Range(0, velocities).Where(i => system.Free[i / d][i % d][i % d] == 0))
        {
            Array.Clear(rows[i]);
            rows[i][i] = 1;
            load[i] = 0;
        }

        return PlainAssembly.Solve(rows, load);
    }

    private static double[] Flatten(Vec[] field, int d) =>
        [.. field.SelectMany(value => Enumerable.Range(0, d).Select(axis => value[axis]))];

    private static void AssertClose(double[] expected, double[] actual, double share) =>
        Assert.InRange(expected.Zip(actual, (a, b) => Math.Abs(a - b)).Max() / expected.Max(Math.Abs), 0, share);
}
