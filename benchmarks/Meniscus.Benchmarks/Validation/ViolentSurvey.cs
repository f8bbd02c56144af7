namespace Meniscus.Benchmarks;

/// <summary>
/// Random cases in which drops merge, break, bounce, land and leave. Nearly all must reach their end.
/// </summary>
internal static class ViolentSurvey
{
    private const string Section = "Survey of violent cases";
    private const string Method =
        "collisions, shear, impacts, swarms, threads and nozzles; one in seven `conservative`";

    // About the share of a drop's surface that one wound takes: a band as wide as a few films.
    private const double WoundShare = 0.01;

    public static IEnumerable<Row> Rows() =>
        [
            new(Section, "violent-2d", Method, trial => Sweep(trial, 1, 75, 2, false)),
            new(Section, "violent-axisymmetric", "the same", trial => Sweep(trial, 101, 75, 2, true)),
            new(Section, "violent-3d", "the same, at a resolution of 0.7", trial => Sweep(trial, 201, 50, 3, false)),
            new(Section, "violent-periodic-2d", "the same kinds, on the faces of a periodic box", trial =>
                Sweep(trial, 301, 40, 2, false, periodic: true)
            ),
            new(Section, "violent-periodic-3d", "the same, on its edges", trial =>
                Sweep(trial, 401, 16, 3, false, periodic: true)
            ),
        ];

    private static void Sweep(
        Trial trial,
        int first,
        int count,
        int dimension,
        bool axisymmetric,
        bool periodic = false
    )
    {
        var runs = new Run[count];
        Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, index =>
        {
            string path = Path.Combine(trial.Folder, $"case-{first + index}.toml");
            File.WriteAllText(
                path,
                new ViolentCase(new Random(first + index), dimension, axisymmetric, periodic).Text()
            );
            runs[index] = trial.Attempt(new Case(path, []), TimeSpan.FromMinutes(15), threads: 1);
            File.WriteAllText(
                path + ".verdict",
                $"{runs[index].Process.Seconds:0.0} s, {runs[index].Process.LastWords}\n"
            );
        });
        Run[] sound = Array.FindAll(runs, run => run.Process.ExitCode is 0 or 3 && run.IsFinite);
        foreach ((int index, Run run) in runs.Index().Where(one => one.Item.Process.ExitCode != 0))
        {
            trial.Notes.Add($"case {first + index}: {(sound.Contains(run) ? run.Reason : run.Process.LastWords)}");
        }

        trial.AtLeast(
            "share that reach their end",
            (double)sound.Count(run => run.Process.ExitCode == 0) / count,
            0.97
        );
        trial.AtMost("crashed, hung or gave NaN", count - sound.Length, 0);
        trial.AtMost("imbalance of volume", sound.Select(run => run.VolumeImbalance).DefaultIfEmpty().Max(), 1e-9);
        trial.AtMost(
            "largest gain of energy in a step with an event, where nothing drives the flow",
            sound.Where(run => !run.IsDriven).SelectMany(GainsAtEvents).DefaultIfEmpty().Max(),
            WoundShare
        );
        trial.Report("events", sound.Sum(run => run.Events.Length));
        trial.Report("longest run, in seconds", runs.Max(run => run.Process.Seconds));
    }

    /// <summary>As shares of the energy.</summary>
    private static IEnumerable<double> GainsAtEvents(Run run)
    {
        Curve energy = run["kinetic_energy"].With(run["surface_energy"], (kinetic, surface) => kinetic + surface);
        return run
            .Events.Select(one => Array.IndexOf(energy.Times, one.Time))
            .Where(row => row > 0)
            .Select(row => energy.Values[row] / energy.Values[row - 1] - 1);
    }
}
