using System.Text.Json.Nodes;

namespace Meniscus.Benchmarks;

/// <summary>One call of <c>meniscus run</c>, seen as a user sees it: through its exit status and its files.</summary>
internal sealed class Run(Tool process, string folder)
{
    public Tool Process => process;

    public JsonNode Summary => field ??= JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "summary.json")))!;

    public string Reason => (string?)Summary["reason"] ?? "";

    public string[] Warnings => [.. Summary["warnings"]!.AsArray().Select(warning => (string)warning!)];

    public double PeakMegabytes => (double)Summary["peak_memory_bytes"]! / 1e6;

    public int Steps => Series["time"].Length - 1;

    /// <summary>The vertical coordinate of the inner fluid's centre.</summary>
    public Curve Height => this["center_" + Up];

    public Curve RiseVelocity => this["velocity_" + Up];

    public Curve Top => this["max_" + Up];

    /// <summary>The interface's vertical extent.</summary>
    public Curve Extent => Top.With(this["min_" + Up], (top, bottom) => top - bottom);

    /// <summary>The largest relative change of any drop's volume.</summary>
    public double VolumeDrift =>
        Enumerable.Range(1, (int)Drops["drop"].Max()).Max(drop => OfDrop(drop, "volume").Drift);

    /// <summary>
    /// The largest imbalance of what is there and has left against what was there and has entered, as a share.
    /// </summary>
    public double VolumeImbalance
    {
        get
        {
            double[] volume = Series["volume"];
            double Given(int row) => volume[0] + Series["volume_in"][row];

            return Enumerable
                .Range(0, volume.Length)
                .Max(row => Math.Abs((volume[row] + Series["volume_out"][row]) / Given(row) - 1));
        }
    }

    /// <summary>The rows of events.csv, if there is one.</summary>
    public (double Time, string Kind, double Volume)[] Events =>
        File.Exists(Path.Combine(folder, "events.csv"))
            ?
            [
                .. File.ReadLines(Path.Combine(folder, "events.csv"))
                    .Skip(1)
                    .Select(line => line.Split(','))
                    .Select(row => (Curve.Number(row[0]), row[1], Curve.Number(row[4]))),
            ]
            : [];

    /// <summary>Whether gravity or a boundary does work on the flow.</summary>
    public bool IsDriven =>
        Summary["settings"]!
            .AsObject()
            .Any(setting =>
                setting.Key.EndsWith(".value", StringComparison.Ordinal)
                || (setting.Key == "physics.gravity" && setting.Value!.AsArray().Any(part => part!.ToString() != "0"))
            );

    public bool IsFinite => Series.Values.Concat(Drops.Values).All(column => Array.TrueForAll(column, double.IsFinite));

    private string Up => Series.ContainsKey("center_z") ? "z" : "y";

    private Dictionary<string, double[]> Series => field ??= Columns("series.csv");

    private Dictionary<string, double[]> Drops => field ??= Columns("drops.csv");

    public Curve this[string column] => new(Series["time"], Series[column]);

    /// <summary>The size of the inner fluid's mean velocity.</summary>
    public Curve Speed =>
        Series
            .Keys.Where(column => column.StartsWith("velocity_", StringComparison.Ordinal))
            .Select(column => this[column])
            .Aggregate(Height.With(Height, (_, _) => 0), (sum, part) => sum.With(part, double.Hypot));

    public Curve OfDrop(int drop, string column)
    {
        double[] Pick(string name) => [.. Drops[name].Where((_, row) => Drops["drop"][row] == drop)];
        return new Curve(Pick("time"), Pick(column));
    }

    private Dictionary<string, double[]> Columns(string file)
    {
        string[][] rows = [.. File.ReadLines(Path.Combine(folder, file)).Select(line => line.Split(','))];
        return rows[0]
            .Index()
            .ToDictionary(
                column => column.Item,
                column => Array.ConvertAll(rows[1..], row => Curve.Number(row[column.Index]))
            );
    }
}
