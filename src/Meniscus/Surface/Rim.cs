namespace Meniscus.Surface;

/// <summary>Where the interface ends, on a wall or on the axis.</summary>
internal static class Rim
{
    /// <summary>
    /// The end points in 2D and the boundary edges in 3D, each as element × dimension + the local index of the
    /// vertex opposite to it. The array is shared: do not change it.
    /// </summary>
    public static int[] Facets(SurfaceMesh surface) => Connectivity.Of(surface).RimFacets;
}
