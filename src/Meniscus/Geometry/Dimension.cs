namespace Meniscus.Geometry;

/// <summary>The dimension as a type argument, so that a hot kernel is compiled once for each.</summary>
internal interface IDimension
{
    static abstract int D { get; }
}

internal readonly struct Plane : IDimension
{
    public static int D => 2;
}

internal readonly struct Space : IDimension
{
    public static int D => 3;
}
