using Meniscus.Algebra;
using Meniscus.Bulk;
using Meniscus.Cases;
using Meniscus.Cutting;
using Meniscus.Flow;
using Meniscus.Geometry;
using Meniscus.Spaces;
using Meniscus.Surface;

namespace Meniscus.Stepping;

/// <summary>A case with its method, resolution and coarsest mesh: what stays the same throughout a run.</summary>
internal sealed class DiscreteModel
{
    // The inverse of the largest Bond number of a cell.
    private const double LeastTension = 1e-6;

    /// <param name="bricks">A resumed run's coarsest mesh, which it keeps whatever the defaults have become.</param>
    public DiscreteModel(SimulationCase problem, Team team, int[]? bricks = null)
    {
        Case = problem;
        HasSubstances = problem.HasLaws || problem.Surfactant is not null || problem.Scalars.Count > 0;
        DissolvedScalar = problem
            .Scalars.ToList()
            .FindIndex(scalar => scalar.Name.Equals(problem.Surfactant?.Bulk, StringComparison.OrdinalIgnoreCase));
        Method = Method.For(problem);
        if (team.Processes.IsDivided)
        {
            Method.RequireDivisible();
        }

        Resolution = Resolution.Of(problem);
        Workspace = new Workspace(team);
        Resolution = Resolution with { Bricks = bricks ?? Resolution.Bricks };
        Domain domain = problem.Domain;
        Walls = new Walls(domain);
        Box = domain.Follow is null ? null : new MovingBox(problem);
        Boundaries = Array.ConvertAll(domain.BoundaryNames, name => Box?.Condition(name) ?? problem.BoundaryOf(name));
        Roots = new RootMesh(domain.Mesh ?? domain.Bricks(Resolution.Bricks), ordered: domain.Mesh is null)
        {
            Regions = problem.Refine,
        };
        Layout = new MomentLayout(
            Dimension,
            Coordinates,
            quintic: Coordinates.HasAxis || Method.Coefficients == Coefficients.Exact
        );
        Forcing = new ForcingTimeline(problem, Resolution.Tolerance);
        Contacts = new ContactPolicy(this);
        HeldAxes = PeriodicAxes.Held(problem);
        Scales = new Scales(problem, Resolution.Length, Roots.Points, Forcing);
    }

    public SimulationCase Case { get; }

    /// <summary>Whether the case has a scalar, a surfactant or a law.</summary>
    public bool HasSubstances { get; }

    /// <summary>The scalar that is the surfactant's dissolved part, or −1.</summary>
    public int DissolvedScalar { get; }

    public Method Method { get; }

    public Resolution Resolution { get; }

    public ForcingTimeline Forcing { get; }

    public Scales Scales { get; }

    public Walls Walls { get; }

    /// <summary>Null if the domain stands still.</summary>
    public MovingBox? Box { get; }

    public ContactPolicy Contacts { get; }

    /// <summary>By patch.</summary>
    public Boundary[] Boundaries { get; }

    /// <summary>The projector on the axes along which the <see cref="MeanFlow"/> is held.</summary>
    public Mat HeldAxes { get; }

    public Periods Periods => Case.Domain.Periods;

    public RootMesh Roots { get; }

    public MomentLayout Layout { get; }

    public Workspace Workspace { get; }

    public PhaseClock Clock { get; } = new();

    public Team Team => Workspace.Team;

    public int Dimension => Case.Domain.Dimension;

    public Coordinates Coordinates => Case.Domain.Coordinates;

    /// <summary>Whether films are followed to their rupture, rather than every contact ending the run.</summary>
    public bool FollowsContacts => Resolution.Film > 0;

    /// <summary>Whether the case expects its flow to become steady on the mesh.</summary>
    public bool MaySettle => Box is not null || Case.Time.UntilSteady;

    public bool IsClosed => !Array.Exists(Boundaries, boundary => boundary.Type == BoundaryType.Open);

    public Cut Cut(BulkMesh mesh, SurfaceMesh surface) =>
        new(mesh, surface, Layout, Team, keepGrazed: Method.HasTwoVelocities || Case.Scalars.Count > 0);

    /// <summary>The velocity space of a cut, from any space on the same mesh.</summary>
    public VelocitySpace Space(VelocitySpace like, Cut cut) =>
        !Method.HasTwoVelocities || like.Cut == cut ? like : new VelocitySpace(like.Continuous, cut);

    /// <summary>Scalars have two sides even where the velocity has one.</summary>
    public VelocitySpace ScalarSpace(VelocitySpace velocity, Cut cut) =>
        Method.HasTwoVelocities || !Case.HasInnerFluid ? velocity : new VelocitySpace(velocity, cut);

    /// <summary>Each scalar's own values, from those of its θ.</summary>
    public double[][] Concentrations(VelocitySpace space, double[][] thetas) =>
        [
            .. thetas.Zip(Case.Scalars, (theta, scalar) =>
                theta
                    .Select(
                        (value, node) => space.PhaseOf(node) == Cutting.Cut.Outer ? value : scalar.Partition * value
                    )
                    .ToArray()
            ),
        ];

    public Matter MatterOf(Body body) => Case.MatterOf(Case.StartingDrops[body.Origin]);

    public Law? TensionLaw(Body body) =>
        MatterOf(body).TensionLaw is Formula law
            ? new Law(
                Case.StartingDrops[body.Origin].SurfaceTension is null
                    ? "physics.surface_tension"
                    : $"drop.{body.Origin + 1}.surface_tension",
                law
            )
            : null;

