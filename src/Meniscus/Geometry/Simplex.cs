using System.Runtime.CompilerServices;

namespace Meniscus.Geometry;

/// <summary>Measures of simplices: the few formulas that differ between two and three dimensions.</summary>
internal static class Simplex
{
    /// <summary>
    /// The normal of a segment (two corners) or a triangle (three), as long as the facet is large.
    /// It points out of a body whose boundary runs anticlockwise, seen from outside in 3D.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec ScaledNormal(ReadOnlySpan<Vec> corners)
    {
        Vec edge = corners[1] - corners[0];
        return corners.Length == 2 ? new Vec(edge.Y, -edge.X) : 0.5 * edge.Cross(corners[2] - corners[0]);
    }

    /// <summary>The signed volume of a triangle (three corners) or a tetrahedron (four).</summary>
    public static double SignedVolume(ReadOnlySpan<Vec> corners) =>
        ScaledNormal(corners[1..]).Dot(corners[1] - corners[0]) / (corners.Length - 1);

    public static Vec Centroid(ReadOnlySpan<Vec> corners)
    {
        Vec sum = default;
        foreach (Vec corner in corners)
        {
            sum += corner;
        }

        return sum / corners.Length;
    }

    /// <summary>The point with the given barycentric coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vec Point(ReadOnlySpan<Vec> corners, ReadOnlySpan<double> barycentric)
    {
        Vec sum = default;
        for (int i = 0; i < corners.Length; i++)
        {
            sum += barycentric[i] * corners[i];
        }

        return sum;
    }

    /// <summary>The leg h of the right-angled isosceles simplex of this volume, h^d / d!.</summary>
    public static double Size(double volume, int dimension) =>
        dimension == 2 ? Math.Sqrt(2 * volume) : Math.Cbrt(6 * volume);
}
