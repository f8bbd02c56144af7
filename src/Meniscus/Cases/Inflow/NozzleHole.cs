using Meniscus.Cases;

namespace Meniscus;

/// <summary>
/// A nozzle as it lies in its wall. A slot that a free-slip side or the axis cuts is centred on that side here, and
/// reaches as far as the stated one.
/// </summary>
/// <param name="Key">Such as <c>nozzle.1</c>.</param>
/// <param name="Patch">Its wall's index in <see cref="Domain.BoundaryNames"/>.</param>
/// <param name="Center">Exactly in the wall's plane.</param>
/// <param name="Inward">The wall's unit normal, into the domain.</param>
internal sealed record NozzleHole(string Key, int Patch, Vec Center, double Radius, Vec Inward)
{
    /// <summary>Points within this share of the radius from the wall's plane lie in it.</summary>
    public const double InPlane = 1e-4;

    /// <summary>The volume per time through the part inside the domain; around an axis, of the whole turn.</summary>
    public required Formula FlowRate { get; init; }

    /// <summary>The parabolic profile that carries that rate; zero outside the hole.</summary>
    public required VectorField Velocity { get; init; }

    /// <summary>The flat part of the wall that it lies in.</summary>
    public required BoundaryPatch Wall { get; init; }

    /// <summary>The distance from the middle of the hole, along the wall.</summary>
    public double Distance(Vec point) => (point - Center - (point - Center).Dot(Inward) * Inward).Length;

    /// <summary>The speed at a point of the hole, over that in its middle.</summary>
    public double Profile(Vec point) => Parabola(Distance(point), Radius);

    public static double Parabola(double distance, double radius) => Math.Max(0, 1 - Math.Pow(distance / radius, 2));

    /// <summary>Whether a point lies in the hole, widened by a margin.</summary>
    public bool Holds(Vec point, double margin = 0) =>
        Math.Abs((point - Center).Dot(Inward)) <= InPlane * Radius && Distance(point) <= Radius + margin;

    /// <summary>The nearest point of the rim.</summary>
    public Vec OnRim(Vec point) => Center + Radius * (point - Center - (point - Center).Dot(Inward) * Inward).Unit;

    /// <summary>Points all over the part of the hole that is inside the domain, clear of its rim.</summary>
    public IEnumerable<Vec> Samples()
    {
        const int Count = 24;
        const double GoldenAngle = 2.399963;
        Vec[] corners = Wall.Corners(0);
        Vec first = (corners[1] - corners[0]).Unit;
        Vec second = Inward.Cross(first);
        for (int k = 0; k < Count; k++)
        {
            double share = (k + 0.5) / Count;
            Vec offset =
                Wall.Dimension == 2
                    ? (2 * share - 1) * first
                    : Math.Sqrt(share) * (Math.Cos(k * GoldenAngle) * first + Math.Sin(k * GoldenAngle) * second);
            yield return Wall.Surface.Nearest(Center + Radius * offset, out _);
        }
    }
}
