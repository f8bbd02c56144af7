using Meniscus.Cutting;
using Meniscus.Flow;
using Meniscus.Geometry;
using Meniscus.Spaces;

namespace Meniscus.Stepping;

/// <summary>What a time scheme makes of one step.</summary>
/// <param name="Past">The velocities before the step, on the space of the new one.</param>
/// <param name="Density">The interface whose density goes with the new velocity, or null for the new interface.</param>
internal sealed record Solution(
    VelocityHistory Past,
    Vec[] Velocity,
    Vec[] Points,
    PressureField Pressure,
    Cut? Density,
    int Unknowns,
    int Iterations,
    SolverMemory Memory
)
{
    /// <summary>The step over the longest that the interface's motion allows.</summary>
    public double Mismatch { get; init; }

    /// <summary>The <see cref="ShiftField"/> at the nodes; empty if the step had none.</summary>
    public Vec[] Shift { get; init; } = [];

    /// <summary>As <see cref="SurfaceFields.Wetting"/>; null if no contact line needs it.</summary>
    public Vec[]? Wetting { get; init; }

    /// <summary>Where the domain is after the step.</summary>
    public BoxPlace Box { get; init; }

    public SubstanceResult? Substances { get; init; }
}

/// <summary>The time derivative (new × ρ u + old × ρ_old u − ρ_old history), and the wind.</summary>
internal sealed record Inertia(Cut Density, double NewRate, Cut OldDensity, double OldRate, Vec[] History, Vec[] Wind)
{
    /// <summary>Where a domain that follows a drop will be. Its velocity has been taken from the wind.</summary>
    public BoxPlace Box { get; init; }
}

/// <summary>
/// The coupled system on one interface, from assembly to solution: the part that all time schemes share.
/// </summary>
internal sealed class LinearStep
{
    // Round-off in the pressure jump moves a resting drop by at least the first of these shares of the speed that
    // counts as rest, and by the second at worst.
    private const double Noise = 2e-6;
    private const double RoundOff = 0.1;

    // Errors of a flow that has died away are held against this share of its peak speed.
    private const double Faded = 1e-3;

    private readonly DiscreteModel model;
    private readonly Body[] bodies;
    private readonly VelocityHistory past;
    private readonly IFlowSolver solver;
    private readonly PressureSpace pressure;

    private readonly ContactLines? lines;
    private readonly double fadedSpeed;
    private readonly Vec gravity;
    private readonly Vec innerSlope;

    /// <param name="step">The time over which the flow moves the interface from its origin.</param>
    public LinearStep(
        DiscreteModel model,
        State state,
        VelocityHistory past,
        Cut cut,
        SurfaceEquations equations,
        ContactLines? lines,
        Inertia inertia,
        Vec[] guess,
        double step,
        double time,
        SubstanceStep? substances = null
    )
    {
        this.model = model;
        bodies = state.Bodies;
        this.past = past;
        this.lines = lines;
        gravity = model.StillGravity(time);
        fadedSpeed = Faded * state.Controls.PeakSpeed;
        VelocitySpace space = past.Space;
        Material density = model.Density(inertia.Density, bodies);
        var terms = new MomentumTerms(
            Masses(space, inertia, density, time, substances?.Force),
            density,
            model.Viscosity(cut, bodies),
            inertia.Wind,
            model.Method.Convection
        )
        {
            Time = time,
            OutletVelocity = model.Box is { IsDriven: true } ? inertia.Box.Velocity : default,
            SlipZones = lines?.Zones ?? [],
            VaryingViscosity = substances?.Viscosity,
        };
        Joints? joints = space.Cut is null
            ? null
            : new Joints(
                space,
                terms,
                inertia.NewRate,
                inertia.History,
                Array.ConvertAll(bodies, body => body.Cell),
                model.Team
            );
        MeanFlow? meanFlow = model.MeanFlow(space, cut);
        guess = guess[..];
        meanFlow?.Impose(guess, state.Controls.MeanFlow);
        double[] rigidities = Array.ConvertAll(bodies, body =>
            RigidBalance.Rigidity(
                body.Fluid,
                model.Case.Outer,
                inertia.NewRate,
                2 * model.Coordinates.RadiusOf(body.Volume, model.Dimension)
            )
        );
        var pressures = new Lazy<PressureSpace>(() => new PressureSpace(cut, model.Method, model.IsClosed));
        var couplings = new Lazy<Couplings>(() =>
            new Couplings(pressures.Value, space, equations, model.Workspace, joints, rigidities)
        );
        (pressure, Momentum momentum) = model.Team.Both(
            () => pressures.Value,
            () => AssembleMomentum(space, terms, joints, guess, time, meanwhile: () => _ = couplings.Value)
        );
        Momentum = momentum;

        if (model.Method.TimeRule == TimeRule.Bdf2 && bodies.Length > 0 && joints is null)
        {
            innerSlope = (bodies[0].Fluid.Density - model.Case.Outer.Density) * model.MeanGravity(time);
            Divergence.AddLifting(pressure, space, innerSlope, momentum.Load);
        }

        double[] tension = substances?.Tensions
            ?? Array.ConvertAll(cut.Surface.VertexDrop, drop => model.Tension(bodies, drop));
        Mat[] free = space.Constraints(model.Boundaries, model.Coordinates).Free;
        model.Clock.Lap(Phase.Assembly);
        solver = model.Solver(
            new FlowProblem(momentum, free, couplings.Value, equations, tension, step)
            {
                MeanFlow = meanFlow,
                Marangoni = substances?.Marangoni,
            },
            state.Controls.Solver
        );
        model.Clock.Lap(Phase.Preconditioner);
    }

