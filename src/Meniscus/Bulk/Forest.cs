using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Meniscus.Algebra;
using Meniscus.Geometry;

namespace Meniscus.Bulk;

/// <summary>
/// The trees of Maubach's bisection (1995) over the root cells. A cell at level l splits the edge from its vertex 0 to
/// its vertex d − l mod d. A forest only grows: a coarser mesh is grown afresh from the roots.
/// </summary>
internal sealed class Forest
{
    private readonly List<TreeCell> cells = [];
    private readonly List<Vec> points;
    private readonly KeyTable midpoints = new(1024);

    // The first image of each vertex, and the midpoints of edges between those.
    private readonly List<int> twins;
    private readonly KeyTable twinMidpoints;

    // For each vertex, the last pass of the closure in which an edge from it was split.
    private readonly List<int> touched;
    private int pass = 1;

    public Forest(RootMesh roots)
    {
        Roots = roots;
        points = [.. roots.Points];
        twins = [.. roots.Twins];
        twinMidpoints = roots.Periods.IsNone ? midpoints : new KeyTable(1024);
        touched = [.. new int[roots.Points.Length]];
        for (int root = 0; root < roots.Count; root++)
        {
            var cell = new TreeCell { Patches = roots.Patches[root], Volume = roots.Volumes[root] };
            roots.Cells.AsSpan(root * (Dimension + 1), Dimension + 1).CopyTo(cell.Vertices);
            cells.Add(cell);
        }
    }

    public RootMesh Roots { get; }

    public int Dimension => Roots.Dimension;

    /// <summary>The roots first; children come after their parents.</summary>
    public Span<TreeCell> Cells => CollectionsMarshal.AsSpan(cells);

    public ReadOnlySpan<Vec> Points => CollectionsMarshal.AsSpan(points);

    /// <summary>The first of a vertex's images on the periodic faces.</summary>
    public int Twin(int vertex) => twins[vertex];

    /// <summary>Regrows a forest from its <see cref="Splits"/>.</summary>
    public static Forest FromSplits(RootMesh roots, ReadOnlySpan<bool> splits)
    {
        var forest = new Forest(roots);
        int next = 0;
        foreach (int cell in forest.DepthFirst())
        {
            if (splits[next++])
            {
                forest.Bisect(cell);
            }
        }

        return forest;
    }

    /// <summary>Whether each cell is split, depth first: all that defines the forest.</summary>
    public bool[] Splits() => [.. DepthFirst().Select(cell => !cells[cell].IsLeaf)];

    /// <summary>The number of cells that only one of two forests on the same roots has split.</summary>
    public int Difference(Forest other)
    {
        int Below(int own, int theirs)
        {
            int mine = own < 0 ? 0 : cells[own].FirstChild;
            int yours = theirs < 0 ? 0 : other.cells[theirs].FirstChild;
            return mine == 0 && yours == 0
                ? 0
                : (mine == 0 || yours == 0 ? 1 : 0)
                    + Below(mine == 0 ? -1 : mine, yours == 0 ? -1 : yours)
                    + Below(mine == 0 ? -1 : mine + 1, yours == 0 ? -1 : yours + 1);
        }

        return Enumerable.Range(0, Roots.Count).Sum(root => Below(root, root));
    }

    /// <summary>
    /// All cells, parents before children. A cell that is split while it is visited has its children visited too.
    /// </summary>
    public IEnumerable<int> DepthFirst()
    {
        Stack<int> pending = [];
        for (int root = 0; root < Roots.Count; root++)
        {
            pending.Push(root);
            while (pending.TryPop(out int cell))
            {
                yield return cell;
                if (Cells[cell].FirstChild is int child and > 0)
                {
                    pending.Push(child + 1);
                    pending.Push(child);
                }
            }
        }
    }

    /// <summary>Splits a leaf, and returns its first child.</summary>
    public int Bisect(int index)
    {
        TreeCell parent = cells[index];
        int k = Dimension - parent.Level % Dimension;
        int a = parent.Vertices[0];
        int b = parent.Vertices[k];
        ref int midpoint = ref midpoints[EdgeKey(a, b)];
        if (midpoint < 0)
        {
            midpoint = points.Count;
            points.Add(0.5 * (points[a] + points[b]));
            touched.Add(pass);
            twins.Add(Roots.Periods.IsNone ? midpoint : TwinMidpoint(a, b, midpoint));
            touched[twins[a]] = touched[twins[b]] = pass;
        }

        TreeCell first = parent with { Level = parent.Level + 1, Volume = parent.Volume / 2 };
        TreeCell second = first;
        first.Vertices[k] = midpoint;
        first.Patches[0] = -1;
        for (int i = 0; i < k; i++)
        {
            second.Vertices[i] = parent.Vertices[i + 1];
            second.Patches[i] = i + 1 == k ? -1 : parent.Patches[i + 1];
        }

        second.Vertices[k] = midpoint;
        second.Patches[k] = parent.Patches[0];
        Cells[index].FirstChild = cells.Count;
        cells.Add(first);
        cells.Add(second);
        return cells.Count - 2;
    }

    /// <summary>Splits leaves until none has a vertex in the middle of an edge.</summary>
    public void MakeConforming()
    {
        for (int before = 0; before < cells.Count; )
        {
            before = cells.Count;
            pass++;
            for (int cell = 0; cell < cells.Count; cell++)
            {
                if (Cells[cell].IsLeaf && HasSplitEdge(Cells[cell], cell < before ? pass - 1 : 0))
                {
                    Bisect(cell);
                }
            }
        }
    }

    /// <summary>The leaf that holds the point, or one that nearly does.</summary>
    public int Locate(Vec point)
    {
        int cell = Roots.Locate(point, out Vector256<double> barycentric);
        int d = Dimension;
        Span<double> lambda = [barycentric[0], barycentric[1], barycentric[2], barycentric[3]];
        Span<TreeCell> all = Cells;
        for (int k = d; !all[cell].IsLeaf; k = k == 1 ? d : k - 1)
        {
            double start = lambda[0];
            double end = lambda[k];
            cell = all[cell].FirstChild + (start >= end ? 0 : 1);
            if (start >= end)
            {
                lambda[0] = start - end;
                lambda[k] = 2 * end;
                continue;
            }

            for (int i = 0; i < k - 1; i++)
            {
                lambda[i] = lambda[i + 1];
            }

            lambda[k - 1] = end - start;
            lambda[k] = 2 * start;
        }

        return cell;
    }

    private static long EdgeKey(int a, int b) => KeyTable.Key(Math.Min(a, b), Math.Max(a, b));

    private int TwinMidpoint(int a, int b, int midpoint)
    {
        ref int first = ref twinMidpoints[EdgeKey(twins[a], twins[b])];
        return first < 0 ? first = midpoint : first;
    }

    private bool HasSplitEdge(in TreeCell cell, int since)
    {
        for (int edge = 0; edge < 3 * Dimension - 3; edge++)
        {
            int a = twins[cell.Vertices[Quadratic.EdgeStart[edge]]];
            int b = twins[cell.Vertices[Quadratic.EdgeEnd[edge]]];
            if (touched[a] >= since && touched[b] >= since && twinMidpoints.Contains(EdgeKey(a, b)))
            {
                return true;
            }
        }

        return false;
    }
}

internal struct TreeCell
{
    public PerVertex Vertices;

    /// <summary>For each face its boundary, or −1 inside.</summary>
    public PerVertex Patches;
    public double Volume;
    public int Level;
    public int FirstChild;

    public readonly bool IsLeaf => FirstChild == 0;
}
