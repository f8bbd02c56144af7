using System.Runtime.CompilerServices;

namespace Meniscus;

/// <summary>A point or a vector. In two dimensions <see cref="Z"/> is zero.</summary>
public readonly record struct Vec(double X, double Y, double Z = 0)
{
    /// <summary>The component along axis 0, 1 or 2.</summary>
    public double this[int axis]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get =>
            axis == 0 ? X
            : axis == 1 ? Y
            : Z;
    }

    public double Length => Math.Sqrt(LengthSquared);

    internal double LengthSquared => X * X + Y * Y + Z * Z;

    /// <summary>This vector at length one; zero stays zero.</summary>
    internal Vec Unit => LengthSquared > 0 ? this / Length : this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec operator +(Vec a, Vec b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec operator -(Vec a, Vec b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec operator -(Vec a) => new(-a.X, -a.Y, -a.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec operator *(double s, Vec a) => new(s * a.X, s * a.Y, s * a.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec operator /(Vec a, double s) => 1 / s * a;

    public override string ToString() => FormattableString.Invariant($"({X}, {Y}, {Z})");

    /// <summary>The point for a message, with as many coordinates as the problem has.</summary>
    internal string Describe(int dimension) =>
        dimension == 2
            ? FormattableString.Invariant($"({X:G5}, {Y:G5})")
            : FormattableString.Invariant($"({X:G5}, {Y:G5}, {Z:G5})");

    internal static Vec Axis(int axis) => new(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0);

    /// <summary>This vector with one component replaced.</summary>
    internal Vec With(int axis, double value) =>
        new(axis == 0 ? value : X, axis == 1 ? value : Y, axis == 2 ? value : Z);

    internal static Vec Min(Vec a, Vec b) => new(Math.Min(a.X, b.X), Math.Min(a.Y, b.Y), Math.Min(a.Z, b.Z));

    internal static Vec Max(Vec a, Vec b) => new(Math.Max(a.X, b.X), Math.Max(a.Y, b.Y), Math.Max(a.Z, b.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Dot(Vec b) => X * b.X + Y * b.Y + Z * b.Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Vec Cross(Vec b) => new(Y * b.Z - Z * b.Y, Z * b.X - X * b.Z, X * b.Y - Y * b.X);
}
