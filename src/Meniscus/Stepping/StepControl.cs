using Meniscus.Algebra;

namespace Meniscus.Stepping;

/// <summary>Chooses the steps: where they end, and from an estimate of their error how long they may be.</summary>
internal sealed class StepControl(Setup setup, TimeScheme scheme)
{
    // Times closer than this share of a step are the same.
    private const double Same = 1e-6;

    /// <summary>The next time at which a step must end: a frame, a multiple of a fixed step, or the end.</summary>
    public double NextStop(double time)
    {
        static double NextMultiple(double time, double? period) => period is double p ? (Math.Floor(time / p + Same) + 1) * p : double.PositiveInfinity;
        double end = setup.Case.Time.End, frame = NextMultiple(time, setup.Case.OutputEvery), fixedStep = NextMultiple(time, setup.Resolution.Step);
        double slack = Same * Math.Min(end, Math.Min(setup.Case.OutputEvery ?? end, setup.Resolution.Step ?? end));
        double stop = frame < end - slack ? frame : end;
        return fixedStep < stop - slack ? fixedStep : stop;
    }

    /// <summary>The step to try towards a stop.</summary>
    public double Propose(State state, double stop)
    {
        double left = stop - state.Time;
        if (setup.Resolution.Step is not null)
        {
            // BDF2 starts with a short Euler step, and is not stable if its steps grow fast.
            double last = state.PastSteps.Length > 0 ? state.PastSteps[0] : left / 8;
            return scheme.Order == 1 || left <= 3.01 * last ? left : Math.Min(2 * last, left / 2);
        }

        double longest = setup.Case.Time.End / (setup.Scales.VariesInTime ? 50 : 12);
        double step = Math.Min(state.Controls.NextStep > 0 ? state.Controls.NextStep : setup.Scales.FirstStep, longest);
        return left < 4 * step ? left / Math.Ceiling(left / (1.05 * step)) : step;
    }

    /// <summary>The factor by which an automatic step should have been longer. The error is the distance from the extrapolated velocity.</summary>
    public double Judge(State state, Solution solution, double step)
    {
        int degree = Math.Min(scheme.Order, state.PastSteps.Length);
        double span = step;
        for (int k = 0; k < degree; k++)
        {
            span += state.PastSteps[k];
        }

        double speed = Math.Max(Math.Max(Norms.Rms(solution.Velocity), Tuning.Get("peak", 0.3) * state.Controls.PeakSpeed), 1e3 * setup.Scales.Rest * Tuning.Get("rest", 0.01));
        double error = speed > 0 ? scheme.EffectiveStep(state, step) / span * Norms.Distance(solution.Velocity, state.Extrapolate(step, degree)) / speed : 0;
        double factor = Math.Pow(setup.Resolution.Tolerance / error, 1.0 / (scheme.Order + 1));

        // The initial velocity need not fit the equations, so it proves no step too long.
        factor = state.Steps <= scheme.Order ? Math.Max(factor, state.Steps == 0 ? 1.5 : 1) : factor;
        if (Tuning.Get("trace", 0) > 0) { Console.Error.WriteLine($"t {state.Time:G4} dt {step:G3} err {error:E1} it {solution.Iterations} n {solution.Unknowns} el {state.Surface.ElementCount} age {state.Controls.MeshAge} {(solution.WasDirect ? "direct" : "")}"); }
        return Math.Min(Math.Min(factor, 1 / solution.Mismatch), 1 / Travel(state, solution));
    }

    /// <summary>The step after one that was judged by this factor. It follows gently, as the estimate is noisy.</summary>
    public static double Next(double step, double factor) => step * Math.Clamp(Math.Pow(factor, 0.7), 0.5, 2);

    /// <summary>The interface's largest move, over the most that a step should carry it: a cell or two, whatever the estimate says.</summary>
    private double Travel(State state, Solution solution)
    {
        double worst = 0;
        for (int vertex = 0; vertex < solution.Points.Length; vertex++)
        {
            double move = (solution.Points[vertex] - state.Surface.Points[vertex]).Length;
            worst = Math.Max(worst, move / setup.Resolution.FineByDrop[state.Surface.VertexDrop[vertex]]);
        }

        return state.Steps == 0 ? 0 : worst / (scheme.Order == 1 ? 0.25 : 1.5);
    }
}
