using Meniscus.Geometry;

namespace Meniscus.Surface.Shapes;

/// <summary>All points within a radius of a segment.</summary>
internal sealed class CapsuleShape(int dimension, CapsuleDrop drop) : Shape(dimension, BoundsOf(dimension, drop))
{
    // Vertices around the cylinder, and rings on each end.
    private const int Around = 16;
    private const int EndRings = Around / 4;

    // No mesh could resolve a longer capsule, and its outline must not use up the memory before that is reported.
    private const int MostRings = 4000;

    private Vec Axis => drop.From == drop.To ? Vec.Axis(0) : (drop.To - drop.From).Unit;

    /// <summary>The capsule without the ends of its segment that are too far away to matter in the domain.</summary>
    public static CapsuleShape In(Domain domain, CapsuleDrop drop)
    {
        Vec nearest = drop.Foot(0.5 * (domain.Min + domain.Max));
        double reach = (domain.Max - domain.Min).Length + drop.Radius;
        Vec Near(Vec end) => (end - nearest).Length > reach ? nearest + reach * (end - nearest).Unit : end;
        return new CapsuleShape(domain.Dimension, drop with { From = Near(drop.From), To = Near(drop.To) });
    }

    /// <summary>
    /// The level of the endless thread that a capsule is if its segment runs a whole period along an axis.
    /// </summary>
    public static Formula? Thread(Periods periods, CapsuleDrop drop)
    {
        Vec along = drop.To - drop.From;
        foreach (int axis in periods.Axes)
        {
            if (along.With(axis, 0) == default && along.Length >= periods.Lengths[axis] - periods.Box.Rounding)
            {
                return Formula.FromFunction(
                    (point, _) => periods.Between(drop.From, point).With(axis, 0).Length - drop.Radius
                );
            }
        }

        return null;
    }

    public override (double Level, Vec Gradient) At(Vec point)
    {
        Vec offset = point - drop.Foot(point);
        return (offset.Length - drop.Radius, offset.Unit);
    }

    public override SurfaceMesh Outline(double spacing)
    {
        List<(Vec Centre, double Radius)> rings = Rings();
        return Dimension == 2 ? Stadium(rings) : Revolved(rings);
    }

    public override double Length(SurfaceMesh inside) => drop.Radius;

    private static Bounds BoundsOf(int dimension, CapsuleDrop drop)
    {
        Vec margin = drop.Radius * new Vec(1, 1, dimension - 2);
        return new Bounds(Vec.Min(drop.From, drop.To) - margin, Vec.Max(drop.From, drop.To) + margin);
    }

    /// <summary>Circles about the axis, from one tip to the other, without the tips.</summary>
    private List<(Vec Centre, double Radius)> Rings()
    {
        double step = 2 * Math.PI * drop.Radius / Around;
        int steps = (int)Math.Min(Math.Round((drop.To - drop.From).Length / step), MostRings);
        List<(Vec, double)> rings = [];
        for (int k = 1; k < 2 * EndRings; k++)
        {
            (double sine, double cosine) = double.SinCosPi(0.5 * k / EndRings);
            rings.Add(((k <= EndRings ? drop.From : drop.To) - drop.Radius * cosine * Axis, drop.Radius * sine));
            for (int along = 1; k == EndRings && along <= steps; along++)
            {
                rings.Add((drop.From + (double)along / steps * (drop.To - drop.From), drop.Radius));
            }
        }

        return rings;
    }

    private SurfaceMesh Stadium(List<(Vec Centre, double Radius)> rings)
    {
        var right = new Vec(Axis.Y, -Axis.X);
        Vec[] points =
        [
            drop.From - drop.Radius * Axis,
            .. rings.Select(ring => ring.Centre + ring.Radius * right),
            drop.To + drop.Radius * Axis,
            .. rings.Select(ring => ring.Centre - ring.Radius * right).Reverse(),
        ];
        return Mesh(points, [.. Enumerable.Range(1, 2 * points.Length).Select(k => k / 2 % points.Length)]);
    }

    private SurfaceMesh Revolved(List<(Vec Centre, double Radius)> rings)
    {
        Vec first = Axis.Cross(Vec.Axis(Enumerable.Range(0, 3).MinBy(axis => Math.Abs(Axis[axis])))).Unit;
        Vec second = Axis.Cross(first);
        List<Vec> points = [drop.From - drop.Radius * Axis, drop.To + drop.Radius * Axis];
        List<int> elements = [];
        int Vertex(int ring, int k) => 2 + ring * Around + k % Around;
        for (int ring = 0; ring < rings.Count; ring++)
        {
            for (int k = 0; k < Around; k++)
            {
                // Each ring is turned half a step from the last, which makes the triangles near equilateral.
                (double sine, double cosine) = double.SinCosPi((2.0 * k + ring) / Around);
                points.Add(rings[ring].Centre + rings[ring].Radius * (cosine * first + sine * second));
                elements.AddRange([Vertex(ring, k + 1), Vertex(ring, k), ring == 0 ? 0 : Vertex(ring - 1, k + 1)]);
                elements.AddRange([
                    Vertex(ring, k),
                    Vertex(ring, k + 1),
                    ring == rings.Count - 1 ? 1 : Vertex(ring + 1, k),
                ]);
            }
        }

        return Mesh([.. points], [.. elements]);
    }
}
