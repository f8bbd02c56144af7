using System.Runtime.CompilerServices;
using Meniscus.Geometry;

namespace Meniscus.Surface;

/// <summary>
/// The interface: segments or triangles whose normals point out of the inner fluid. Its rim, where it has one,
/// lies on the walls or on the axis. The arrays are never changed once the mesh is made.
/// </summary>
/// <param name="Elements">Dimension vertices for each element.</param>
/// <param name="VertexDrop">For each vertex, its drop, from zero. A drop may have several connected parts.</param>
internal sealed record SurfaceMesh(int Dimension, Vec[] Points, int[] Elements, int[] VertexDrop, int DropCount)
{
    /// <summary>Its vertices may lie in any image of the box: see <see cref="Unwrapping"/>.</summary>
    public Periods Periods { get; init; } = Periods.None;

    public int ElementCount => Elements.Length / Dimension;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Element(int element) => Elements.AsSpan(element * Dimension, Dimension);

    public int DropOf(int element) => VertexDrop[Elements[element * Dimension]];

    /// <summary>Writes the element's corners into <paramref name="buffer"/> and returns the part filled.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vec> Corners(int element, Span<Vec> buffer) => Corners(element, Points, buffer);

    /// <summary>The same on another shape of this mesh.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vec> Corners(int element, Vec[] points, Span<Vec> buffer)
    {
        for (int k = 0; k < Dimension; k++)
        {
            buffer[k] = points[Elements[element * Dimension + k]];
        }

        return Periods.Near(buffer[..Dimension], buffer[0]);
    }

    /// <summary>The corners of the element's image beside a point.</summary>
    public Span<Vec> CornersNear(int element, Vec anchor, Span<Vec> buffer)
    {
        for (int k = 0; k < Dimension; k++)
        {
            buffer[k] = Periods.Near(Points[Elements[element * Dimension + k]], anchor);
        }

        return buffer[..Dimension];
    }

    /// <summary>The offset from one vertex to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec Between(int from, int to) => Periods.Between(Points[from], Points[to]);

    /// <summary>The offset from a point to a vertex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec Between(Vec from, int to) => Periods.Between(from, Points[to]);

    /// <summary>The places of some vertices, in their images beside the first.</summary>
    public Vec[] Gathered(IEnumerable<int> vertices)
    {
        Vec[] places = [.. vertices.Select(vertex => Points[vertex])];
        Periods.Near(places, places.FirstOrDefault());
        return places;
    }

    /// <summary>The outward normal, as long as the element is large.</summary>
    public Vec ScaledNormal(int element) => Simplex.ScaledNormal(Corners(element, [default, default, default]));

    /// <summary>The mean of a field over each drop's vertices.</summary>
    public Vec[] MeansByDrop(Vec[] field)
    {
        var means = new Vec[DropCount];
        int[] counts = new int[DropCount];
        for (int vertex = 0; vertex < field.Length; vertex++)
        {
            int drop = VertexDrop[vertex];
            means[drop] += (field[vertex] - means[drop]) / ++counts[drop];
        }

        return means;
    }
}
