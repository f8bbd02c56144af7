using Meniscus.Geometry;

namespace Meniscus.Surface.Surgery;

/// <summary>
/// Tells which parts of a surface bound the same region of inner fluid. Two sides of parts that follow each other on a
/// path through the domain face the same region. That finds all regions if the paths are connected, reach every part
/// and go round every obstacle: so they join the cells of a meshed domain, and go from there to each part.
/// </summary>
internal sealed class Regions
{
    private readonly SurfaceMesh surface;
    private readonly FacetTree tree;
    private readonly Bounds[] boxes;
    private readonly int[] partOf;

    // A forest over the inner and the outer side of each part in turn, and then over the paths' junctions.
    private readonly List<int> parent;

    private Regions(SurfaceMesh surface, List<List<int>> parts)
    {
        this.surface = surface;
        tree = Connectivity.Of(surface).Tree;
        boxes = new Bounds[tree.NodeCount];
        tree.Fit(surface.Points, boxes, surface.Periods);
        partOf = new int[surface.Points.Length];
        Array.Fill(partOf, -1);
        for (int part = 0; part < parts.Count; part++)
        {
            parts[part].ForEach(v => partOf[v] = part);
        }

        parent = [.. Enumerable.Range(0, 2 * parts.Count)];
    }

    /// <summary>The region of each part, from zero; null if a part's inner side faces an outer one.</summary>
    /// <param name="parts">All parts of some of the drops.</param>
    public static int[]? Of(SurfaceMesh surface, Walls walls, List<List<int>> parts)
    {
        if (parts.Count < 2)
        {
            return new int[parts.Count];
        }

        var regions = new Regions(surface, parts);
        bool EndsOnWall(int v) => Connectivity.Of(surface).OnRim[v] && !walls.OnAxis(surface.Points[v]);

        // Walls mean nothing to closed parts, so the few cells of the box around the domain serve.
        Domain domain = walls.Domain;
        bool closed = !parts.Exists(part => part.Exists(EndsOnWall));
        int[] bricks =
        [
            .. Enumerable
                .Range(0, domain.Dimension)
                .Select(axis => domain.Periods.Has(axis) ? Domain.LeastBricksInPeriod : 1),
        ];
        regions.Explore(
            closed || domain.Mesh is null ? domain.Bricks(bricks) : domain.Mesh,
            regions.Targets(walls, parts.Count)
        );
        int[] roots = [.. parts.Select((_, part) => regions.Root(2 * part))];
        List<int> distinct = [.. roots.Distinct()];
        bool consistent = !parts.Where((_, part) => distinct.Contains(regions.Root(2 * part + 1))).Any();
        return consistent ? Array.ConvertAll(roots, distinct.IndexOf) : null;
    }

    /// <summary>
    /// A point well inside a simplex, on none of its planes of symmetry, so that no path meets an edge.
    /// </summary>
    private static Vec Irregular(ReadOnlySpan<Vec> corners)
    {
        double[] weights = [Math.Sqrt(2), Math.Sqrt(3), Math.Sqrt(5), Math.Sqrt(7)];
        return Simplex.Point(corners, weights) / weights[..corners.Length].Sum();
    }

    /// <summary>The least barycentric coordinate of a point in a cell.</summary>
    private static double Depth(Vec[] corners, Vec point)
    {
        Span<Vec> slopes = stackalloc Vec[corners.Length];
        Simplex.Slopes(corners, slopes);
        return Simplex.Depth(Simplex.Barycentric(slopes, point - corners[0]), corners.Length - 1);
    }

    private void Explore(CoarseMesh cells, int[] targets)
    {
        Vec[][] corners = [.. Enumerable.Range(0, cells.CellCount).Select(cells.CellCorners)];
        int firstCell = parent.Count;
        parent.AddRange(Enumerable.Range(firstCell, cells.CellCount));
        Dictionary<(int, int, int), int> unmatched = [];
        for (int cell = 0, size = cells.Dimension + 1; cell < cells.CellCount; cell++)
        {
            for (int k = 0; k < size; k++)
            {
                int[] facet =
                [
                    .. cells.Cells.AsSpan(cell * size, size).ToArray().Where((_, i) => i != k).OrderBy(cells.Twin),
                ];
                (int, int, int) key = (cells.Twin(facet[0]), cells.Twin(facet[1]), cells.Twin(facet[^1]));
                if (!unmatched.Remove(key, out int other))
                {
                    unmatched[key] = cell;
                    continue;
                }

                Vec door = Irregular(Array.ConvertAll(facet, v => cells.Points[v]));
                int first = Walk(firstCell + cell, Irregular(corners[cell]), door, -1);
                Join(first, Walk(firstCell + other, Irregular(corners[other]), door, -1));
            }
        }

        foreach (int element in targets)
        {
            Vec target = surface.Periods.Inside(Irregular(surface.Corners(element, [default, default, default])));
            int cell = Enumerable.Range(0, corners.Length).MaxBy(c => Depth(corners[c], target));
            Vec start = Irregular(corners[cell]);
            Join(Walk(firstCell + cell, start, target, element), Side(element, start - target));
        }
    }

    /// <summary>
    /// The element of each part that is farthest from the walls, which a rim fits only roughly if curved.
    /// </summary>
    private int[] Targets(Walls walls, int partCount)
    {
        int[] targets = new int[partCount];
        double[] farthest = new double[partCount];
        Array.Fill(farthest, double.NegativeInfinity);
        for (int e = 0; e < surface.ElementCount; e++)
        {
            int part = partOf[surface.Element(e)[0]];
            double distance =
                part < 0 ? 0 : walls.Distance(Simplex.Centroid(surface.Corners(e, [default, default, default])), out _);
            if (part >= 0 && distance > farthest[part])
            {
                farthest[part] = distance;
                targets[part] = e;
            }
        }

        return targets;
    }

    /// <summary>Joins the sides that face each other along a segment, and returns the region at its end.</summary>
    private int Walk(int region, Vec from, Vec to, int skipped)
    {
        List<(double Share, int Element)> hits = [];
        to = surface.Periods.Near(to, from);
        Bounds path = Bounds.Of([from, to]);
        for (int node = 0; node < tree.NodeCount; )
        {
            if (!surface.Periods.Meet(path, boxes[node], 0))
            {
                node = tree.After[node];
                continue;
            }

            int element = tree.Facet[node++];
            if (element < 0 || element == skipped || partOf[surface.Element(element)[0]] < 0)
            {
                continue;
            }

            Span<Vec> corners = surface.CornersNear(element, path.Middle, [default, default, default]);
            if (Proximity.Meet(corners, [from, to], 0))
            {
                Vec normal = Simplex.ScaledNormal(corners);
                hits.Add(((corners[0] - from).Dot(normal) / (to - from).Dot(normal), element));
            }
        }

        foreach ((_, int element) in hits.Order())
        {
            Join(region, Side(element, from - to));
            region = Side(element, to - from);
        }

        return region;
    }

    private int Side(int element, Vec toward) =>
        2 * partOf[surface.Element(element)[0]] + (surface.ScaledNormal(element).Dot(toward) > 0 ? 1 : 0);

    private void Join(int a, int b) => parent[Root(a)] = Root(b);

    private int Root(int item)
    {
        while (parent[item] != item)
        {
            parent[item] = parent[parent[item]];
            item = parent[item];
        }

        return item;
    }
}
