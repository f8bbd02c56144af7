using System.Runtime.CompilerServices;

namespace Meniscus.Geometry;

/// <summary>A box along the axes.</summary>
internal readonly record struct Bounds(Vec Min, Vec Max)
{
    public double Diagonal => (Max - Min).Length;

    public Vec Middle => 0.5 * (Min + Max);

    /// <summary>The distance below which two points of this box are the same but for rounding.</summary>
    public double Rounding => 1e-12 * Diagonal + 1e-15 * (Min.Length + Max.Length);

    public static Bounds Of(ReadOnlySpan<Vec> points)
    {
        Bounds bounds = points.IsEmpty ? default : new(points[0], points[0]);
        foreach (Vec point in points)
        {
            bounds = bounds.With(new Bounds(point, point));
        }

        return bounds;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Bounds With(in Bounds b) =>
        new(
            new Vec(Fast.Min(Min.X, b.Min.X), Fast.Min(Min.Y, b.Min.Y), Fast.Min(Min.Z, b.Min.Z)),
            new Vec(Fast.Max(Max.X, b.Max.X), Fast.Max(Max.Y, b.Max.Y), Fast.Max(Max.Z, b.Max.Z))
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Meets(in Bounds b, double margin) =>
        (Min.X <= b.Max.X + margin)
        & (b.Min.X <= Max.X + margin)
        & (Min.Y <= b.Max.Y + margin)
        & (b.Min.Y <= Max.Y + margin)
        & (Min.Z <= b.Max.Z + margin)
        & (b.Min.Z <= Max.Z + margin);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DistanceSquared(Vec p)
    {
        double x = Fast.Max(Fast.Max(Min.X - p.X, p.X - Max.X), 0);
        double y = Fast.Max(Fast.Max(Min.Y - p.Y, p.Y - Max.Y), 0);
        double z = Fast.Max(Fast.Max(Min.Z - p.Z, p.Z - Max.Z), 0);
        return x * x + y * y + z * z;
    }

    /// <summary>The least product of a point of the box with <paramref name="v"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LeastDot(Vec v) =>
        Fast.Min(Min.X * v.X, Max.X * v.X) + Fast.Min(Min.Y * v.Y, Max.Y * v.Y) + Fast.Min(Min.Z * v.Z, Max.Z * v.Z);

    public Bounds Moved(Vec shift) => new(Min + shift, Max + shift);

    /// <summary>A point of an additive sequence with irrational strides, which fills the box evenly.</summary>
    public Vec Scattered(int index)
    {
        Vec size = Max - Min;
        return Min
            + new Vec(
                index * Math.Sqrt(2) % 1 * size.X,
                index * Math.Sqrt(3) % 1 * size.Y,
                index * Math.Sqrt(5) % 1 * size.Z
            );
    }
}
