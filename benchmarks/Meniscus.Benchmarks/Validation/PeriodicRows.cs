namespace Meniscus.Benchmarks;

/// <summary>
/// Periodic boxes and flows that a pressure drives, against exact results and their own shifted copies.
/// </summary>
internal static class PeriodicRows
{
    private const string Section = "Periodic boxes and pressure boundaries";

    public static IEnumerable<Row> All() =>
        [
            new(Section, "pressure-pipe", "water in a pipe, against Poiseuille", Pipe, IsShort: true),
            new(Section, "periodic-layers", "two layers, against Couette and Poiseuille", Layers, IsShort: true),
            new(Section, "periodic-overturn", "a viscous Rayleigh–Taylor ripple", Overturn, IsShort: true),
            new(Section, "periodic-shifts", "a rising bubble, moved by fractions of its box", Shifts, IsShort: true),
            new(Section, "periodic-crossings", "a drop passes ten times through a corner", Crossings),
            new(Section, "periodic-thread", "a thread breaks on a face, against one between mirrors", Thread),
        ];

    private static void Pipe(Trial trial) =>
        trial.WithinPercent("speed on the axis", trial.Run(Case.Named("pressure-pipe"))["max_speed"].Last, 0.25, 0.01);

    /// <summary>
    /// The mean speed of the lower layer. Under a force the stress is f (y₀ − y), with ∫ stress / μ = 0.
    /// </summary>
    private static void Layers(Trial trial)
    {
        const double Depth = 0.37;
        foreach (double viscosity in (double[])[0.2, 5, 100])
        {
            Case layers = Case.Named("periodic-layers").With($"inner.viscosity={viscosity}", "time.end=20");
            double fluidity = Depth / viscosity + 1 - Depth;
            double still = (Depth * Depth / viscosity + 1 - Depth * Depth) / (2 * fluidity);
            trial.WithinPercent(
                $"viscosity ratio {viscosity}: sheared",
                trial.Run(layers)["velocity_x"].Last,
                Depth / (2 * viscosity * fluidity),
                0.01
            );
            trial.WithinPercent(
                $"viscosity ratio {viscosity}: pushed",
                trial.Run(layers.With("boundary={}", "physics.force=[1,0]"))["velocity_x"].Last,
                (still * Depth / 2 - Depth * Depth / 6) / viscosity,
                0.01
            );
        }
    }

    private static void Overturn(Trial trial)
    {
        double rate = (1000 - 5 * Math.Tau * Math.Tau) / (2 * Math.Tau * 200);
        Case plane = Case.Named("periodic-overturn");
        Case space = plane.With("domain={min=[0,0,-1],max=[1,0.5,1],periodic=[x,y]}", "physics.gravity=[0,0,-1000]");
        foreach ((string name, Case problem) in ((string, Case)[])[("2D", plane), ("3D", space)])
        {
            Curve height = trial.Run(problem).Extent;
            trial.WithinPercent($"rate in {name}", Math.Log(height.Last / height.At(1)) / 3, rate, 3);
        }
    }

    private static void Shifts(Trial trial)
    {
        foreach (string inner in (string[])["{density=100,viscosity=1}", "{density=1,viscosity=0.1}"])
        {
            Case bubble = Case.Named("periodic-bubble").With("inner=" + inner);
            Curve middle = trial.Run(bubble).RiseVelocity;
            double Change(string setting) => trial.Run(bubble.With(setting)).RiseVelocity.ErrorAgainst(middle);

            string name = inner.Contains("100,", StringComparison.Ordinal) ? "one velocity" : "two velocities";
            double error = Change("mesh.resolution=2");
            trial.AtMost(
                $"{name}: the speed's change, against that at twice the resolution",
                ((string[])["[0,0]", "[0.03,0.91]", "[0.77,0.18]"]).Max(place => Change("drop.1.center=" + place)),
                2 * error
            );
        }
    }

    private static void Crossings(Trial trial)
    {
        Case plane = Case.Named("periodic-drop").With("drop.1.center=[0.5,0.5]");
        Case space = plane.With(
            "domain={min=[0,0,0],max=[1,1,1],periodic=[x,y,z]}",
            "initial.velocity=[1,1,1]",
            "drop.1={center=[0.5,0.5,0.5],radii=[0.3,0.25,0.2]}"
        );
        foreach ((string name, Case problem) in ((string, Case)[])[("2D", plane), ("3D", space)])
        {
            Run run = trial.Run(problem);
            trial.AtMost($"{name}: drift of the volume", run.VolumeDrift, 1e-9);
            trial.Near($"{name}: final height, unwrapped", run.Height.Last, 10.5, 0.01);
        }
    }

    private static void Thread(Trial trial)
    {
        Case mirrored = Case.Named("liquid-thread").With("time.end=0.76");
        Run half = trial.Run(mirrored);
        Run whole = trial.Run(
            mirrored.With(
                "domain.min=[0,-0.41]",
                "domain.max.y=1.59",
                "domain.periodic=[y]",
                "boundary={right=free-slip}"
            )
        );
        trial.WithinPercent("time of pinch-off", whole.Events[0].Time, half.Events[0].Time, 1);
        trial.AtMost("imbalance of volume", whole.VolumeImbalance, 1e-9);
    }
}
