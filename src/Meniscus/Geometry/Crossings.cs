using System.Runtime.CompilerServices;

namespace Meniscus.Geometry;

/// <summary>Finds where a polygon or a triangulated surface crosses or touches itself.</summary>
internal readonly ref struct Crossings
{
    private readonly int dimension;
    private readonly Vec[] points;
    private readonly int[] elements;
    private readonly FacetTree tree;
    private readonly ReadOnlySpan<Bounds> boxes;
    private readonly Vec[] normals;
    private readonly double margin;
    private readonly int limit;
    private readonly Periods periods;
    private readonly List<(int First, int Second)> found = [];

    private Crossings(
        int dimension,
        Vec[] points,
        int[] elements,
        FacetTree tree,
        ReadOnlySpan<Bounds> boxes,
        Periods periods,
        int limit
    )
    {
        this.periods = periods;
        this.dimension = dimension;
        this.points = points;
        this.elements = elements;
        this.tree = tree;
        this.limit = limit;
        this.boxes = boxes;
        margin = tree.NodeCount > 0 ? boxes[0].Rounding : 0;
        normals = new Vec[elements.Length / dimension];
        for (int e = 0, i = 0; e < normals.Length; e++, i += dimension)
        {
            Span<Vec> corners = [points[elements[i]], points[elements[i + 1]], points[elements[i + dimension - 1]]];
            normals[e] = Simplex.ScaledNormal(periods.Near(corners[..dimension], corners[0]));
        }
    }

    /// <summary>A place where two elements meet other than in the vertices they share; null if there is none.</summary>
    public static Vec? Find(int dimension, Vec[] points, int[] elements)
    {
        var tree = new FacetTree(dimension, points, elements);
        var boxes = new Bounds[tree.NodeCount];
        tree.Fit(points, boxes);
        List<(int First, int Second)> pairs = Pairs(dimension, points, elements, tree, boxes, Periods.None, 1);
        return pairs.Count == 0 ? null : Place(dimension, points, elements, Periods.None, pairs[0]);
    }

    /// <summary>Up to <paramref name="limit"/> pairs of elements that cross, the lower number first.</summary>
    public static List<(int First, int Second)> Pairs(
        int dimension,
        Vec[] points,
        int[] elements,
        FacetTree tree,
        ReadOnlySpan<Bounds> boxes,
        Periods periods,
        int limit = int.MaxValue
    )
    {
        var search = new Crossings(dimension, points, elements, tree, boxes, periods, limit);
        for (int node = 0; node < tree.NodeCount; node++)
        {
            if (tree.Facet[node] < 0 && periods.Meet(boxes[node + 1], boxes[tree.After[node + 1]], search.margin))
            {
                search.Descend(node + 1, tree.After[node + 1]);
            }
        }

        return search.found;
    }

    public static Vec Place(int dimension, Vec[] points, int[] elements, Periods periods, (int First, int Second) pair)
    {
        Span<Vec> first = stackalloc Vec[dimension];
        Span<Vec> second = stackalloc Vec[dimension];
        for (int k = 0; k < dimension; k++)
        {
            first[k] = points[elements[pair.First * dimension + k]];
            second[k] = points[elements[pair.Second * dimension + k]];
        }

        return Proximity.MeetingPoint(periods.Near(first, first[0]), periods.Near(second, first[0]));
    }

    /// <summary>Visits the pairs of leaves below two nodes whose boxes meet.</summary>
    private void Descend(int a, int b)
    {
        int[] after = tree.After;
        if (after[a] - a < after[b] - b)
        {
            (a, b) = (b, a);
        }

        if (after[a] == a + 1)
        {
            int first = Math.Min(tree.Facet[a], tree.Facet[b]);
            int second = Math.Max(tree.Facet[a], tree.Facet[b]);
            if (Cross(first, second))
            {
                found.Add((first, second));
            }

            return;
        }

        for (int child = a + 1; child < after[a] && found.Count < limit; child = after[child])
        {
            if (periods.Meet(boxes[child], boxes[b], margin))
            {
                Descend(child, b);
            }
        }
    }

    private bool Cross(int first, int second)
    {
        int last = dimension - 1;
        ReadOnlySpan<int> i = elements.AsSpan(first * dimension, dimension);
        ReadOnlySpan<int> j = elements.AsSpan(second * dimension, dimension);
        bool neighbours = Has(j, i[0]) | Has(j, i[1]) | Has(j, i[last]);

        // Neighbours can cross only where the surface folds back.
        return (!neighbours || normals[first].Dot(normals[second]) < 0)
            && (RestMeets(i, j) || (neighbours && RestMeets(j, i)));
    }

    /// <summary>Whether the part of an element that it does not share with another meets that other.</summary>
    private bool RestMeets(ReadOnlySpan<int> element, ReadOnlySpan<int> neighbour)
    {
        Span<Vec> corners = [points[neighbour[0]], points[neighbour[1]], points[neighbour[^1]]];
        Span<Vec> rest = stackalloc Vec[3];
        int count = 0;
        foreach (int vertex in element)
        {
            if (!Has(neighbour, vertex))
            {
                rest[count++] = points[vertex];
            }
        }

        periods.Near(corners, corners[0]);
        return count == 0 || Proximity.Meet(corners[..dimension], periods.Near(rest[..count], corners[0]), margin);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Has(ReadOnlySpan<int> element, int vertex) =>
        (element[0] == vertex) | (element[1] == vertex) | (element[^1] == vertex);
}