    public Momentum Momentum { get; }

    public SurfaceEquations Equations
    {
        get => solver.Equations;
        set => solver.Equations = value;
    }

    /// <summary>The values of a formula at the nodes.</summary>
    public static Vec[] Interpolate(
        VectorField? field,
        VelocitySpace space,
        double time,
        string name,
        Vec offset = default
    )
    {
        var values = new Vec[space.NodeCount];
        int distinct =
            field is null ? 0
            : field.IsUniform ? 1
            : values.Length;
        for (int node = 0; node < distinct; node++)
        {
            values[node] = field!.Evaluate(space.Mesh.Periods.Inside(space.Points[node] + offset), time);
        }

        RequireFinite(values.AsSpan(0, distinct), space, name, time);
        if (distinct == 1)
        {
            Array.Fill(values, values[0]);
        }

        return values;
    }

    /// <summary>Solves for the flow, and returns the volumes that it carries through the interface.</summary>
    public double[] Solve(double tolerance, CancellationToken cancellation)
    {
        solver.Solve(
            new Accuracy(
                tolerance,
                Math.Max(fadedSpeed, Noise * model.Scales.Rest / tolerance),
                RoundOff * model.Scales.Rest
            ),
            cancellation
        );

        // The energy bound needs a pressure that does no work. Only a linear one that jumps would do enough to matter.
        if (
            model.Method
            is { TimeRule: TimeRule.ConservativeEuler }
                or { TimeRule: TimeRule.Euler, Enrichment: Enrichment.TwoSided }
        )
        {
            solver.RemoveDivergence();
        }

        model.Clock.Lap(Phase.Krylov);
        return solver.Carried();
    }

    public Solution Result(Vec[] points, Cut? density) =>
        new(
            past,
            solver.Velocity.ToArray(),
            points,
            PressureField.From(pressure, solver.Pressure, model.Case.Outer.Density * gravity, innerSlope),
            density,
            model.Dimension * past.Space.OwnNodes.Total + pressure.Total,
            solver.Iterations,
            solver.Memory
        )
        {
            Wetting = lines?.Reached(points),
        };

    private static void RequireFinite(ReadOnlySpan<Vec> values, VelocitySpace space, string name, double time)
    {
        for (int node = 0; node < values.Length; node++)
        {
            if (!double.IsFinite(values[node].LengthSquared))
            {
                string place = space.Points[node].Describe(space.Mesh.Dimension);
                throw SimulationStoppedException.At(
                    time,
                    $"{name} has no finite value at {place}. Correct its formula."
                );
            }
        }
    }

    private Momentum AssembleMomentum(
        VelocitySpace space,
        MomentumTerms terms,
        Joints? joints,
        Vec[] guess,
        double time,
        Action meanwhile
    )
    {
        double imbalance = space
            .Constraints(model.Boundaries, model.Coordinates)
            .Impose(guess, time, Openings.Fed(model, time));
        foreach (NozzleHole hole in model.Case.Holes)
        {
            Openings.Feed(model, hole, space, terms.Viscosity.Cut, guess, time);
        }

        space.OwnNodes.Update(guess);
        BoundaryFlow.RequireRoom(model, imbalance, time);
        RequireFinite(guess, space, "the velocity of a boundary", time);
        return new Momentum(space, terms, guess, model.Boundaries, model.Workspace, joints, meanwhile);
    }

    private MassTerm[] Masses(VelocitySpace space, Inertia inertia, Material density, double time, Vec[]? force)
    {
        Vec[] perMass = Interpolate(model.Case.Gravity, space, time, "physics.gravity", inertia.Box.Offset);
        Vec[] perVolume = force ?? Interpolate(model.Case.Force, space, time, "physics.force", inertia.Box.Offset);
        bool same = inertia.Density == inertia.OldDensity;
        for (int node = 0; node < perMass.Length; node++)
        {
            perVolume[node] -= model.Case.Outer.Density * gravity;
            perMass[node] += same ? inertia.History[node] : default;
        }

        var unit = new MassTerm(density.Map(_ => 1), 0, perVolume);
        return same
            ? [unit, new(density, inertia.NewRate + inertia.OldRate, perMass)]
            :
            [
                unit,
                new(density, inertia.NewRate, perMass),
                new(model.Density(inertia.OldDensity, bodies), inertia.OldRate, inertia.History),
            ];
    }
}
