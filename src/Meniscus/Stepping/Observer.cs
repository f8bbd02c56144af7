using System.Runtime.Intrinsics;
using Meniscus.Algebra;
using Meniscus.Bulk;
using Meniscus.Cases;
using Meniscus.Cutting;
using Meniscus.Geometry;
using Meniscus.Measuring;

namespace Meniscus.Stepping;

/// <summary>Turns a state into what users see: measurements, samples and frames.</summary>
internal sealed class Observer
{
    private readonly DiscreteModel model;
    private readonly State state;
    private readonly SubstanceView? substances;

    // With no open boundary, the mean outer pressure is shown as zero.
    private readonly double pressureLevel;

    public Observer(DiscreteModel model, Advance advance, double step)
    {
        this.model = model;
        state = advance.State;
        Coefficients weights = model.Method.Meshing == Meshing.Paper ? model.Method.Coefficients : Coefficients.Exact;
        substances = state.Substances is null ? null : new SubstanceView(model, state, state.Substances);
        FilmPressure? films = FilmPressure.On(model, state, state.Surface);
        var bodies = new BodySums(
            state.Cut,
            state.Space,
            state.Velocity,
            state.Pressure,
            model.Boundaries,
            weights,
            model.Team
        );
        RimFacet[] rim = RimFacet.Of(state.Surface, model.Walls);
        bool[] isWall = DropShape.WettableWalls(model.Boundaries);
        DropShape.AddLines(
            bodies.Drops,
            state.Surface,
            Array.FindAll(rim, facet => isWall[facet.Patch]),
            model.Coordinates
        );
        (BoundaryMeasurement[] boundaries, double kinetic) = model.Team.Both(
            () => BoundaryLoads.Of(model, state, substances, bodies, rim, films?.Springs),
            () => Energy.Kinetic(state.Space, state.Velocity, model.Density(state.DensityCut, state.Bodies), model.Team)
        );
        pressureLevel = model.IsClosed ? -bodies.MeanOuterPressure : 0;
        BodyIntegrals all = BodyIntegrals.Empty;
        double surfaceEnergy = Turn * (films?.Energy ?? 0);
        for (int drop = 0; drop < bodies.Drops.Length; drop++)
        {
            BodyIntegrals body = bodies.Drops[drop];
            all.Add(body);
            surfaceEnergy += Turn * state.Bodies[drop].Tension * (body.Area - body.WettedByCosine);
        }

        double smallest = double.PositiveInfinity;
        double largest = 0;
        foreach (Vec normal in state.Cut.Normals)
        {
            smallest = Math.Min(smallest, normal.Length);
            largest = Math.Max(largest, normal.Length);
        }

        Measurement = new Measurement
        {
            Time = state.Time,
            Step = step,
            Inner = Describe(all, bodies.MeanOuterPressure),
            Drops =
            [
                .. bodies.Drops.Select(
                    (drop, index) =>
                        Describe(drop, bodies.MeanOuterPressure) with
                        {
                            Number = state.Bodies[index].Number,
                        }
                ),
            ],
            MaxSpeed = state.Space.Fastest(state.Velocity),
            KineticEnergy = Turn * kinetic,
            SurfaceEnergy = surfaceEnergy,
            ElementRatio = largest / smallest,
            Unknowns = advance.Unknowns,
            Iterations = advance.Iterations,
            VolumeCorrection = advance.VolumeCorrection,
            Events = advance.Events,
            VolumeIn = Turn * state.VolumeIn,
            VolumeOut = Turn * state.VolumeOut,
            Inherited = model.Case.Inherited,
            Boundaries = boundaries,
            Probes = model.Case.Probes.Count == 0 ? [] : [.. model.Case.Probes.SelectMany(Probed)],
        };
        Measurement = substances?.Completed(Measurement) ?? Measurement;
    }

    public Measurement Measurement { get; }

    /// <summary>Results are in the laboratory's frame.</summary>
    private Vec Offset => state.Box.Offset;

    private double Turn => model.Coordinates.Turn;

    public FieldSample Sample(Vec point) =>
        Find(point)
        ?? throw new ArgumentOutOfRangeException(
            nameof(point),
            $"The point {point.Describe(model.Dimension)} lies outside the domain."
        );

    public Frame Frame() => FrameBuilder.Of(model, state, substances, pressureLevel);

