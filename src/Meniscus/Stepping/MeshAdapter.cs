using Meniscus.Bulk;
using Meniscus.Cutting;
using Meniscus.Geometry;
using Meniscus.Measuring;
using Meniscus.Spaces;
using Meniscus.Surface;

namespace Meniscus.Stepping;

/// <summary>
/// Keeps the bulk mesh fine at the interface and where the flow needs it, and moves the fields to each new mesh.
/// </summary>
internal sealed class MeshAdapter(DiscreteModel model)
{
    // A mesh is kept for at most so many steps, and is made fine where the interface will be in a few.
    private const int Lifetime = 10;
    private const int LookAhead = 3;

    // Where steps grow long, it is looked at again whenever the time has grown by this factor.
    private const double Ageing = 1.3;

    // There, a change of this share of its cells is not worth the jolt.
    private const double Trifling = 0.03;

    // Nor is it kept once the flow around a drop has been shifted through it by so many cells.
    private const double MostTravel = 1;

    // A shift by this share of a cell takes its centre out of it.
    private const double LeavesCell = 0.25;

    // Wishes that do not fit grow by this factor at a time. Beyond the second, the interface is what needs the cells.
    private const double BudgetStep = 1.2;
    private const double MostShortfall = 4;

    // In a swinging flow a cell stays until it could be so many times larger.
    private const double KeptInSwing = 2.5;

    /// <summary>Cells shrink once the interface's edges are shorter than usual by this factor.</summary>
    public const double Reluctance = 1.3;

    // The jump of the velocity's derivative overstates its error by about this factor.
    private const double Overestimate = 5;

    // Measured on rising bubbles: errors count more from this Reynolds number on, and more weight than this gains
    // nothing.
    private const double ViscousReynolds = 8;
    private const double MostConvected = 4;

    // Cells at a smooth interface grow to no more than so many boundary layers.
    private const double LayersInCell = 1.5;

    // An error in the rate of shear changes a viscosity that follows it too, so it counts so many times more.
    private const double Thinned = 8;
    private readonly Resolution resolution = model.Resolution;

    private bool FollowsPaper => model.Method.Meshing == Meshing.Paper;

    public BulkMesh First(SurfaceMesh surface, Body[] bodies)
    {
        SizeSource[] sources =
            FollowsPaper || resolution.IsUniform
                ? []
                : Sources(
                    surface,
                    Sizes(surface, bodies, new double[bodies.Length]),
                    new Vec[surface.Points.Length],
                    0
                );
        var mesh = new BulkMesh(Refinement.Grow(model.Roots, resolution.Coarse, sources, null, []), model.Team);
        return FollowsPaper ? PapersMesh(model.Cut(mesh, surface), bodies).Mesh : mesh;
    }

    /// <summary>The state on a mesh that resolves the predicted interface.</summary>
    public State Adapt(State state, SurfaceMesh predicted, ShiftField? shift, double step, bool force = false)
    {
        if (resolution.IsUniform)
        {
            return state;
        }

        if (FollowsPaper)
        {
            bool resolved = Array.TrueForAll(state.Cut.Parts, part =>
                !IsTooLarge(state.Space.Mesh, part.Cell, state.Bodies[part.Drop].Cell)
            );
            Cut cut = resolved ? state.Cut : PapersMesh(state.Cut, state.Bodies);
            return resolved ? state : Move(state, cut.Mesh, cut);
        }

        BulkMesh mesh = state.Space.Mesh;
        double[] sizes = Sizes(predicted, state.Bodies, Speeds(state));
        double travel = shift?.Largest(Array.ConvertAll(state.Bodies, body => body.Cell)) ?? 0;
        bool fresh =
            state.Controls.MeshAge < Math.Min(Lifetime, 1 + state.Steps / 2)
            && state.Controls.MeshTravel + travel <= MostTravel;
        fresh &=
            !model.MaySettle || state.Steps < 2 * Lifetime || state.Time + step <= Ageing * state.Controls.MeshTime;
        bool resolves = !force && (fresh || model.MaySettle) && Resolves(mesh, predicted, state.Bodies, sizes);
        if (fresh && resolves)
        {
            return state with { Controls = state.Controls with { MeshTravel = state.Controls.MeshTravel + travel } };
        }

        double movesPerStep = state.PastSteps.Length > 0 ? step / state.PastSteps[0] : 0;
        (SizeSource[] sources, double[] wishes) = model.Team.Both(
            () =>
                Sources(
                    predicted,
                    sizes,
                    Array.ConvertAll(state.LastMove, move => move - state.Box.LastMove),
                    movesPerStep
                ),
            () => FlowWishes(state)
        );
        List<SizeSource> carried =
            shift is not null && travel > 0
                ? Carry(mesh, wishes, shift, Math.Min(LookAhead, 1 + MostTravel / 2 / travel))
                : [];
        Forest forest = WithinBudget(
            sources,
            [.. mesh.Processes.Gather<SizeSource>([.. carried])],
            mesh,
            mesh.OwnCells.Whole(wishes, forAll: true),
            out double shortfall
        );
        state = state with
        {
            Controls = state.Controls with
            {
                MeshAge = 0,
                MeshTime = state.Time + step,
                MeshTravel = 0,
                MeshShortfall = shortfall,
            },
        };
        bool same =
            forest.Cells.Length == mesh.Forest.Cells.Length
            && forest.Splits().AsSpan().SequenceEqual(mesh.Forest.Splits());
        bool willDo = resolves && travel == 0 && forest.Difference(mesh.Forest) <= Trifling * mesh.OwnCells.Total;
        return same || willDo ? state : Move(state, new BulkMesh(forest, model.Team), null);
    }

