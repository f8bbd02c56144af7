using Meniscus.Input;
using Meniscus.Results;
using Meniscus.Runs;
using Meniscus.Stepping;

namespace Meniscus.Cli;

internal enum ExitStatus
{
    Finished = 0,
    BadInput = 2,
    Stopped = 3,
    Interrupted = 130,
}

/// <summary>What each command does, and what it prints.</summary>
internal sealed class Commands(Arguments arguments, Func<Terminal> console, CancellationToken cancellation)
{
    private const int MostThreads = 1024;
    private CaseFile? caseFile;

    private Terminal Terminal => console();

    private bool Quiet => arguments.Has(Option.Quiet);

    private string CaseName => Path.GetFileNameWithoutExtension(arguments.Operand!);

    /// <param name="console">Gives the terminal, which may take a moment the first time.</param>
    public static ExitStatus Execute(string[] words, Func<Terminal> console, CancellationToken cancellation)
    {
        Commands? commands = null;
        try
        {
            if (Information(words) is { } text)
            {
                console().Say(text);
                return ExitStatus.Finished;
            }

            commands = new Commands(new Arguments(Usage.Of(words[0]), words[1..]), console, cancellation);
            return commands.Dispatch();
        }
        catch (CaseException error)
        {
            console()
                .Complain(
                    "meniscus: "
                        + (error.Key != "" && commands?.caseFile is { } file ? file.Explain(error) : error.Message)
                );
            return ExitStatus.BadInput;
        }
        catch (OperationCanceledException)
        {
            console().Complain("meniscus: Interrupted.");
            return ExitStatus.Interrupted;
        }
        catch (Exception error)
        {
            console().Complain("meniscus: " + Text.Explanation(error));
            return ExitStatus.Stopped;
        }
    }

    /// <summary>The help or the version, if that is what the words ask for.</summary>
    private static string? Information(string[] words) =>
        words switch
        {
            [] or ["help"] or ["--help" or "-h", ..] => Usage.Overview,
            ["--version" or "version"] => "meniscus " + RunSummary.ProgramVersion,
            _ when Array.Exists(words, word => word is "--help" or "-h") => Usage.Of(words[0]).Help,
            _ => null,
        };

    private static ExitStatus ExitFor(RunStatus status) =>
        status == RunStatus.Finished ? ExitStatus.Finished
        : status == RunStatus.Interrupted ? ExitStatus.Interrupted
        : ExitStatus.Stopped;

    private ExitStatus Dispatch() =>
        arguments.Usage.Name switch
        {
            "run" => Run(),
            "check" => Check(),
            "new" => New(),
            "sweep" => RunSweep(),
            "converge" => Converge(),
            _ => Finish(Usage.Of(arguments.Operand!).Help),
        };

    private ExitStatus Run()
    {
        RunOptions options = Options(".out");
        using var run = new CaseRun(Load(), options, new Progress(Terminal, Quiet));
        RunSummary summary = run.Execute(cancellation);
        if (summary.Status != RunStatus.Finished)
        {
            Terminal.Complain("meniscus: " + summary.Reason);
        }

        return Finish(
            Text.Capital(RunSummary.VerdictOf(summary.Status, summary.Warnings.Count))
                + $" at t = {Text.Rounded(summary.Last.Time)} after {Text.Count(summary.Steps, "step")}"
                + $" in {Text.Duration(summary.WallSeconds)} ({Text.Count(summary.Last.Unknowns, "unknown")}, "
                + $"{Text.Bytes(summary.PeakMemoryBytes)}).\n"
                + (summary is { Status: RunStatus.Finished, IsSteady: not null } ? summary.Reason + "\n" : "")
                + Terminal.Table(
                    summary
                        .Figures.FindAll(figure => figure.Leads)
                        .ConvertAll<string[]>(figure =>
                            [
                                figure.Label,
                                figure.Shown,
                                figure.Time is { } time ? "at t = " + Text.Rounded(time, 4) : "",
                            ]
                        )
                )
                + Whereabouts(options),
            summary.Status
        );
    }

    private ExitStatus Check()
    {
        SimulationCase problem = Load();
        Resolution resolution = Interruptibly(() => Resolution.Of(problem));
        CaseValidation.Warnings(problem).ForEach(warning => Terminal.Complain("warning: " + warning));
        string steps = resolution.Step is { } step
            ? Text.Rounded(Math.Ceiling(problem.Time.End / step * (1 - 1e-12)), 6)
            : "chosen as the run goes";
        return Finish(
            $"{arguments.Operand} is valid: {Text.Kind(problem)}.\n\nSettings\n"
                + Terminal.Table(
                    ResolvedSetting
                        .Of(problem, resolution)
                        .ConvertAll<string[]>(setting => [setting.Key, setting.Shown])
                )
                + "\n\nScales and dimensionless numbers\n"
                + Terminal.Table(
                    Dimensionless
                        .Of(problem)
                        .ConvertAll<string[]>(number =>
                            [number.Name, Text.Rounded(number.Value, 4), $"{number.Symbol} = {number.Definition}"]
                        )
                )
                + "\n\nExpected size\n"
                + Terminal.Table([
                    ["unknowns", "about " + Text.Rounded(resolution.EstimatedUnknowns, 2) + " at the start"],
                    [
                        "memory",
                        $"about {Text.Bytes(resolution.EstimatedBytes)}, "
                            + $"and at most {Text.Bytes(resolution.MostBytes)} if the flow asks for a finer mesh",
                    ],
                    ["steps", steps],
                ])
                + (FollowValidation.Advice(problem) is string advice ? "\n\n" + advice : "")
        );
    }

