using Meniscus.Cases;

namespace Meniscus.Stepping;

/// <summary>
/// Gathers evidence against a run's answer, step by step, and puts it into words once there is enough.
/// </summary>
internal sealed class Watch(DiscreteModel model)
{
    // Energy may rise by this share of the peak kinetic energy, and by this share of the surface's, which changes
    // whenever its mesh does.
    private const double KineticGain = 0.01;
    private const double SurfaceGain = 2e-3;

    // Errors that add up to this share, of a volume or of the velocity, show in the figures that users read.
    private const double Notable = 0.03;

    // Cells stop resolving a boundary layer √(ν R / U) at so many times its thickness. A continuous velocity between
    // widely different fluids does so at once.
    private const double CellsOverLayer = 4;
    private const double CellsOverLayerOfOneField = 1;

    // A bubble's drag is small, so errors show sooner where its cells cannot shrink: in a fixed 3D box.
    private const double CellsOverLayerOfBubble = 2;

    // The same for a scalar's layer.
    private const double CellsOverScalarLayer = 3;

    // The drag in such a layer is wrong by about this share, of that of a sphere with a coefficient of one half.
    private const double DragError = 0.3;

    // A mesh that lacks this share of the fineness that the flow asks for has errors of twice the usual size.
    private const double NotableShortfall = 0.3;

    // A rupture that is this many steps late may change the outcome.
    private const int PatientSteps = 20;

    // A contact line that would need a cosine of this size is past the greatest speed that a wedge allows.
    private const double Entraining = 1.05;

    private const string Refine = "Raise mesh.resolution, or compare resolutions with meniscus converge.";

    /// <summary>Whether all that can do work on the flow has a potential.</summary>
    private readonly bool keepsEnergy =
        model.Case.Force is null
        && model.Case.Matters.All(matter => matter.TensionLaw is null)
        && model.Case.Gravity is null or { IsUniform: true, DependsOnTime: false }
        && !model.Periods.Axes.Any(axis => PeriodicAxes.Acts(model.Case.Gravity, axis))
        && model.Method.Meshing != Meshing.Paper
        && model.Resolution.Depth == 0
        && Array.TrueForAll(model.Boundaries, boundary => !boundary.Drives);

    public Evidence After(Evidence before, Advance advance, Measurement now)
    {
        State state = advance.State;
        double energy = now.KineticEnergy + now.SurfaceEnergy + Potential(state, now);
        bool countsEnergy = keepsEnergy && state.VolumeIn + state.VolumeOut == 0;
        Evidence evidence = before with
        {
            LeastEnergy = advance.Ruptured ? energy : Math.Min(before.LeastEnergy, energy),
            PeakEnergy = Math.Max(before.PeakEnergy, now.KineticEnergy),
            Corrections = (advance.Events.Length > 0 ? 0 : before.Corrections) + advance.VolumeCorrection,
            ExcessErrors = before.ExcessErrors + advance.ExcessError,
            UnseenDrag = before.UnseenDrag + UnseenDrag(state, now),
            FailedRuptures = advance.Unruptured is null ? 0 : before.FailedRuptures + 1,
        };

        void Tell(Doubt doubt, Func<string?> look)
        {
            if (!Array.Exists(evidence.Warnings, warning => warning.Doubt == doubt) && look() is string text)
            {
                string warning = FormattableString.Invariant($"At t = {now.Time:G4}, {text}");
                evidence = evidence with { Warnings = [.. evidence.Warnings, (doubt, warning)] };
            }
        }

        Tell(Doubt.Energy, () =>
            countsEnergy ? OnEnergy(energy - evidence.LeastEnergy, evidence.PeakEnergy, state.Bodies, now) : null
        );
        Tell(Doubt.Volume, () => OnVolume(evidence.Corrections, state, now));
        Tell(Doubt.Steps, () => OnSteps(evidence.ExcessErrors));
        Tell(Doubt.Event, () => OnEvents(now));
        Tell(Doubt.BoundaryLayer, () => OnLayers(evidence.UnseenDrag, state));
        Tell(Doubt.Film, () => OnFilm(advance.ThinFilm));
        Tell(Doubt.ContactLine, () => OnContactLines(state));
        Tell(Doubt.ScalarLayer, () => OnScalars(state, now));
        Tell(Doubt.Neck, () => OnNecks(now));
        Tell(Doubt.Rupture, () => OnRuptures(evidence.FailedRuptures > PatientSteps ? advance.Unruptured : null));
        return evidence;
    }

