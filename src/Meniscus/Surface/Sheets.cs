using System.Buffers;
using Meniscus.Geometry;

namespace Meniscus.Surface;

/// <summary>Searches the interface for sheets that face or cross one another.</summary>
internal readonly struct Sheets : IDisposable
{
    /// <summary>Two surfaces face each other if they are within 60° of parallel.</summary>
    public const double Opposed = 0.5;

    private readonly SurfaceMesh surface;
    private readonly Vec[] normals;
    private readonly FacetTree tree;
    private readonly Bounds[] places;
    private readonly Bounds[] directions;

    /// <param name="normals">At the vertices.</param>
    public Sheets(SurfaceMesh surface, Vec[] normals)
    {
        this.surface = surface;
        this.normals = normals;
        tree = Connectivity.Of(surface).Tree;
        places = ArrayPool<Bounds>.Shared.Rent(tree.NodeCount);
        directions = ArrayPool<Bounds>.Shared.Rent(tree.NodeCount);
        tree.Fit(surface.Points, places, surface.Periods);
        tree.Fit(normals, directions);
    }

    /// <summary>The pairs of elements that cross, in no fixed order.</summary>
    public List<(int First, int Second)> Crossing() =>
        Crossings.Pairs(surface.Dimension, surface.Points, surface.Elements, tree, places, surface.Periods);

    /// <summary>The nearest element within <paramref name="reach"/> that faces the vertex across a film.</summary>
    /// <param name="outerOnly">Whether the film must be of the outer fluid.</param>
    public (int Element, double Gap)? Facing(int vertex, double reach, bool outerOnly)
    {
        Vec point = surface.Points[vertex];
        Vec normal = normals[vertex];
        Span<Vec> buffer = stackalloc Vec[3];
        double least = reach * reach;
        int nearest = -1;
        for (int node = 0; node < tree.NodeCount; )
        {
            // Boxes of normals prune the vertex's own sheet near the root. The slack keeps ties whatever the order.
            if (
                surface.Periods.DistanceSquared(places[node], point) > 1.001 * least
                || directions[node].LeastDot(normal) > -Opposed
            )
            {
                node = tree.After[node];
                continue;
            }

            int element = tree.Facet[node++];
            if (element < 0)
            {
                continue;
            }

            Span<Vec> corners = surface.CornersNear(element, point, buffer);
            Vec across = Proximity.Nearest(point, corners) - point;
            double squared = across.LengthSquared;
            double ahead = outerOnly ? across.Dot(normal) : Math.Abs(across.Dot(normal));
            if (
                (squared < least || (squared == least && element < nearest))
                && ahead > Opposed * Math.Sqrt(squared)
                && Simplex.ScaledNormal(corners).Dot(normal) < 0
            )
            {
                least = squared;
                nearest = element;
            }
        }

        return nearest < 0 ? null : (nearest, Math.Sqrt(least));
    }

    public void Dispose()
    {
        ArrayPool<Bounds>.Shared.Return(places);
        ArrayPool<Bounds>.Shared.Return(directions);
    }
}
