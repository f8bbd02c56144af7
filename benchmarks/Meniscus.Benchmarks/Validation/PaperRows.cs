namespace Meniscus.Benchmarks;

/// <summary>A run of the paper, with its figures and the margins within which <c>classic</c> must give them.</summary>
/// <param name="Figures">
/// The least sphericity, the peak velocity, the final centre and, if there is one, the second peak.
/// </param>
/// <param name="Margins">For sphericity, velocity and centre.</param>
internal sealed record PaperRun(string Name, string Method, Case Case, double[] Figures, double[] Margins)
{
    public void Compare(Trial trial, Run run)
    {
        // The two peaks of case 2 come before t = 0.9 and after t = 1.9.
        bool hasTwoPeaks = Figures.Length > 3;
        trial.Near("least sphericity", run["sphericity"].Least, Figures[0], Margins[0]);
        trial.Near("peak velocity", run.RiseVelocity.Between(0, hasTwoPeaks ? 1.3 : 3).Peak, Figures[1], Margins[1]);
        if (hasTwoPeaks)
        {
            trial.Near("second peak", run.RiseVelocity.Between(1.7, 3).Peak, Figures[3], Margins[1]);
        }

        trial.Near("final centre", run.Height.Last, Figures[2], Margins[2]);
    }
}

/// <summary>
/// The numerical results of Barrett, Garcke and Nürnberg, "A Stable Parametric Finite Element Discretization of
/// Two-Phase Navier–Stokes Flow".
/// </summary>
internal static class PaperRows
{
    private const string Tables = "The paper's tables, under `classic`";
    private const string Drops = "The paper's 3D drops, with no numerical setting";
    private const string Refined = "The paper's drops under refinement";

    public static IEnumerable<Row> All() =>
        [
            // The longest run is checked where it is timed, in the benchmark.
            .. Runs()
                .Where(paper => paper.Name != "classic-3d-case1")
                .Select(paper => new Row(
                    Tables,
                    paper.Name,
                    paper.Method,
                    trial => paper.Compare(trial, trial.Run(paper.Case)),
                    paper.Name.Contains("-5-p1-")
                )),
            AreaLoss(5, 2, 32.1),
            AreaLoss(7, 3, 8.2),
            Droplet("butanol", "radius 0.1, to t = 0.5", 5.33, 2.69, 3, (0.5, 5.55)),
            Droplet(
                "toluene",
                "radius 0.1, to t = 0.4, bouncing off the lid",
                7.5,
                2.78,
                5,
                (0.3, 9.33),
                "time.end=0.4",
                "contact={walls=bounce}"
            ),
            new(Drops, "butanol-large", "radius 0.2, to t = 0.4", trial => Deformed(trial, "butanol-large")),
            new(Drops, "skirted-3d", "case 2, to t = 1.5", trial => Deformed(trial, "skirted-bubble-3d")),
            new(Refined, "butanol-refined", "axisymmetric, to t = 0.5", trial => Refine(trial, "butanol", 0.5)),
            new(Refined, "toluene-refined", "axisymmetric, to t = 0.3", trial => Refine(trial, "toluene", 0.3)),
        ];

    public static IEnumerable<PaperRun> Runs() =>
        [
            Plane(1, 5, "p1", "average", 0.9136, 0.2478, 1.0906),
            Plane(1, 5, "p1", "fraction", 0.9061, 0.2430, 1.0894),
            Plane(1, 7, "p1", "average", 0.9068, 0.2415, 1.0823),
            Plane(1, 7, "p1", "fraction", 0.9034, 0.2422, 1.0832),
            Plane(1, 9, "p1", "average", 0.9034, 0.2414, 1.0815),
            Plane(1, 9, "p1", "fraction", 0.9018, 0.2418, 1.0821),
            Plane(1, 5, "p1+p0", "average", 0.9055, 0.2483, 1.0837),
            Plane(1, 5, "p1+p0", "fraction", 0.9007, 0.2417, 1.0873),
            Plane(1, 7, "p1+p0", "average", 0.9044, 0.2414, 1.0806),
            Plane(1, 7, "p1+p0", "fraction", 0.9015, 0.2418, 1.0824),
            Plane(2, 5, "p1", "average", 0.5892, 0.2584, 1.1275, 0.2283),
            Plane(2, 5, "p1", "fraction", 0.5671, 0.2517, 1.1162, 0.2310),
            Plane(2, 7, "p1", "average", 0.5192, 0.2480, 1.1238, 0.2305),
            Plane(2, 7, "p1", "fraction", 0.5086, 0.2507, 1.1296, 0.2376),
            Plane(2, 5, "p1+p0", "average", 0.5701, 0.2580, 1.1226, 0.2295),
            Plane(2, 5, "p1+p0", "fraction", 0.5542, 0.2503, 1.1224, 0.2300),
            Plane(2, 7, "p1+p0", "average", 0.5172, 0.2480, 1.1234, 0.2311),
            Plane(2, 7, "p1+p0", "fraction", 0.5055, 0.2507, 1.1316, 0.2372),
            new(
                "classic-3d-case1",
                "adapt(5,2)",
                Case.Example("free-slip-bubble-3d").Classic(3, 5, 2),
                [0.9570, 0.3823, 1.5516],
                [0.005, 0.005, 0.015]
            ),
            new(
                "classic-3d-case2",
                "adapt(5,2), to t = 1.5",
                Case.Example("skirted-bubble-3d").Classic(3, 5, 2),
                [0.8144, 0.3819, 0.9831],
                [0.01, 0.01, 0.03]
            ),
        ];

