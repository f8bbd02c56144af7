using Meniscus.Surface;

namespace Meniscus.Measuring;

internal sealed record NamedField(string Name, double[] Values);

/// <summary>The fields at one time. Nothing in it changes as the run goes on, so another thread may write it.</summary>
/// <param name="Nodes">The quadratic nodes: vertices and midpoints of edges, in no order.</param>
/// <param name="Cells">
/// Six or ten nodes for each cell, positively oriented, in the order of VTK's quadratic simplices.
/// </param>
/// <param name="Pressure">At each node, on the side of the interface where the node lies.</param>
/// <param name="Phase">For each cell, the share that the inner fluid fills.</param>
/// <param name="Curvature">At each interface vertex, the sum of the principal curvatures; positive on a sphere.</param>
internal sealed record Frame(
    double Time,
    Vec[] Nodes,
    int[] Cells,
    Vec[] Velocity,
    double[] Pressure,
    double[] Phase,
    SurfaceMesh Surface,
    double[] Curvature
)
{
    /// <summary>The phase of the cells in which a sharp frame jumps from one fluid to the other.</summary>
    public const double SeamPhase = 0.5;

    public int Dimension => Surface.Dimension;

    public bool IsAxisymmetric { get; init; }

    /// <summary>Makes <see cref="Sharp"/>, on the thread that asks for it.</summary>
    public Lazy<Frame>? Splitting { private get; init; }

    /// <summary>The frame with its cut cells split at the interface, and a node for each fluid there.</summary>
    public Frame Sharp => Splitting?.Value ?? this;

    /// <summary>Further values at the nodes, each on the side where the node lies.</summary>
    public NamedField[] InBulk { get; init; } = [];

    /// <summary>Further values at the interface's vertices.</summary>
    public NamedField[] OnSurface { get; init; } = [];

    /// <summary>How far a domain that follows a drop has come. The points include it.</summary>
    public Vec Offset { get; private init; }

    /// <summary>
    /// In a divided run, the number of files in which the processes have written their cells; else zero.
    /// </summary>
    public int Parts { get; init; }

    /// <summary>The frame with some of its cells, and their nodes.</summary>
    public Frame Keeping(Func<int, bool> isKept)
    {
        Frame kept = WithCells(isKept);
        int[] cells = new int[kept.Cells.Length];
        int[] numberPlusOne = new int[Nodes.Length];
        List<int> used = [];
        for (int place = 0; place < cells.Length; place++)
        {
            int node = kept.Cells[place];
            if (numberPlusOne[node] == 0)
            {
                used.Add(node);
                numberPlusOne[node] = used.Count;
            }

            cells[place] = numberPlusOne[node] - 1;
        }

        return kept.Renumbered(used, cells);
    }

    /// <summary>
    /// A sharp frame without the cells of its seam, whose slopes are not the fluids'. All nodes stay.
    /// </summary>
    public Frame WithoutSeam() => WithCells(cell => Phase[cell] != SeamPhase);

    /// <param name="sources">For each new node, the present one whose place and values it takes.</param>
    /// <param name="cells">In the new numbers.</param>
    public Frame Renumbered(List<int> sources, int[] cells)
    {
        T[] AtNodes<T>(T[] values) => [.. sources.Select(node => values[node])];
        return this with
        {
            Nodes = AtNodes(Nodes),
            Cells = cells,
            Velocity = AtNodes(Velocity),
            Pressure = AtNodes(Pressure),
            InBulk = Array.ConvertAll(InBulk, field => field with { Values = AtNodes(field.Values) }),
        };
    }

    public Frame Moved(Vec offset) =>
        offset == default
            ? this
            : this with
            {
                Offset = offset,
                Nodes = Array.ConvertAll(Nodes, node => node + offset),
                Surface = Surface with { Points = Array.ConvertAll(Surface.Points, point => point + offset) },
            };

    /// <summary>The image of a point in the domain, where that is now.</summary>
    public Vec Inside(Vec point) => Offset + Surface.Periods.Inside(point - Offset);

    private Frame WithCells(Func<int, bool> isKept)
    {
        int perCell = Geometry.Quadratic.Count(Dimension);
        int[] kept = [.. Enumerable.Range(0, Phase.Length).Where(isKept)];
        int[] cells = new int[kept.Length * perCell];
        for (int place = 0; place < kept.Length; place++)
        {
            Array.Copy(Cells, kept[place] * perCell, cells, place * perCell, perCell);
        }

        return this with
        {
            Cells = cells,
            Phase = Array.ConvertAll(kept, cell => Phase[cell]),
        };
    }
}
