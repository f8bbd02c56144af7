namespace Meniscus.Benchmarks;

/// <summary>A Gerris run of case 1, which writes the bubble's volume, moment and momentum at every step.</summary>
internal sealed record Gerris(double Seconds, Curve Height, Curve RiseVelocity)
{
    public static Gerris Run(string simulation, string folder)
    {
        File.WriteAllText(Path.Combine(Trial.Emptied(folder), "case.gfs"), simulation);
        double seconds = Tool.Run("gerris2D", ["case.gfs"], folder).Succeeded().Seconds;

        // A line ends in "time: T sum: S".
        Curve Sum(string name) => Curve.Read(Path.Combine(folder, name), ^3, ^1);
        Curve Mean(string name) => Sum(name).With(Sum("volume"), (sum, volume) => sum / volume);
        return new Gerris(seconds, Mean("moment"), Mean("momentum"));
    }
}
