namespace Meniscus.Benchmarks;

/// <summary>
/// Contact lines with a slip length or hysteresis, against the classical laws and a slip that is resolved.
/// </summary>
internal static class ContactLineRows
{
    private const string Section = "Moving contact lines";

    public static IEnumerable<Row> All() =>
        [
            new(Section, "tanner", "silicone oil spreads, at a slip length of 1 nm", Tanner, IsShort: true),
            new(Section, "resolved-slip", "a slip length of 2 µm, against cells of 3 µm on a `slip` wall", Resolved),
            new(Section, "capillary-filling", "`capillary-filling.toml`, against Washburn's law", Filling),
            new(Section, "clinging-drop", "a weight 3 % below and above the threshold", Clinging, IsShort: true),
            new(Section, "drop-on-slope", "the example at a fixed tilt, 5 % below and above the threshold", Slope),
        ];

    private static void Tanner(Trial trial)
    {
        Case drop = Case.Named("tanner").With("time.end=100");
        Curve radius = trial.Run(drop)["max_x"];
        Curve slippery = trial.Run(drop.With("boundary.bottom.slip_length=1e-7"))["max_x"];
        trial.Between("exponent from 10 to 100 s", Math.Log10(radius.Last / radius.At(10)), 0.1, 0.12);
        trial.WithinPercent(
            "radius at 100 s, in mm, against the law of Cox and Voinov",
            1e3 * radius.Last,
            1e3 * Spread(1e-9),
            2
        );
        trial.WithinPercent(
            "the same at twice the resolution",
            1e3 * trial.Run(drop.With("mesh.resolution=2"))["max_x"].Last,
            1e3 * radius.Last,
            2
        );
        trial.WithinPercent(
            "its gain at 100 nm, in %",
            100 * (slippery.Last / radius.Last - 1),
            100 * (Spread(1e-7) / Spread(1e-9) - 1),
            15
        );
    }

    /// <summary>
    /// The radius at 100 s of a spherical cap with g(θ) − g(θ₀) = Ca ln(R θₘ / 6 e ℓ), as in Bonn et al., Rev. Mod.
    /// Phys. 81 (2009). Their θₘ is θ₀; here the line is so fast that it is (θ₀³ + 9 Ca)^⅓.
    /// </summary>
    private static double Spread(double slipLength)
    {
        const double Volume = 2e-9 * Math.PI / 3;
        const double Wall = Math.PI / 90;
        const double Change = 1e-4;
        static double Radius(double angle) =>
            Math.Cbrt(6 * Volume / (Math.PI * Math.Tan(angle / 2) * (3 + Math.Pow(Math.Tan(angle / 2), 2))));
        static double Slope(double angle) => (angle - Math.Sin(2 * angle) / 2) / (2 * Math.Sin(angle));

        double angle = Math.PI / 2;
        double g = Enumerable
            .Range(0, (int)((angle - Wall) / Change))
            .Sum(k => Change * Slope(Wall + (k + 0.5) * Change));
        double capillary = 0;
        for (double time = 0; time < 100; angle -= Change)
        {
            capillary =
                g / Math.Log(Radius(angle) * Math.Cbrt(Wall * Wall * Wall + 9 * capillary) / (6 * Math.E * slipLength));
            time += (Radius(angle - Change) - Radius(angle)) / (0.021 * capillary);
            g -= Change * Slope(angle - Change / 2);
        }

        return Radius(angle);
    }

    private static void Resolved(Trial trial)
    {
        Case drop = Case.Named("tanner").With("time.end=3");
        Run modelled = trial.Run(drop.With("boundary.bottom={type=no-slip,contact_angle=20,slip_length=2e-6}"));
        Run resolved = trial.Run(
            drop.With(
                "boundary.bottom={type=slip,friction=5e5,contact_angle=20}",
                "refine=[{min=[1e-3,0],max=[1.8e-3,0],size=3e-6}]"
            )
        );
        trial.AtMost("error in the radius", modelled["max_x"].ErrorAgainst(resolved["max_x"]), 0.02);
    }

    private static void Filling(Trial trial)
    {
        double Rate(double resolution)
        {
            Curve volume = trial.Run(Case.Example("capillary-filling").With($"mesh.resolution={resolution}"))["volume"];
            return (volume.Last * volume.Last - volume.First * volume.First) / Math.Pow(Math.PI * 1e-8, 2) / 1.5;
        }

        double rate = Rate(1);
        trial.Between("growth of the length squared, over Washburn's", rate / 1.25e-5, 0.75, 0.9);
        trial.WithinPercent("the same at twice the resolution", Rate(2) / 1.25e-5, rate / 1.25e-5, 2);
    }

    private static void Clinging(Trial trial)
    {
        double threshold = Math.Sqrt(2 * 0.072 / (Math.PI * 996.8 * 9.81));
        double Speed(double weight) =>
            trial.Run(Case.Named("clinging-drop").With($"drop.1.radius={threshold * Math.Sqrt(weight)}")).Speed.Last;

        trial.AtMost("final speed below it, in m/s", Speed(0.97), 1e-6);
        trial.AtLeast("above it", Speed(1.03), 1e-4);
    }

    /// <summary>Furmidge's threshold is the width times γ (cos receding − cos advancing).</summary>
    private static void Slope(Trial trial)
    {
        const double Radius = 0.0023;
        double mass = 1228.8 * 2 * Math.PI / 3 * Math.Pow(Radius, 3);
        double threshold = 2 * Radius * 0.065 * 2 * double.CosPi(75.0 / 180) / mass;
        Run Tilted(double share) =>
            trial.Run(Case.Example("drop-on-slope").With($"physics.gravity=[{share * threshold},0,-4]", "time.end=2"));

        Run sliding = Tilted(1.05);
        trial.AtMost("final speed below it, in m/s", Tilted(0.95).Speed.Last, 1e-5);
        trial.AtLeast("above it", sliding.Speed.Last, 5e-5);
        trial.Report("final width over the first", sliding["max_y"].Last / Radius);
    }
}
