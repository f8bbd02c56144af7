using Meniscus.Algebra;
using Meniscus.Geometry;

namespace Meniscus.Flow;

/// <summary>Solves a <see cref="CoupledSystem"/> by GMRES, with the preconditioner that suits its regime.</summary>
internal sealed class FlowSolver : IFlowSolver, IDividedSystem
{
    private const int Restart = 40;

    // A preconditioner that has failed is passed over for this many solves.
    private const int Grudge = 10;

    // The gain that earlier solves have learnt fades by this factor a step, so that it follows the flow.
    private const double Fading = 0.9;

    // From this ratio of the surface's restoring force to A's diagonal on, Krylov's method is slow to find the surface.
    private const double Stiff = 8;

    // From this ratio on the surface is nearly rigid, and in 3D multigrid takes several times the iterations. Factors
    // then pay for so many times more pressures.
    private const double Rigid = 100;
    private const int RigidAllowance = 10;

    // The first pressure need only be right enough not to drown the rest of the residual.
    private const double FirstPressureAccuracy = 1e-3;

    // It is refined if its error still stands for so many times the velocity error that is allowed. At thirty times,
    // a bubble in water takes twice the iterations.
    private const double WorthRefining = 2;

    // The divergence is small already, so this share of it is round-off.
    private const double DivergenceAccuracy = 1e-8;

    private readonly CoupledSystem system;
    private readonly Workspace workspace;
    private readonly Krylov krylov;
    private readonly double[] unknowns;
    private readonly double[] start;
    private readonly double[] product;
    private readonly double[] correction;

    // In a divided run, the speed that a unit of each owned pressure counts as.
    private readonly double[] scales;
    private readonly int largestDirect;
    private readonly SolverMemory past;
    private IPreconditioner preconditioner;

    // The surface equations for which the preconditioner was built.
    private SurfaceEquations? preconditioned;

    /// <param name="largestDirect">
    /// The most unknowns of an inner problem that is factorised rather than coarsened.
    /// </param>
    public FlowSolver(CoupledSystem system, SolverMemory past, Workspace workspace, int? largestDirect = null)
    {
        this.system = system;
        this.workspace = workspace;
        this.past = past;
        Kind = past.Solves > 0 ? past.Kind : PreconditionerKind.Multigrid;
        unknowns = workspace.Zeros<double>(system.Size);
        system.Momentum.Guess.CopyTo(system.Velocity(unknowns));
        start = workspace.Scratch<double>(system.Size);
        product = workspace.Scratch<double>(system.Size);
        correction = workspace.Scratch<double>(system.Size);
        workspace.Team.Processes.Meet()?.Release();
        krylov = Krylov.For("flow", workspace, Restart);
        krylov.Gain = Kind == past.Kind ? Math.Max(1, Fading * past.Gain) : 1;
        scales = workspace.Team.Processes.IsDivided ? PressureScales() : [];

        // Where factors and multigrid were measured to cost the same.
        this.largestDirect = largestDirect ?? (IsPlane ? 2000 : 400);
        preconditioner = Precondition();
    }

    public SurfaceEquations Equations
    {
        get => system.Equations;
        set => system.Equations = value;
    }

    public ReadOnlySpan<Vec> Velocity => system.Velocity(unknowns);

    public ReadOnlySpan<double> Pressure => system.Pressure(unknowns);

    public int Iterations => krylov.Iterations;

    public PreconditionerKind Kind { get; private set; }

    public SolverMemory Memory
    {
        get
        {
            bool escalated = Kind > (past.Solves > 0 ? past.Kind : PreconditionerKind.Multigrid);
            int solves = system.Step > past.Step ? past.Solves : Math.Max(past.Solves - 1, 0);
            return new(Kind, escalated ? Grudge : solves, krylov.Gain) { Step = escalated ? system.Step : past.Step };
        }
    }

    public int Size => system.Size;

    public int Measured => 3 * system.NodeCount;

    public double[] TailWeights => preconditioner.PressureWeights;

    public (int Measured, int All) Owned => (OwnedSpeeds, OwnedSpeeds + scales.Length);

    private int OwnedSpeeds => 3 * (system.Nodes.End - system.Nodes.First);

    private bool IsPlane => system.Momentum.Matrix.Dimension == 2;

    private bool UsesMultigrid =>
        Kind == PreconditionerKind.Multigrid && workspace.Team.Processes.Any(TailWeights.Length > 0);

    private bool IsStale => preconditioned != system.Equations;

    /// <summary>About as many iterations as it costs to build the next preconditioner.</summary>
    private int Patience =>
        Kind == PreconditionerKind.Direct ? (IsStale ? 15 : 60)
        : IsPlane ? 80
        : UsesMultigrid ? 150
        : 400;

    public void Solve(Accuracy accuracy, CancellationToken cancellation)
    {
        Array.Copy(unknowns, start, Size);
        while (true)
        {
            // The pressure first: a resting drop's jump would drown all else in the residual.
            if (Iterations == 0 || Kind != PreconditionerKind.Multigrid)
            {
                FindPressure(accuracy);
            }

            if (
                krylov.Solve(
                    this,
                    unknowns,
                    accuracy.Relative,
                    accuracy.LeastSpeed,
                    accuracy.RoundOff,
                    Patience,
                    cancellation
                )
            )
            {
                HoldVolumes();
                system.Nodes.Halo.Update(system.Velocity(unknowns));
                return;
            }

            if (Kind == PreconditionerKind.Direct && !IsStale)
            {
                throw new StepFailedException("the linear solver did not converge");
            }

            Array.Copy(start, unknowns, Size);
            Kind = UsesMultigrid ? PreconditionerKind.FactorisedProjection : PreconditionerKind.Direct;
            preconditioner = Precondition();
            krylov.Gain = 1;
        }
    }

