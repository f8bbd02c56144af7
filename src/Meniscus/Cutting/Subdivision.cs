using System.Runtime.InteropServices;
using Meniscus.Algebra;
using Meniscus.Geometry;

namespace Meniscus.Cutting;

/// <summary>
/// Simplices within the cells of a mesh, which grow in number as their edges are split. Neighbours split their common
/// face alike, so they always meet vertex to vertex. They keep their orientation, and the order of their cells.
/// </summary>
internal sealed class Subdivision(int dimension, int expected)
{
    private List<int> corners = new(expected * (dimension + 1));
    private List<int> cells = new(expected);

    /// <summary>
    /// Gives the vertex at which to split an edge, or −1. It is asked once, for the edge's first cell.
    /// </summary>
    public delegate int Splitter(int cell, int a, int b);

    public int Count => cells.Count;

    private int EdgeCount => 3 * dimension - 3;

    public ReadOnlySpan<int> this[int simplex] =>
        CollectionsMarshal.AsSpan(corners).Slice(simplex * (dimension + 1), dimension + 1);

    public int CellOf(int simplex) => cells[simplex];

    public void Add(int cell, ReadOnlySpan<int> vertices)
    {
        corners.AddRange(vertices);
        cells.Add(cell);
    }

    /// <param name="vertices">The number of those that it has so far.</param>
    /// <returns>Whether any edge was split.</returns>
    public bool Split(int vertices, Splitter splitter)
    {
        int[] edges = FindSplits(vertices, splitter, out int found);
        if (found == 0)
        {
            return false;
        }

        var result = new Subdivision(dimension, Count + dimension * found / 2);
        Span<(int Vertex, int A, int B)> splits = stackalloc (int, int, int)[EdgeCount];
        for (int simplex = 0; simplex < Count; simplex++)
        {
            ReadOnlySpan<int> own = this[simplex];
            int count = 0;
            for (int edge = 0; edge < EdgeCount; edge++)
            {
                if (edges[simplex * EdgeCount + edge] is int vertex and >= 0)
                {
                    (int a, int b) = Ends(own, edge);
                    splits[count++] = (vertex, a, b);
                }
            }

            result.AddSplit(cells[simplex], own, splits[..count]);
        }

        corners = result.corners;
        cells = result.cells;
        return true;
    }

    private static (int Low, int High) Ends(ReadOnlySpan<int> simplex, int edge)
    {
        int start = simplex[Quadratic.EdgeStart[edge]];
        int end = simplex[Quadratic.EdgeEnd[edge]];
        return (Math.Min(start, end), Math.Max(start, end));
    }

    /// <summary>For each edge of each simplex its vertex, or −1.</summary>
    private int[] FindSplits(int vertices, Splitter splitter, out int found)
    {
        // For each edge, its vertex plus one.
        var answers = new PairTable(vertices, 2 * vertices + Count);
        int[] edges = GC.AllocateUninitializedArray<int>(Count * EdgeCount);
        found = 0;
        for (int simplex = 0; simplex < Count; simplex++)
        {
            ReadOnlySpan<int> own = this[simplex];
            for (int edge = 0; edge < EdgeCount; edge++)
            {
                (int a, int b) = Ends(own, edge);
                ref int answer = ref answers[a, b];
                answer = answer >= 0 ? answer : splitter(cells[simplex], a, b) + 1;
                edges[simplex * EdgeCount + edge] = answer - 1;
                found += answer > 0 ? 1 : 0;
            }
        }

        return edges;
    }

    /// <summary>All cells split at the lowest vertex first, which is why their faces agree.</summary>
    private void AddSplit(int cell, ReadOnlySpan<int> simplex, ReadOnlySpan<(int Vertex, int A, int B)> splits)
    {
        (int Vertex, int A, int B) first = (int.MaxValue, 0, 0);
        foreach ((int Vertex, int A, int B) split in splits)
        {
            if (split.Vertex < first.Vertex && simplex.Contains(split.A) && simplex.Contains(split.B))
            {
                first = split;
            }
        }

        if (first.Vertex == int.MaxValue)
        {
            Add(cell, simplex);
            return;
        }

        Span<int> half = stackalloc int[simplex.Length];
        simplex.Replace(half, first.A, first.Vertex);
        AddSplit(cell, half, splits);
        simplex.Replace(half, first.B, first.Vertex);
        AddSplit(cell, half, splits);
    }
}
