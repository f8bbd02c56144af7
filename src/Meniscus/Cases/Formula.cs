namespace Meniscus;

/// <summary>A number, or a function of place and time. Safe to evaluate from several threads.</summary>
public sealed class Formula
{
    private readonly Func<Vec, double, double> function;

    internal Formula(Func<Vec, double, double> function, bool dependsOnPlace) =>
        (this.function, DependsOnPlace) = (function, dependsOnPlace);

    internal bool DependsOnPlace { get; }

    public static implicit operator Formula(double value) => new((_, _) => value, false);

    public double Evaluate(Vec point, double time) => function(point, time);
}