    private ExitStatus New()
    {
        if (arguments.Operand is null)
        {
            return arguments.Has(Option.Out)
                ? throw arguments.Fault("--out needs an example to write.")
                : Finish(
                    "Examples\n"
                        + Terminal.Table(
                            Examples.List().ConvertAll<string[]>(example => [example.Name, example.Description])
                        )
                        + "\n\nTo write one to this folder: meniscus new NAME"
                );
        }

        try
        {
            List<string> paths = Examples.Write(arguments.Operand, arguments.Text(Option.Out) ?? "");
            return Finish(
                $"Wrote {string.Join(" and ", paths)}. Edit it, or go straight to:\n  meniscus run {paths[0]}"
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new CaseException(
                "",
                $"Cannot write the example: {error.Message.TrimEnd('.')}. Choose another folder with --out DIR."
            );
        }
    }

    private ExitStatus RunSweep()
    {
        if (!arguments.Has(Option.Vary))
        {
            throw arguments.Fault("sweep needs --vary key=a,b,c, as in --vary physics.surface_tension=10,20,40.");
        }

        using Study study = Sweep.Plan(
            arguments.All(Option.Vary),
            values =>
                Interruptibly(() => CaseFile.Load(arguments.Operand!, [.. arguments.All(Option.Set), .. values])).Case,
            Options("-sweep.out")
        );
        Sweep.Execute(study, new StudyProgress(Terminal, Quiet, study.Outcomes.Length), cancellation);
        List<Figure> figures = study.Figures.FindAll(figure => figure.Leads && figure.Name != Headline.VolumeError);
        return Finish(
            Terminal.Table([
                [.. study.Keys, "status", .. figures.Select(figure => figure.Label)],
                .. study.Outcomes.Select(outcome =>
                    (string[])
                        [
                            .. outcome.Member.Values,
                            outcome.Verdict,
                            .. figures.Select(figure => Text.Rounded(outcome.Figure(figure.Name))),
                        ]
                ),
            ]) + Whereabouts(study.Options),
            study.Status
        );
    }

    private ExitStatus Converge()
    {
        int levels = arguments.Number(Option.Levels, 2, Convergence.MostLevels) ?? Convergence.DefaultLevels;
        using Study study = Convergence.Plan(Load(), levels, Options("-converge.out"));
        List<ConvergedFigure> figures = Convergence.Execute(
            study,
            new StudyProgress(Terminal, Quiet, levels),
            cancellation
        );
        string table = Terminal.Table(figures.ConvertAll<string[]>(row => [row.Figure.Label, row.Shown, row.Trend]));
        return Finish(
            (figures.Count == 0 ? Convergence.NoEstimate : table + "\n" + Convergence.Caveat(figures))
                + Whereabouts(study.Options),
            study.Status
        );
    }

    private static string Whereabouts(RunOptions options) =>
        Path.Combine(options.Folder, ResultFolder.ReportFile) is var report && File.Exists(report)
            ? $"\nOpen {report} in a browser; the data are beside it."
            : $"\nThe results are in {options.Folder}.";

    private ExitStatus Finish(string text, RunStatus status = RunStatus.Finished)
    {
        if (!Quiet)
        {
            Terminal.Say(text);
        }

        return ExitFor(status);
    }

    private SimulationCase Load()
    {
        string path = arguments.Operand!;
        if (!Path.Exists(path) && Examples.List().Exists(example => example.Name == CaseName))
        {
            throw new CaseException(
                "",
                $"{path}: there is no such file, but there is an example of that name. To write it here: "
                    + $"meniscus new {CaseName}"
            );
        }

        caseFile = Interruptibly(() => CaseFile.Load(path, arguments.All(Option.Set)));
        return caseFile.Case;
    }

    /// <summary>Work that writes nothing has nothing to save, so an interruption abandons it wherever it is.</summary>
    private T Interruptibly<T>(Func<T> work) =>
        Task
            .Factory.StartNew(work, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default)
            .WaitAsync(cancellation)
            .GetAwaiter()
            .GetResult();

    /// <param name="suffix">Follows the case's name in the name of the default folder.</param>
    private RunOptions Options(string suffix) =>
        new(
            CaseName,
            arguments.Text(Option.Out) ?? CaseName + suffix,
            !arguments.Has(Option.Resume)
                ? arguments.Has(Option.Overwrite)
                    ? EarlierResults.Overwrite
                    : EarlierResults.Refuse
                : arguments.Has(Option.Overwrite)
                    ? throw arguments.Fault(
                        "--resume keeps the earlier results and --overwrite replaces them. Give one of the two."
                    )
                    : EarlierResults.Resume,
            arguments.Number(Option.Threads, 1, MostThreads)
        );
}
