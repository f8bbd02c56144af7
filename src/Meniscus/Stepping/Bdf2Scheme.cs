using Meniscus.Cutting;
using Meniscus.Flow;
using Meniscus.Spaces;
using Meniscus.Surface;

namespace Meniscus.Stepping;

/// <summary>
/// BDF2 with variable steps, assembled on a predicted interface with an extrapolated wind, so that a step is one linear
/// solve: (y − origin) / τ' = y′, where origin = y_old + ω² / (1 + 2ω) × the last change and ω is the ratio of the
/// steps.
/// </summary>
internal sealed class Bdf2Scheme(DiscreteModel model) : TimeScheme(model)
{
    // A fixed step that is this much longer than the interface allows is solved twice.
    private const double SolveAgain = 1.2;

    // The equations of the last slide, whose order of elimination the step reuses.
    private SurfaceEquations? sliding;

    public override double EffectiveStep(State state, double step) =>
        step * (1 + Ratio(state, step)) / (1 + 2 * Ratio(state, step));

    public override double Change(State state, double step, double lastChange, double rate) =>
        Memory(state, step) * lastChange + EffectiveStep(state, step) * rate;

    public override Forecast Predict(State state, SurfaceFreedom freedom, double step)
    {
        if (state.PastSteps.Length == 0 || state.Surface.DropCount == 0)
        {
            return new(state.Surface);
        }

        Vec[] drift = Drift.Of(Model, state, freedom);
        SurfaceMesh shape = new Prediction(Model, state, freedom, drift).After(step);

        // Interpolating a continuous velocity across its kink would cost more accuracy than the shift gains.
        if (!Model.Method.HasTwoVelocities)
        {
            return new(shape);
        }

        Vec[] moves = Array.ConvertAll(drift, last => Ratio(state, step) * last);
        double[] radii = Array.ConvertAll(state.Bodies, body =>
            Model.Coordinates.RadiusOf(body.Volume, Model.Dimension)
        );
        return new(shape, new ShiftField(Model.Walls, shape, moves, radii));
    }

    /// <summary>The vertices slide along the predicted shape to keep their present spacing.</summary>
    public override SurfaceMesh Spread(SurfaceFreedom freedom, SurfaceMesh shape)
    {
        Vec[] now = freedom.Surface.Points;
        Vec[] ahead = shape.Points;
        sliding =
            freedom.IsVector || ahead == now
                ? null
                : Equations(freedom, new SurfaceShapes(now, ahead, ahead, ahead, ahead) { KeepSpacing = true });
        return sliding is null ? shape : shape with { Points = sliding.Move([]) };
    }

    public override Solution Solve(
        State state,
        SurfaceFreedom freedom,
        Forecast forecast,
        double step,
        CancellationToken cancellation
    )
    {
        var slip = new Lazy<Slip>(() => new Slip(Model, state, step, Ratio(state, step)));
        Solution solution = SolveOn(forecast, null, slip, state, freedom, step, cancellation);
        double mismatch = slip.Value.Mismatch(forecast.Shape.Points, solution.Points);

        // A step that cannot be shortened is solved again, on the interface just found.
        if (mismatch > SolveAgain && Model.Resolution.Step is not null && double.IsFinite(mismatch))
        {
            Model.Workspace.Release();
            SurfaceMesh found = forecast.Shape with { Points = solution.Points };
            forecast = forecast with { Shape = found, Films = FilmPressure.On(Model, state, found)?.Springs };
            Solution again = SolveOn(forecast, solution, slip, state, freedom, step, cancellation);
            solution = again with { Iterations = solution.Iterations + again.Iterations };
        }

        return solution with
        {
            Mismatch = mismatch,
        };
    }

    private static double Ratio(State state, double step) => state.PastSteps.Length > 0 ? step / state.PastSteps[0] : 0;

    /// <summary>The share of the last change that a step repeats.</summary>
    private static double Memory(State state, double step)
    {
        double ratio = Ratio(state, step);
        return ratio * ratio / (1 + 2 * ratio);
    }

