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

        return buffer[..Dimension];
    }

    /// <summary>The outward normal, as long as the element is large.</summary>
    public Vec ScaledNormal(int element) => Simplex.ScaledNormal(Corners(element, [default, default, default]));
}
