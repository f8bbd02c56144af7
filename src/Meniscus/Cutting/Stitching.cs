using Meniscus.Geometry;
using Vertex = Meniscus.Cutting.FittedMesh.Vertex;

namespace Meniscus.Cutting;

/// <summary>Opens a subdivision along the interface, and fills the gap with a seam of thin simplices.</summary>
/// <param name="split">On the interface it has the inner fluid's vertices.</param>
/// <param name="firstCrossing">The first of those. They are its last.</param>
/// <param name="crossings">Their number. The outer fluid's twins follow them, in the same order.</param>
internal sealed class Stitching(
    int dimension,
    Subdivision split,
    List<Vertex> vertices,
    int firstCrossing,
    int crossings
)
{
    public Subdivision Sewn()
    {
        var sewn = new Subdivision(dimension, split.Count + dimension * (dimension - 1) * crossings);
        Span<int> corners = stackalloc int[dimension + 1];
        Span<int> facet = stackalloc int[dimension];
        for (int simplex = 0; simplex < split.Count; simplex++)
        {
            bool isOuter = IsOuter(split[simplex]);
            int onInterface = 0;
            for (int corner = 0; corner <= dimension; corner++)
            {
                int vertex = split[simplex][corner];
                corners[corner] = isOuter && vertex >= firstCrossing ? vertex + crossings : vertex;
                if (vertex >= firstCrossing)
                {
                    facet[onInterface++] = vertex;
                }
            }

            sewn.Add(split.CellOf(simplex), corners);
            if (!isOuter && onInterface == dimension)
            {
                facet.Sort();
                AddPrism(sewn, split.CellOf(simplex), facet);
            }
        }

        return sewn;
    }

    private bool IsOuter(ReadOnlySpan<int> simplex)
    {
        foreach (int vertex in simplex)
        {
            if (vertices[vertex].Phase == Cut.Outer)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// A staircase from the inner facet to the outer. Its vertices rise, so that neighbours' steps agree.
    /// </summary>
    private void AddPrism(Subdivision sewn, int cell, ReadOnlySpan<int> facet)
    {
        Span<int> corners = stackalloc int[dimension + 1];
        Span<Vec> points = stackalloc Vec[dimension + 1];
        for (int step = 0; step < dimension; step++)
        {
            for (int corner = 0; corner <= dimension; corner++)
            {
                corners[corner] = corner <= step ? facet[corner] : facet[corner - 1] + crossings;
                points[corner] = vertices[corners[corner]].Point;
            }

            if (Simplex.SignedVolume(points) < 0)
            {
                corners[..2].Reverse();
            }

            sewn.Add(cell, corners);
        }
    }
}