    /// <summary>
    /// The flow moves along with its drops, so a wish that the shift takes out of its cell moves too.
    /// </summary>
    private List<SizeSource> Carry(BulkMesh mesh, double[] wishes, ShiftField shift, double steps)
    {
        List<SizeSource> sources = [];
        Span<Vec> buffer = stackalloc Vec[4];
        for (int cell = mesh.OwnCells.First; cell < mesh.OwnCells.End; cell++)
        {
            if (wishes[cell] >= resolution.Coarse)
            {
                continue;
            }

            Vec centre = Simplex.Centroid(mesh.Corners(cell, buffer));
            Vec ahead = steps * shift.At(centre);
            if (ahead.Length > LeavesCell * wishes[cell])
            {
                sources.Add(new SizeSource(centre + ahead, wishes[cell]));
                wishes[cell] = resolution.Coarse;
            }
        }

        return sources;
    }

    /// <summary>The forest for the interface's sources, and for as much of the flow's wishes as fits.</summary>
    /// <param name="shortfall">The share by which those wishes had to grow.</param>
    private Forest WithinBudget(
        SizeSource[] sources,
        List<SizeSource> carried,
        BulkMesh mesh,
        double[] wishes,
        out double shortfall
    )
    {
        for (double scale = 1; ; scale *= BudgetStep)
        {
            Forest forest = Refinement.Grow(
                model.Roots,
                resolution.Coarse,
                [.. sources, .. carried.ConvertAll(wish => wish with { Size = scale * wish.Size })],
                mesh,
                Array.ConvertAll(wishes, wish => scale * wish)
            );

            // Each bisection adds two cells to the trees, and one leaf.
            int leaves = (forest.Cells.Length + model.Roots.Count) / 2;
            if (leaves <= resolution.MostCells || scale > MostShortfall)
            {
                shortfall = scale - 1;
                return forest;
            }
        }
    }

    private static bool IsTooLarge(BulkMesh mesh, int cell, double size) =>
        Refinement.IsTooLarge(mesh.Volumes[cell], size, mesh.Dimension);

    /// <param name="known">The interface cut with the new mesh, if that is at hand.</param>
    private State Move(State state, BulkMesh mesh, Cut? known)
    {
        (VelocitySpace space, Cut cut) = model.Team.Both(
            () => new VelocitySpace(mesh, model.Team),
            () => known ?? model.Cut(mesh, state.Surface)
        );
        Cut density = state.DensityCut == state.Cut ? cut : model.Cut(mesh, state.DensityCut.Surface);

        // A two-sided step moves its history in any case, and one interpolation is better than two.
        VelocityHistory history = model.Method.HasTwoVelocities ? state.History : state.History.On(space, model.Team);
        Vec[][] velocities = history.Velocities;
        if (model.Method.TimeRule == TimeRule.ConservativeEuler)
        {
            // Interpolation on coarser cells may add a trace of kinetic energy, which the energy bound cannot allow.
            double before = Energy.Kinetic(
                state.Space,
                state.Velocity,
                model.Density(state.DensityCut, state.Bodies),
                model.Team
            );
            double after = Energy.Kinetic(space, velocities[0], model.Density(density, state.Bodies), model.Team);
            velocities[0] =
                after > before
                    ? Array.ConvertAll(velocities[0], velocity => Math.Sqrt(before / after) * velocity)
                    : velocities[0];
        }

        return state with
        {
            Nodes = space,
            History = history,
            Cut = cut,
            DensityCut = density,
        };
    }