    private static string Percent(double share) => FormattableString.Invariant($"{100 * share:0.#} %");

    private static string? OnSteps(double errors) =>
        errors > Notable
            ? "steps that could not be brought within time.tolerance have added up to an error of about "
                + $"{Percent(errors)} in the velocity. {Refine}"
            : null;

    /// <summary>That of each body's weight less its buoyancy, from the middle of the domain.</summary>
    private double Potential(State state, Measurement now)
    {
        Vec gravity = model.Case.Gravity?.Evaluate(default, 0) ?? default;
        Vec middle = 0.5 * (model.Case.Domain.Min + model.Case.Domain.Max);
        double potential = 0;
        for (int drop = 0; drop < now.Drops.Count; drop++)
        {
            double mass = (state.Bodies[drop].Fluid.Density - model.Case.Outer.Density) * now.Drops[drop].Volume;
            potential -= mass * gravity.Dot(now.Drops[drop].Center - middle);
        }

        return potential;
    }

    private string? OnEnergy(double gain, double peak, Body[] bodies, Measurement now)
    {
        double scale = now.Drops.Zip(bodies, (drop, body) => body.Tension * drop.Area).Sum();
        bool moves = now.MaxSpeed > model.Scales.Rest;
        return moves && gain > KineticGain * peak + SurfaceGain * scale
            ? "the flow has gained energy that no force supplied: "
                + $"{Percent(gain / (peak + scale))} of its kinetic and surface energy. {Refine}"
            : null;
    }

    private string? OnVolume(double corrections, State state, Measurement now)
    {
        if (corrections > Notable)
        {
            return $"the volume that had to be restored has added up to {Percent(corrections)} of a drop. "
                + "Choose shorter steps, or raise mesh.resolution.";
        }

        for (int drop = 0; drop < now.Drops.Count; drop++)
        {
            double error = now.Drops[drop].Volume / (model.Coordinates.Turn * state.Bodies[drop].Volume) - 1;
            if (Math.Abs(error) > Notable)
            {
                return $"drop {state.Bodies[drop].Number} has {(error > 0 ? "gained" : "lost")} "
                    + $"{Percent(Math.Abs(error))} of its volume. The default [method] keeps volumes.";
            }
        }

        return null;
    }

    private string? OnEvents(Measurement now) =>
        model.Resolution.Step is not null
        && now.Step > 0
        && model.Forcing.PassedOver(now.Time - now.Step, now.Time) is string key
            ? $"a step has passed over an event in {key}. Choose a smaller time.step, or remove it for automatic steps."
            : null;

    /// <summary>For the worst drop in the last step.</summary>
    private double UnseenDrag(State state, Measurement now)
    {
        Fluid outer = model.Case.Outer;
        double worst = 0;
        for (int drop = 0; drop < now.Drops.Count; drop++)
        {
            double radius = model.Coordinates.RadiusOf(state.Bodies[drop].Volume, model.Dimension);
            double speed = (now.Drops[drop].Velocity - state.Controls.Stream).Length;
            double layer = model.BoundaryLayer(state.Bodies[drop], speed);
            double cellsOverLayer =
                model.Method.LacksTwoVelocities ? CellsOverLayerOfOneField
                : IsBubbleInFixedSpace(state.Bodies[drop]) ? CellsOverLayerOfBubble
                : CellsOverLayer;
            if (state.Bodies[drop].Cell > cellsOverLayer * layer)
            {
                // The drag ½ C ρ U² π R², over the momentum of the drop and of half its volume of the outer fluid.
                double inertia = state.Bodies[drop].Fluid.Density / outer.Density + 0.5;
                worst = Math.Max(worst, 3.0 / 16 * speed * now.Step / (radius * inertia));
            }
        }

        return worst;
    }