    public void RemoveDivergence()
    {
        Array.Clear(product);
        for (int row = 0; row < system.Divergence.RowCount; row++)
        {
            system.Pressure(product)[row] = system.Divergence.Dot(row, Velocity);
        }

        Correct(DivergenceAccuracy);
    }

    public double[] Carried() => system.Carried(Velocity);

    public void Residual(double[] x, double[] result)
    {
        system.Multiply(x, product, loaded: true);
        Dense.Scale(-1, product.AsSpan(0, Size), product);
        Estimate(result);
    }

    public void Apply(double[] x, double[] result)
    {
        system.Multiply(x, product, loaded: false);
        Estimate(result);
    }

    public void ToOwned(double[] vector, Span<double> owned)
    {
        vector.AsSpan(3 * system.Nodes.First, OwnedSpeeds).CopyTo(owned);
        for (int row = 0; row < scales.Length; row++)
        {
            owned[OwnedSpeeds + row] = vector[Measured + row] * scales[row];
        }
    }

    public void FromOwned(ReadOnlySpan<double> owned, double[] vector)
    {
        owned[..OwnedSpeeds].CopyTo(vector.AsSpan(3 * system.Nodes.First));
        for (int row = 0; row < scales.Length; row++)
        {
            vector[Measured + row] = owned[OwnedSpeeds + row] / scales[row];
        }

        system.Pressures.Halo.Update(system.Pressure(vector));
    }

    /// <summary>A pressure that drives nothing counts as little as any.</summary>
    private double[] PressureScales()
    {
        double[] weights = system.PressureWeights()[system.Pressures.Range];
        double least = workspace.Team.Processes.Min(
            weights.Where(weight => weight > 0).DefaultIfEmpty(double.MaxValue).Min()
        );
        return Array.ConvertAll(weights, weight => Math.Sqrt(Math.Max(weight, least)));
    }

    /// <summary>result = M⁻¹ product.</summary>
    private void Estimate(double[] result)
    {
        preconditioner.Apply(product, result);
        system.MeanFlow?.Impose(system.Velocity(result), default);
    }

    /// <summary>
    /// The pressure that balances the guess. Near rest even a small share of it would stand for a large velocity, so
    /// it is refined: multigrid does that far more cheaply than Krylov's method.
    /// </summary>
    private void FindPressure(Accuracy accuracy)
    {
        system.Multiply(unknowns, product, loaded: true);
        Correct(FirstPressureAccuracy);
        double squares = 0;
        for (int row = 0; row < Math.Min(TailWeights.Length, system.Pressures.End); row++)
        {
            squares += TailWeights[row] * Pressure[row] * Pressure[row];
        }

        double left =
            FirstPressureAccuracy * Math.Sqrt(workspace.Team.Processes.Sum(squares) / (3.0 * system.Nodes.Total));
        double allowed = accuracy.Relative * Math.Max(system.Nodes.Rms(Velocity), accuracy.LeastSpeed);
        if (left > WorthRefining * allowed)
        {
            system.Multiply(unknowns, product, loaded: true);
            Correct(Math.Max(allowed / left, DivergenceAccuracy));
        }
    }

    /// <summary>
    /// Multigrid leaves a little flux through a drop's indicator, on which the whole pressure jump would do work.
    /// </summary>
    private void HoldVolumes()
    {
        Sparse<Vec> divergence = system.Divergence;
        Span<Vec> velocity = system.Velocity(unknowns);
        for (int row = TailWeights.Length - 1; row >= 0 && system.PressureKinds[row] < 0; row--)
        {
            double flux = divergence.Dot(row, velocity);
            double response = 0;
            for (int k = divergence.Start[row]; k < divergence.Start[row + 1]; k++)
            {
                response += divergence.Value[k].Dot(system.InverseDiagonal[divergence.Column[k]] * divergence.Value[k]);
            }

            for (int k = divergence.Start[row]; k < divergence.Start[row + 1] && response > 0; k++)
            {
                velocity[divergence.Column[k]] -=
                    flux / response * (system.InverseDiagonal[divergence.Column[k]] * divergence.Value[k]);
            }
        }
    }

    /// <summary>Takes the correction for the defect K x − b, which the product holds, from the solution.</summary>
    private void Correct(double accuracy)
    {
        preconditioner.Correct(product, correction, accuracy);
        system.MeanFlow?.Impose(system.Velocity(correction), default);
        Dense.Add(-1, correction.AsSpan(0, Size), unknowns);
    }

    private IPreconditioner Precondition()
    {
        preconditioned = system.Equations;
        try
        {
            if (Kind == PreconditionerKind.Direct)
            {
                return new DirectPreconditioner(system, workspace);
            }

            // Constants per cell hold a second copy of every smooth pressure, which multigrid does not know.
            bool hasCellConstants =
                system.PressureKinds.AsSpan().Count(-1) > system.Equations.Freedom.Surface.DropCount;
            double stiffness = system.SurfaceStiffness();
            int limit =
                Kind != PreconditionerKind.Multigrid || hasCellConstants ? int.MaxValue
                : stiffness > Rigid && !IsPlane ? RigidAllowance * largestDirect
                : largestDirect;
            return IsPlane
                ? new ProjectionPreconditioner<Plane>(system, stiff: stiffness > Stiff, limit, workspace)
                : new ProjectionPreconditioner<Space>(system, stiff: stiffness > Stiff, limit, workspace);
        }
        catch (OutOfMemoryException) when (Kind != PreconditionerKind.Multigrid)
        {
            // A shorter step is easier to solve, and may need no factors.
            throw new StepFailedException(
                "the linear solver converged too slowly, and its factors do not fit in memory"
            );
        }
    }
}