    /// <exception cref="CaseException">The domain stands still, and a probe has no point in it.</exception>
    private List<ProbeMeasurement> Probed(Probe probe, int index)
    {
        Vec[] places = [.. Enumerable.Range(0, probe.Points).Select(probe.Place)];
        List<ProbeMeasurement> found = [];
        foreach ((Vec place, FieldSample? sample) in places.Zip(Shared(Array.ConvertAll(places, Find))))
        {
            if (sample is FieldSample fields)
            {
                found.Add(new ProbeMeasurement(probe, place, fields));
            }
        }

        string key = $"probe.{index + 1}.{(probe.Points == 1 ? "at" : "from")}";
        return found.Count > 0 || model.Box is not null || state.Steps > 0
            ? found
            : throw new CaseException(
                key,
                $"{key}: the probe {Wording.Quote(probe.Name)} has no point in the mesh of the domain. "
                    + "Move it into the fluid; a curved wall counts as its flat facets."
            );
    }

    /// <summary>Each sample, from the process that has found it.</summary>
    private FieldSample?[] Shared(FieldSample?[] own)
    {
        Processes processes = model.Team.Processes;
        if (!processes.IsDivided)
        {
            return own;
        }

        int[] found = [.. Enumerable.Range(0, own.Length).Where(point => own[point] is not null)];
        FieldSample[] samples = Array.ConvertAll(found, point => own[point]!.Value);
        double[] scalars = processes.Gather<double>([.. samples.SelectMany(sample => sample.Scalars)]);
        (int Point, Vec Velocity, double Pressure, int Drop)[] all = processes.Gather<(int, Vec, double, int)>([
            .. found.Zip(samples, (point, sample) => (point, sample.Velocity, sample.Pressure, sample.Drop)),
        ]);
        int each = model.Case.Scalars.Count;
        foreach ((int index, (int point, Vec velocity, double pressure, int drop)) in all.Index())
        {
            own[point] = new FieldSample(velocity, pressure, drop)
            {
                Scalars = scalars[(index * each)..((index + 1) * each)],
            };
        }

        return own;
    }

    /// <summary>Null outside the domain, and in the cells of other processes.</summary>
    private FieldSample? Find(Vec point)
    {
        BulkMesh mesh = state.Space.Mesh;
        Vec place = mesh.Periods.Inside(point - Offset);
        int cell = mesh.Locate(place);
        if (!mesh.OwnCells.Owns(cell))
        {
            return null;
        }

        Vector256<double> lambda = mesh.Barycentric(cell, place);
        double allowed = model.Walls.Tolerance * mesh.Slopes(cell)[0].Length;
        if (!(Simplex.Depth(lambda, mesh.Dimension) >= -Math.Max(allowed, 1e-9)))
        {
            return null;
        }

        // A speck of a drop may have no part in the cell.
        int phase = Sides.PhaseAt(state.Cut, cell, place);
        phase = (state.Substances?.Space ?? state.Space).ElementOf(cell, phase) < 0 ? Cut.Outer : phase;
        double pressure = pressureLevel;
        for (int a = 0; a <= mesh.Dimension; a++)
        {
            pressure += lambda[a] * state.Pressure.At(mesh, cell, a, phase);
        }

        return new FieldSample(
            state.Space.Evaluate(state.Velocity, state.Space.ElementOf(cell, phase), lambda),
            pressure,
            phase == Cut.Outer ? 0 : state.Bodies[phase].Number
        )
        {
            Scalars = substances?.At(cell, phase, lambda) ?? [],
        };
    }

    private BodyMeasurement Describe(BodyIntegrals body, double outerPressure)
    {
        if (body.Volume == 0)
        {
            return new BodyMeasurement(0, 0, 0, default, default, default, default, 0);
        }

        double volume = Turn * body.Volume;
        double sphere =
            model.Dimension == 2 && !model.Coordinates.HasAxis
                ? 2 * Math.Sqrt(Math.PI * volume)
                : Math.Cbrt(36 * Math.PI * volume * volume);
        Vec Mean(Vec integral, double weight) => model.Coordinates.OverTurn(integral) / weight;
        return new BodyMeasurement(
            volume,
            Turn * body.Area,
            sphere / (Turn * (body.Area + body.Wetted)),
            Mean(body.Position, body.Volume) + Offset,
            Mean(body.Velocity, body.Weight),
            body.Min + Offset,
            body.Max + Offset,
            body.Pressure / body.Volume - outerPressure
        )
        {
            Diameter = 2 * model.Coordinates.RadiusOf(body.Volume, model.Dimension),
            Deformation = DropShape.Deformation(body, model.Dimension, model.Coordinates),
            LaplaceJump = body.Jump / body.Area,
            WettedArea = Turn * Math.Max(body.OnWalls, 0),
            ContactAngle = body.Line > 0 ? body.Angle / body.Line : 0,
        };
    }
}