    private bool IsBubbleInFixedSpace(Body body) =>
        model is { Dimension: 3, Box: null, Method.HasTwoVelocities: true }
        && body.Fluid.Density < model.Case.Outer.Density;

    private string? OnLayers(double unseenDrag, State state)
    {
        if (DragError * unseenDrag > Notable)
        {
            string remedy =
                model.Method.LacksTwoVelocities ? "The default [method] suits such different fluids."
                : state.Bodies is [Body only] && IsBubbleInFixedSpace(only)
                    ? "Set domain.follow = true, which refines it, or raise mesh.resolution."
                : Refine;
            return "a drop's boundary layer has long been far thinner than a cell, so its drag and wake are in doubt. "
                + remedy;
        }

        return state.Controls.MeshShortfall > NotableShortfall
            ? $"the flow asks for more cells than a run at this resolution may use. {Refine}"
            : null;
    }

    /// <summary>A drop that has gone its own length has a layer √(D R / U) on each side.</summary>
    private string? OnScalars(State state, Measurement now)
    {
        foreach ((Scalar scalar, ScalarField field) in model.Case.Scalars.Zip(state.Substances?.Scalars ?? []))
        {
            double outer = scalar.Diffusivity.Outer / scalar.Capacity.Outer;
            double least =
                scalar.Partition > 0 ? Math.Min(outer, scalar.Diffusivity.Inner / scalar.Capacity.Inner) : outer;
            foreach ((BodyMeasurement drop, Body body) in now.Drops.Zip(state.Bodies))
            {
                double radius = model.Coordinates.RadiusOf(body.Volume, model.Dimension);
                double speed = (drop.Velocity - state.Controls.Stream).Length;
                double layer = Math.Sqrt(least * radius / speed);
                if (
                    field.Spread > 0
                    && least > 0
                    && speed * now.Time > 2 * radius
                    && ScalarWishes.Finest(model) > CellsOverScalarLayer * layer
                )
                {
                    return $"the layers of {scalar.Name} on drop {drop.Number} are about "
                        + FormattableString.Invariant($"{layer:G2} thick, too thin for the smallest cells, ")
                        + $"so its transfer is in doubt. {Refine}";
                }
            }
        }

        return null;
    }

    private string? OnFilm(Vec? place) =>
        place is Vec at
            ? $"a film at {at.Describe(model.Dimension)} is far thinner than a cell, so the way it drains is in doubt. "
                + Refine
            : null;

    private string? OnContactLines(State state) =>
        state.Fields.Has(SurfaceFields.Wetting)
        && Array.FindIndex(state.Fields[SurfaceFields.Wetting], known => Math.Abs(known.X) > Entraining) is int vertex
        && vertex >= 0
            ? $"the contact line at {state.Surface.Points[vertex].Describe(model.Dimension)} is driven faster "
                + "than it can move. "
                + "A real one would leave a film on the wall, far thinner than these cells."
            : null;

    private string? OnNecks(Measurement now) =>
        model.Resolution.Depth > 0
        && model.Case.Contact?.Depth is null
        && now.Events.Any(happening => happening.Kind == DropEventKind.Break)
            ? "a planar neck has broken because it was taken for a round thread below a thickness of "
                + FormattableString.Invariant($"{model.Resolution.Depth:G3}, and the drops' sizes depend on that. ")
                + "State contact.depth: the real flow's depth, or 0 for the planar equations alone."
            : null;

    private string? OnRuptures(Vec? place) =>
        place is Vec at
            ? $"a film or neck at {at.Describe(model.Dimension)} is due to rupture, but no sound surface has come of "
                + $"it for {PatientSteps} steps, so it is being kept. {Refine}"
            : null;
}
