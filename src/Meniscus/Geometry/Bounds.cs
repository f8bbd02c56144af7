using System.Runtime.CompilerServices;

namespace Meniscus.Geometry;

/// <summary>A box along the axes.</summary>
internal readonly record struct Bounds(Vec Min, Vec Max)
{
    public double Diagonal => (Max - Min).Length;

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
    public Bounds With(in Bounds b) => new(
        new Vec(double.MinNative(Min.X, b.Min.X), double.MinNative(Min.Y, b.Min.Y), double.MinNative(Min.Z, b.Min.Z)),
        new Vec(double.MaxNative(Max.X, b.Max.X), double.MaxNative(Max.Y, b.Max.Y), double.MaxNative(Max.Z, b.Max.Z)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Meets(in Bounds b, double margin) =>
        (Min.X <= b.Max.X + margin) & (b.Min.X <= Max.X + margin)
        & (Min.Y <= b.Max.Y + margin) & (b.Min.Y <= Max.Y + margin)
        & (Min.Z <= b.Max.Z + margin) & (b.Min.Z <= Max.Z + margin);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DistanceSquared(Vec p)
    {
        double x = double.MaxNative(double.MaxNative(Min.X - p.X, p.X - Max.X), 0);
        double y = double.MaxNative(double.MaxNative(Min.Y - p.Y, p.Y - Max.Y), 0);
        double z = double.MaxNative(double.MaxNative(Min.Z - p.Z, p.Z - Max.Z), 0);
        return x * x + y * y + z * z;
    }

    /// <summary>The least product of a point of the box with <paramref name="v"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LeastDot(Vec v) =>
        double.MinNative(Min.X * v.X, Max.X * v.X) + double.MinNative(Min.Y * v.Y, Max.Y * v.Y) + double.MinNative(Min.Z * v.Z, Max.Z * v.Z);
}