    /// <summary>
    /// The paper's mesh: cut cells and their neighbours are fine, and the rest as coarse as conformity allows.
    /// </summary>
    private Cut PapersMesh(Cut cut, Body[] bodies)
    {
        for (bool coarsen = true; ; coarsen = false)
        {
            BulkMesh mesh = cut.Mesh;
            double[] wishes = Array.ConvertAll(mesh.Volumes, volume =>
                coarsen ? resolution.Coarse : Simplex.Size(volume, mesh.Dimension)
            );
            bool refine = false;
            foreach (Piece piece in cut.Pieces)
            {
                double fine = bodies[cut.Surface.DropOf(piece.Element)].Cell;
                foreach (int cell in (ReadOnlySpan<int>)[piece.Cell, .. mesh.Neighbours(piece.Cell)])
                {
                    if (cell >= 0)
                    {
                        refine |= IsTooLarge(mesh, cell, fine);
                        wishes[cell] = Math.Min(
                            wishes[cell],
                            Math.Max(fine, Simplex.Size(mesh.Volumes[cell] / 2, mesh.Dimension))
                        );
                    }
                }
            }

            if (!refine)
            {
                return cut;
            }

            cut = model.Cut(
                new BulkMesh(Refinement.Grow(model.Roots, resolution.Coarse, [], mesh, wishes), model.Team),
                cut.Surface
            );
        }
    }

    /// <summary>
    /// The size of the cells at each vertex: smaller than its drop's where the interface has shorter edges.
    /// </summary>
    /// <param name="speeds">Of each drop through the outer fluid.</param>
    private double[] Sizes(SurfaceMesh surface, Body[] bodies, double[] speeds)
    {
        double[] eases = [.. bodies.Zip(speeds, EaseOf)];
        double[] sizes =
            resolution.SmallestShare < 1
                ? InterfaceUpkeep.Spacing(model, surface, bodies)
                : new double[surface.Points.Length];
        bool[] onRim = Connectivity.Of(surface).OnRim;
        for (int vertex = 0; vertex < sizes.Length; vertex++)
        {
            Body body = bodies[surface.VertexDrop[vertex]];
            double least = resolution.SmallestShare * model.Fineness(body);
            double largest = body.IsFed && model.Contacts.IsAnchor(surface.Points[vertex]) ? model.Fineness(body) : 1;
            double share = resolution.SmallestShare < 1 ? Reluctance * sizes[vertex] / body.Edge : 1;
            double ease = onRim[vertex] ? 0 : Math.Clamp((share - 1) / (Reluctance - 1), 0, 1);
            double eased = 1 + ease * (eases[surface.VertexDrop[vertex]] - 1);
            sizes[vertex] = body.Cell * Math.Clamp(share, least, largest) * eased;
        }

        return sizes;
    }

    /// <summary>As <see cref="Resolution.Ease"/>, as far as the drop's boundary layer allows.</summary>
    private double EaseOf(Body body, double speed)
    {
        double layer = model.BoundaryLayer(body, speed);
        return Math.Max(1, double.MinNumber(LayersInCell * layer / body.Cell, resolution.Ease));
    }

    private static double[] Speeds(State state) =>
        Array.ConvertAll(state.Surface.MeansByDrop(state.LastMove), move =>
            state.PastSteps.Length > 0 ? (move / state.PastSteps[0] - state.Controls.Stream).Length : 0
        );

    /// <summary>The flow in a bubble of its own, light and thin, hardly acts on the fluid around it.</summary>
    private Material Importance(State state)
    {
        Fluid outer = model.Case.Outer;
        double Of(Body body) =>
            model.Method.HasTwoVelocities && body.Fluid.Density < outer.Density
                ? Math.Min(1, Math.Sqrt(body.Fluid.Density / outer.Density + body.Fluid.Viscosity / outer.Viscosity))
                : 1;
        return new Material(state.Cut, 1, Array.ConvertAll(state.Bodies, Of), Coefficients.Exact);
    }

