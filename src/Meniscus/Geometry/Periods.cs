using System.Runtime.CompilerServices;

namespace Meniscus.Geometry;

/// <summary>
/// The axes along which a box repeats. A point then stands for all its images, and the offset between two points is
/// the shortest between any of them. Cells and edges span well under half a period, so theirs is the true one.
/// </summary>
internal sealed record Periods
{
    private readonly Vec inverse;

    /// <param name="repeats">For each axis.</param>
    public Periods(Bounds box, Func<int, bool> repeats)
    {
        Box = box;
        Axes = [.. Enumerable.Range(0, 3).Where(repeats)];
        IsNone = Axes.Length == 0;
        foreach (int axis in Axes)
        {
            double length = box.Max[axis] - box.Min[axis];
            Lengths += length * Vec.Axis(axis);
            inverse += Vec.Axis(axis) / length;
        }
    }

    public static Periods None { get; } = new(default, _ => false);

    public bool IsNone { get; }

    public Bounds Box { get; }

    public int[] Axes { get; }

    /// <summary>Zero along an axis that does not repeat.</summary>
    public Vec Lengths { get; }

    public bool Has(int axis) => Lengths[axis] != 0;

    public bool Equals(Periods? other) => other is not null && Box == other.Box && Lengths == other.Lengths;

    public override int GetHashCode() => Lengths.GetHashCode();

    /// <summary>The whole periods in an offset.</summary>
    public Vec Whole(Vec offset) =>
        new(
            Math.Round(offset.X * inverse.X) * Lengths.X,
            Math.Round(offset.Y * inverse.Y) * Lengths.Y,
            Math.Round(offset.Z * inverse.Z) * Lengths.Z
        );

    /// <summary>The image of a point that is nearest to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec Near(Vec point, Vec anchor) => IsNone ? point : point - Whole(point - anchor);

    /// <summary>Replaces some points by their images nearest to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vec> Near(Span<Vec> points, Vec anchor)
    {
        for (int k = 0; !IsNone && k < points.Length; k++)
        {
            points[k] -= Whole(points[k] - anchor);
        }

        return points;
    }

    /// <summary>The shortest offset from one point to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec Between(Vec from, Vec to) => Near(to, from) - from;

    /// <summary>The image of a point in the box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec Inside(Vec point) => IsNone ? point : Near(point, Box.Middle);

    /// <summary>The image of a box whose middle is nearest to that of another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Bounds Near(in Bounds box, in Bounds anchor) => IsNone ? box : box.Moved(-Whole(box.Middle - anchor.Middle));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DistanceSquared(in Bounds box, Vec point) =>
        box.DistanceSquared(IsNone ? point : Near(point, box.Middle));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Meet(in Bounds first, in Bounds second, double margin) =>
        IsNone ? first.Meets(second, margin) : first.Meets(Near(second, first), margin);

    /// <summary>A vector without its parts along the periodic axes.</summary>
    public Vec Across(Vec vector) => new(Has(0) ? 0 : vector.X, Has(1) ? 0 : vector.Y, Has(2) ? 0 : vector.Z);

    /// <summary>The shifts to the box itself and to all its neighbours.</summary>
    public IEnumerable<Vec> Shifts() =>
        Axes.Aggregate<int, IEnumerable<Vec>>([default], (shifts, axis) =>
            shifts.SelectMany(_ => (int[])[0, -1, 1], (shift, k) => shift + k * Period(axis))
        );

    public Vec Period(int axis) => Lengths[axis] * Vec.Axis(axis);
}
