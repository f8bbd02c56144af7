namespace Meniscus.Algebra;

internal static class Tuning
{
    public static double Get(string name, double fallback) =>
        Environment.GetEnvironmentVariable("T_" + name) is string text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : fallback;
}