    /// <summary>Null if no fluid's viscosity follows a law.</summary>
    public ViscosityField? VaryingViscosity(Surroundings around, Cut cut, Body[] bodies, Vec[] velocity)
    {
        Law? Named(string table, Fluid fluid) =>
            fluid.ViscosityLaw is Formula law ? new Law(table + ".viscosity", law) : null;
        Law?[] laws =
        [
            Named("outer", Case.Outer),
            .. bodies.Select(body =>
                Named(
                    Case.StartingDrops[body.Origin].Viscosity is null ? "inner" : $"drop.{body.Origin + 1}",
                    body.Fluid
                )
            ),
        ];
        return Array.TrueForAll(laws, law => law is null)
            ? null
            : new ViscosityField(around, cut, velocity, laws, Team);
    }

    public Material Density(Cut cut, Body[] bodies) =>
        new(cut, Case.Outer.Density, Array.ConvertAll(bodies, body => body.Fluid.Density), Method.Coefficients);

    public Material Viscosity(Cut cut, Body[] bodies) =>
        new(cut, Case.Outer.Viscosity, Array.ConvertAll(bodies, body => body.Fluid.Viscosity), Method.Coefficients);

    /// <summary>One of the bodies that the case starts with.</summary>
    public Body NewBody(int drop, double volume, double largestElement) =>
        new(
            drop + 1,
            Case.MatterOf(Case.StartingDrops[drop]).Fluid,
            Case.MatterOf(Case.StartingDrops[drop]).Tension,
            volume,
            largestElement
        )
        {
            Origin = drop,
            Cell = Resolution.FineByDrop[drop],
            Edge = Resolution.SpacingByDrop[drop],
            IsFed = Case.StartingDrops[drop].CapOf is not null,
        };

    /// <summary>
    /// The share of a body's own sizes that counts as one for <see cref="Resolution.SmallestShare"/>. Where drops may
    /// meet, all can be as fine as the smallest.
    /// </summary>
    public double Fineness(Body body) => FollowsContacts ? Resolution.Fine / body.Cell : 1;

    /// <summary>
    /// A body's tension. Gravity at the new interface and the films' pressure enter beside it, so with them it is never
    /// quite zero.
    /// </summary>
    public double Tension(Body[] bodies, int drop) => Math.Max(bodies[drop].Tension, TensionFloor(bodies[drop]));

    /// <summary>The thickness √(ν R / U) of the outer fluid's layer on a body that moves through it.</summary>
    public double BoundaryLayer(Body body, double speed) =>
        Math.Sqrt(Case.Outer.Viscosity * Coordinates.RadiusOf(body.Volume, Dimension) / (Case.Outer.Density * speed));

    public double TensionFloor(Body body)
    {
        double weight = Math.Abs(body.Fluid.Density - Case.Outer.Density) * Scales.Gravity * body.Cell * body.Cell;
        return LeastTension * ((Method.TimeRule == TimeRule.Bdf2 ? weight : 0) + Scales.Stress * Resolution.Film);
    }

    /// <summary>
    /// As <see cref="Controls.Stream"/>. It is left at zero where no fluid passes through, and where there is no drop
    /// to be carried.
    /// </summary>
    public Vec Stream(VelocitySpace space, Vec[] velocity)
    {
        if (
            !Case.HasInnerFluid
            || (
                Periods.IsNone
                && !Array.Exists(Boundaries, boundary => boundary.Type is BoundaryType.Open or BoundaryType.Velocity)
            )
        )
        {
            return default;
        }

        Vec sum = default;
        double total = 0;
        for (int cell = space.Mesh.OwnCells.First; cell < space.Mesh.OwnCells.End; cell++)
        {
            int node = space.Nodes(space.ElementsIn(cell).First)[^1];
            double weight = space.Mesh.Volumes[cell] * Coordinates.Weight(space.Points[node]);
            sum += weight * velocity[node];
            total += weight;
        }

        return Coordinates.OverTurn(Team.Processes.Sum(sum) / Team.Processes.Sum(total));
    }

    public IFlowSolver Solver(FlowProblem problem, SolverMemory memory) =>
        new FlowSolver(new CoupledSystem(problem, Workspace), memory, Workspace);

    public SurfaceFreedom Freedom(State state)
    {
        bool[] enters = Openings.Entrances(this, state);
        return new(
            state.Surface,
            Walls,
            (point, patch) => Contacts.AtRim(point, patch, state.Time, enters[patch]),
            Method.Curvature,
            Method.Upkeep == Upkeep.Adapt ? state.LastMove : null
        );
    }

    /// <summary>
    /// The uniform gravity whose hydrostatic pressure in the outer fluid is left out of the unknowns. Constants per
    /// cell could not hold it. Nor can a periodic pressure.
    /// </summary>
    public Vec StillGravity(double time) => Periods.Across(MeanGravity(time));

    public MeanFlow? MeanFlow(VelocitySpace space, Cut cut) => HeldAxes == default ? null : new(space, cut, HeldAxes);

    /// <summary>Gravity at the middle of the domain, if the pressure can hold its weight.</summary>
    public Vec MeanGravity(double time) =>
        Case.Gravity is null || (Method.Pressure == PressureElement.P0 && IsClosed)
            ? default
            : Coordinates.OverTurn(Case.Gravity.Evaluate(0.5 * (Case.Domain.Min + Case.Domain.Max), time));
}