    /// <param name="first">An earlier solution of this step, which then gives the wind and the guess.</param>
    private Solution SolveOn(
        Forecast forecast,
        Solution? first,
        Lazy<Slip> slip,
        State state,
        SurfaceFreedom freedom,
        double step,
        CancellationToken cancellation
    )
    {
        Vec[] shape = forecast.Shape.Points;
        double memory = Memory(state, step);
        double effective = EffectiveStep(state, step);
        double time = state.Time + step;
        Vec[] origin = state.Surface.Points[..];
        for (int vertex = 0; vertex < origin.Length; vertex++)
        {
            origin[vertex] += memory * state.LastMove[vertex];
        }

        var shapes = new SurfaceShapes(shape, shape, shape, origin, CarriedByWalls(freedom, origin, effective, time))
        {
            KeepSpacing = !freedom.IsVector,
            Buoyancy = Buoyancy(state, shape, time),
            Springs = forecast.Films,
        };
        ContactLines? lines = ContactLines.On(Model, state, freedom, shapes, effective);
        shapes = shapes with { LineForces = lines?.Forces };
        (SurfaceEquations equations, (Cut cut, VelocityHistory past, Vec[] shift)) = Model.Team.Both(
            () => Equations(freedom, shapes with { Smoothing = slip.Value.Smoothing(effective / step) }, sliding),
            () => CutAndHistoryAt(state, forecast)
        );
        Model.Clock.Lap(Phase.Cutting);

        Vec[] now = past.Velocity;
        Vec[] before = past.Velocities[Math.Min(1, past.PastSteps.Length)];
        var history = new Vec[now.Length];
        for (int node = 0; node < history.Length; node++)
        {
            history[node] = (now[node] + memory * (now[node] - before[node])) / effective;
        }

        Vec[]? known = first is null
            ? null
            : new VelocityHistory(first.Past.Space, [first.Velocity], []).On(past.Space, Model.Team).Velocity;
        Vec[] guess = known ?? past.Extrapolate(step, 2);
        Vec[] wind = known?[..] ?? past.Extrapolate(step, 1);
        for (int node = 0; node < shift.Length; node++)
        {
            wind[node] -=
                (shift[node] - (past.LastShift.Length > 0 ? memory * past.LastShift[node] : default)) / effective;
        }

        var inertia = new Inertia(cut, 1 / effective, cut, 0, history, wind);
        var linear = new LinearStep(Model, state, past, cut, equations, lines, inertia, guess, effective, time);
        return linear.Result(
            equations.Move(linear.Solve(SolverTolerance(past, state.Bodies, guess), cancellation)),
            null
        ) with
        {
            Shift = shift,
        };
    }

    private (Cut, VelocityHistory, Vec[] Shift) CutAndHistoryAt(State state, Forecast forecast)
    {
        Cut cut = CutAt(state, forecast.Shape.Points);
        VelocitySpace space = Model.Space(state.Nodes, cut);
        if (forecast.Shift is not ShiftField field)
        {
            return (cut, state.History.On(space, Model.Team), []);
        }

        Vec[] shift = field.At(space.Points, Model.Team);
        var places = new Vec[shift.Length];
        for (int node = 0; node < places.Length; node++)
        {
            places[node] = space.Points[node] - shift[node];
        }

        return (cut, state.History.On(space, Model.Team, places), shift);
    }

    /// <summary>
    /// As <see cref="SurfaceShapes.Buoyancy"/>. Without it, gravity waves that a step cannot follow would grow.
    /// </summary>
    private Vec[]? Buoyancy(State state, Vec[] shape, double time)
    {
        if (Model.Case.Gravity is not VectorField gravity)
        {
            return null;
        }

        var buoyancy = new Vec[shape.Length];
        for (int vertex = 0; vertex < shape.Length; vertex++)
        {
            int drop = state.Surface.VertexDrop[vertex];
            double tension = Model.Tension(state.Bodies, drop);
            double excess = state.Bodies[drop].Fluid.Density - Model.Case.Outer.Density;
            buoyancy[vertex] =
                tension > 0 ? excess / tension * gravity.Evaluate(Model.Periods.Inside(shape[vertex]), time) : default;
        }

        return buoyancy;
    }
}