    private static PaperRun Plane(int number, int k, string pressure, string coefficients, params double[] figures)
    {
        int l = k / 2;
        int n = k == 9 ? 2 : 1;
        double[] margins = (number, k) switch
        {
            (1, 5) => [0.01, 0.005, 0.01],
            (1, 7) => [0.002, 0.001, 0.002],
            (1, _) => [0.0007, 0.0004, 0.0007],
            (_, 5) => [0.04, 0.01, 0.02],
            _ => [0.02, 0.002, 0.005],
        };
        Case problem = Case.Example(number == 1 ? "rising-bubble-2d" : "skirted-bubble-2d").Classic(2, k, l, n);
        return new PaperRun(
            $"classic-2d-case{number}-{k}-{pressure}-{coefficients}",
            $"{(n > 1 ? $"{n}·" : "")}adapt({k},{l})",
            problem.With($"method.pressure={pressure}", $"method.coefficients={coefficients}"),
            figures,
            margins
        );
    }

    private static Row AreaLoss(int k, int l, double percent) =>
        new(
            Tables,
            $"area-loss-{k}",
            $"case 1, adapt({k},{l}), without enrichment",
            trial =>
            {
                Curve area = trial.Run(Case.Bubble(2).Classic(2, k, l).With("method.enrichment=none"))["volume"];
                trial.WithinPercent("area lost, in %", 100 * (1 - area.Last / area.First), percent, 10);
            },
            IsShort: k == 5
        );

    private static Row Droplet(
        string name,
        string method,
        double velocity,
        double height,
        double percent,
        (double Time, double Velocity) refined,
        params string[] overrides
    ) => new(Drops, name, method, trial =>
        {
            Run run = trial.Run(Case.Example(name).Automatic().With(overrides));
            trial.WithinPercent(
                $"velocity at t = {refined.Time}, against the refined rows",
                run.RiseVelocity.At(refined.Time),
                refined.Velocity,
                3
            );
            trial.WithinPercent("final velocity", run.RiseVelocity.Last, velocity, percent);
            trial.WithinPercent("final centre", run.Height.Last, height, percent);
        });

    /// <summary>A free-slip tube with the box's cross-section stands in for the box.</summary>
    private static void Refine(Trial trial, string example, double end)
    {
        Case tube = Case.Example(example)
            .Automatic()
            .With(
                "domain={min=[0,0],max=[1.2/sqrt(pi),3],axisymmetric=true}",
                "boundary={right=free-slip}",
                "physics.gravity=[0,-981]",
                "drop.1.center=[0,0.3]",
                $"time.end={end}"
            );
        foreach (double resolution in new[] { 0.7, 1, 1.4, 2 })
        {
            Run run = trial.Run(tube.With($"mesh.resolution={resolution}"));
            trial.Report(
                $"resolution {resolution}: final velocity; final centre",
                $"{run.RiseVelocity.Last:0.000}; {run.Height.Last:0.000}"
            );
        }
    }

    private static void Deformed(Trial trial, string example)
    {
        Run run = trial.Run(Case.Example(example).Automatic());
        trial.AtMost("change of volume", run.VolumeDrift, 1e-10);
        trial.Report("largest over smallest triangle, at worst", run["element_ratio"].Values.Max());
        trial.Report("least sphericity", run["sphericity"].Least);
        trial.Report("peak velocity", run.RiseVelocity.Peak);
        trial.Report("final centre", run.Height.Last);
    }
}