    private static bool Resolves(BulkMesh mesh, SurfaceMesh surface, Body[] bodies, double[] sizes)
    {
        for (int vertex = 0; vertex < sizes.Length; vertex++)
        {
            bool local = sizes[vertex] < bodies[surface.VertexDrop[vertex]].Cell;
            double volume = mesh.Forest.Cells[mesh.Forest.Locate(surface.Points[vertex])].Volume;
            if (Refinement.IsTooLarge(volume, (local ? 1.2 : 1) * sizes[vertex], mesh.Dimension))
            {
                return false;
            }
        }

        return true;
    }

    private SizeSource[] Sources(SurfaceMesh surface, double[] sizes, Vec[] move, double movesPerStep)
    {
        List<SizeSource> sources = [.. Openings.Sources(model)];
        for (int vertex = 0; vertex < sizes.Length; vertex++)
        {
            Vec ahead = LookAhead * movesPerStep * move[vertex];
            sources.Add(new SizeSource(surface.Points[vertex], sizes[vertex]));
            if (ahead.Length > 0.1 * sizes[vertex])
            {
                sources.Add(
                    new SizeSource(
                        surface.Points[vertex] + Math.Min(1, sizes[vertex] / ahead.Length) * ahead,
                        sizes[vertex]
                    )
                );
            }
        }

        // An edge that is longer than its cells needs sources along it.
        for (int place = 0; place < surface.Elements.Length; place++)
        {
            int a = surface.Elements[place];
            int b = surface.Elements[place % surface.Dimension == 0 ? place + surface.Dimension - 1 : place - 1];
            Vec edge = surface.Between(a, b);
            for (int k = 1, count = (int)(edge.Length / (0.7 * sizes[a])); k < count; k++)
            {
                sources.Add(new SizeSource(surface.Points[a] + (double)k / count * edge, sizes[a]));
            }
        }

        return [.. sources];
    }

    /// <summary>
    /// How much more an error counts in the stream past a followed drop. It makes a force that goes with ρ U², where
    /// the drag goes with μ U.
    /// </summary>
    private double Convected(State state)
    {
        Fluid outer = model.Case.Outer;
        double reynolds = outer.Density * state.Box.Velocity.Length * resolution.Length / outer.Viscosity;
        return Math.Clamp(Math.Sqrt(reynolds / ViscousReynolds), 1, MostConvected);
    }

    /// <summary>
    /// The size at which each cell's error, which goes with its cube, would be like that at the interface.
    /// </summary>
    private double[] FlowWishes(State state)
    {
        double fastest = state.Space.Fastest(state.Velocity, state.Controls.Stream);
        double speed =
            fastest * model.Scales.Speed(state) / state.Space.OwnNodes.Rms(state.Velocity, state.Controls.Stream);
        speed = Math.Max(speed, model.Scales.Heading(state, fastest));
        double allowed =
            Overestimate
            * Math.Pow(resolution.Fine / resolution.Length, 3)
            * speed
            / (Convected(state) * (model.Case.Outer.ViscosityLaw is null ? 1 : Thinned));
        double finest =
            resolution.Fine
            * (resolution.SmallestShare < 1 && model.Dimension == 2 ? 0.5 : Math.Max(0.5, 1 / Convected(state)));
        double[] wishes = VelocityError.ByCell(state.Space, state.Velocity, Importance(state), model.Team);
        for (int cell = 0; cell < wishes.Length; cell++)
        {
            double size = Simplex.Size(state.Space.Mesh.Volumes[cell], model.Dimension);
            wishes[cell] =
                wishes[cell] > 0
                    ? Math.Max(Math.Max(finest, size / 2), size * Math.Cbrt(allowed / wishes[cell]))
                    : resolution.Coarse;
        }

        ScalarWishes.Lower(model, state, wishes);
        for (int cell = 0; cell < wishes.Length; cell++)
        {
            double size = Simplex.Size(state.Space.Mesh.Volumes[cell], model.Dimension);

            // A swing comes back, and would lose its boundary layers each time that it turns. A flow that
            // settles needs a mesh that does so too.
            wishes[cell] =
                (state.Controls.Swing.Swings || model.MaySettle) && wishes[cell] < KeptInSwing * size
                    ? Math.Min(wishes[cell], size)
                    : wishes[cell];
        }

        return wishes;
    }
}
