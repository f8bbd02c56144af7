using Meniscus.Geometry;

namespace Meniscus.Surface.Shapes;

/// <summary>All that lies below the graph of a formula, or above it.</summary>
internal sealed class LayerShape(Domain domain, LayerDrop layer, int drop)
    : Shape(domain.Dimension, new Bounds(domain.Min, domain.Max))
{
    private const int LeastInPeriod = 8;

    private int Up => Dimension - 1;

    public override (double Level, Vec Gradient) At(Vec point)
    {
        Vec gradient = Vec.Axis(Up);
        for (int axis = 0; axis < Up; axis++)
        {
            Vec step = 1e-6 * (domain.Max[axis] - domain.Min[axis]) * Vec.Axis(axis);
            Vec ahead = Within(point + step);
            Vec behind = Within(point - step);
            gradient -=
                (ahead == behind ? 0 : (Height(ahead) - Height(behind)) / domain.Periods.Between(behind, ahead)[axis])
                * Vec.Axis(axis);
        }

        double level = point[Up] - Height(Within(point));
        return layer.IsAbove ? (-level, -gradient) : (level, gradient);
    }

    public override SurfaceMesh Outline(double spacing)
    {
        // However coarse the wanted mesh, the formula is sampled finely enough to show a dozen waves.
        Vec size = domain.Max - domain.Min;
        spacing = Math.Min(spacing, Dimension == 2 ? size.X / 256 : Math.Max(size.X, size.Y) / 46);
        int Count(int axis) =>
            Math.Max((int)Math.Ceiling(size[axis] / spacing) + 1, domain.Periods.Has(axis) ? LeastInPeriod : 1);
        int columns = Count(0);
        int rows = Dimension == 2 ? 0 : Count(1);
        var points = new Vec[(columns + 1) * (rows + 1)];
        List<int> elements = [];
        for (int v = 0; v < points.Length; v++)
        {
            (int row, int column) = Math.DivRem(v, columns + 1);
            Vec ground = Within(domain.Min + new Vec(size.X * column / columns, size.Y * row / Math.Max(rows, 1)));
            points[v] = ground + Height(ground) * Vec.Axis(Up);
            if (column > 0 && (Dimension == 2 || row > 0))
            {
                int below = v - columns - 1;
                elements.AddRange(Dimension == 2 ? [v, v - 1] : [v, v - 1, below - 1, v, below - 1, below]);
            }
        }

        if (layer.IsAbove)
        {
            elements.Reverse();
        }

        // The last column and row of a periodic layer are its first.
        int Twin(int v) =>
            (domain.Periods.Has(0) ? v % (columns + 1) % columns : v % (columns + 1))
            + (columns + 1) * (domain.Periods.Has(1) ? v / (columns + 1) % rows : v / (columns + 1));
        return Mesh(points, [.. elements.Select(Twin)]) with { Periods = domain.Periods };
    }

    /// <summary>
    /// A quarter of the wavelength 2π rms(height) / rms(slope), and at most half the width or the depth of the domain.
    /// </summary>
    public override double Length(SurfaceMesh inside)
    {
        Bounds box = Bounds.Of(inside.Points);
        double ground = 0;
        double mean = 0;
        double square = 0;
        double slope = 0;
        Span<Vec> buffer = stackalloc Vec[3];
        for (int e = 0; e < inside.ElementCount; e++)
        {
            Vec centre = Simplex.Centroid(inside.Corners(e, buffer));
            double weight = Math.Abs(inside.ScaledNormal(e)[Up]);
            double rise = centre[Up] - box.Min[Up];
            ground += weight;
            mean += weight * rise;
            square += weight * rise * rise;
            slope += weight * (At(centre).Gradient - (layer.IsAbove ? -1 : 1) * Vec.Axis(Up)).LengthSquared;
        }

        Vec size = domain.Periods.Across(box.Max - box.Min) + domain.Periods.Lengths;
        double length = Math.Min(Math.Min(size.X, size[Up - 1]), domain.Max[Up] - domain.Min[Up]) / 2;
        double variance = square - mean * mean / ground;
        return slope > 1e-16 * ground && variance > 0
            ? Math.Min(length, Math.PI / 2 * Math.Sqrt(variance / slope))
            : length;
    }

    /// <summary>
    /// The horizontal part of a point, brought over the domain: the formula need have no value elsewhere.
    /// </summary>
    private Vec Within(Vec point)
    {
        point = Vec.Min(Vec.Max(domain.Periods.Inside(point), domain.Min), domain.Max);
        return new Vec(point.X, Dimension == 2 ? 0 : point.Y);
    }

    /// <summary>
    /// Far above and below the domain the graph is levelled, so that a pole of the formula costs nothing.
    /// </summary>
    private double Height(Vec ground)
    {
        double value = layer.Height.Evaluate(ground, 0);
        double depth = domain.Max[Up] - domain.Min[Up];
        return double.IsNaN(value)
            ? throw new CaseException(
                $"drop.{drop + 1}.{layer.Key}",
                $"The height of drop {drop + 1} is not a number at {ground.Describe(2)}. "
                    + "Give a formula that has a value over the whole domain."
            )
            : Math.Clamp(value, domain.Min[Up] - depth, domain.Max[Up] + depth);
    }
}
