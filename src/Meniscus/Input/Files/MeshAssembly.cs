using Meniscus.Cases;
using Meniscus.Geometry;

namespace Meniscus.Input;

/// <summary>Checks that a file's cells fill one region without folds, and finds and names its boundary.</summary>
internal static class MeshAssembly
{
    /// <summary>The boundary that is in no physical group.</summary>
    public const string Unnamed = "unnamed";

    public static CoarseMesh Build(MeshContent content, bool mayHoldBaffles = true)
    {
        (string path, int dimension, List<Vec> nodes, List<int[]> cells, List<FacetLabel> labels, _) = content;
        if (cells.Count == 0)
        {
            throw InputFile.Fault(
                path,
                "the mesh has no cells. "
                    + "Gmsh saves only physical groups, so add a Physical Surface (2D) or Volume (3D) for the fluid."
            );
        }

        // Format 2.2 repeats a cell for each group that it is in.
        cells = [.. cells.DistinctBy(Key)];
        int[] used = [.. cells.SelectMany(cell => cell).Distinct().Order()];
        Func<Vec, Vec> place = Placement(path, dimension, Array.ConvertAll(used, node => nodes[node]));
        Vec[] points = Array.ConvertAll(used, node => place(nodes[node]));
        int[] Renumber(int[] simplex) => Array.ConvertAll(simplex, node => Array.BinarySearch(used, node));
        cells = cells.ConvertAll(Renumber);
        Dictionary<(int, int, int, int), Side> sides = Sides(path, points, cells);
        bool IsBaffle(FacetLabel label) =>
            label.IsNamed && sides.GetValueOrDefault(Key(Renumber(label.Vertices))).IsShared;
        if (labels.Exists(IsBaffle))
        {
            List<FacetLabel> baffles = labels.FindAll(IsBaffle);
            return mayHoldBaffles
                ? Build(
                    Baffles.Opened(
                        content with
                        {
                            Cells = cells.ConvertAll(cell => Array.ConvertAll(cell, v => used[v])),
                        },
                        baffles
                    ),
                    mayHoldBaffles: false
                )
                : throw InputFile.Fault(
                    path,
                    $"the wall {Wording.Quote(baffles[0].Name)} is too small to have two sides. Mesh it more finely."
                );
        }

        List<int[]> facets = [.. sides.Values.Where(side => !side.IsShared).Select(side => side.Facet)];

        ILookup<(int, int, int, int), string> groups = labels.ToLookup(
            label => Key(Renumber(label.Vertices)),
            label => label.Name
        );
        string NameOf(int[] facet) =>
            groups[Key(facet)].Distinct().ToArray() switch
            {
                [] => Unnamed,
                [string name] => name,
                var several => throw InputFile.Fault(
                    path,
                    $"the boundary at {Middle(points, facet).Describe(dimension)} is in both "
                        + $"{Wording.Quote(several[0])} and {Wording.Quote(several[1])}. Put it in one physical group."
                ),
            };
        CoarseMesh mesh = new CoarseMesh(
            dimension,
            points,
            [.. cells.SelectMany(cell => cell)],
            [.. facets.SelectMany(facet => facet)],
            [],
            []
        ).Named(facets.ConvertAll(NameOf));

        List<(FacetLabel, Vec[], bool)> strays = [];
        foreach (FacetLabel label in labels)
        {
            bool isSide = sides.TryGetValue(Key(Renumber(label.Vertices)), out Side side);
            if (!isSide || side.IsShared)
            {
                strays.Add((label, Array.ConvertAll(label.Vertices, node => place(nodes[node])), isSide));
            }
        }

        return mesh with
        {
            Periods = PeriodsOf(content, place, Bounds.Of(points)),
            Warnings =
            [
                .. MeshReview.Strays(path, mesh, strays),
                .. MeshReview.CurvedSides(content, facets.Select(facet => Array.ConvertAll(facet, v => used[v]))),
                .. MeshReview.StretchedCells(path, mesh),
            ],
        };
    }

    /// <summary>The same for every order of a simplex's vertices.</summary>
    public static (int, int, int, int) Key(int[] simplex)
    {
        Span<int> sorted = [int.MinValue, int.MinValue, int.MinValue, int.MinValue];
        simplex.CopyTo(sorted);
        sorted.Sort();
        return (sorted[0], sorted[1], sorted[2], sorted[3]);
    }

    /// <summary>The axes along which the file's links lead from one side of the mesh to the other.</summary>
    private static Periods PeriodsOf(MeshContent content, Func<Vec, Vec> place, Bounds box)
    {
        var all = new Periods(box, axis => axis < content.Dimension);
        Vec spanned = default;
        foreach ((int node, int master) in content.Links)
        {
            Vec offset = place(content.Nodes[node]) - place(content.Nodes[master]);
            Vec whole = all.Whole(offset);
            if ((offset - whole).Length > PeriodicFaces.Same * box.Diagonal)
            {
                throw InputFile.Fault(
                    content.Path,
                    $"the section $Periodic joins {place(content.Nodes[master]).Describe(content.Dimension)} to "
                        + $"{place(content.Nodes[node]).Describe(content.Dimension)}. "
                        + "Only flat ends that are a shift along "
                        + "x, y or z apart can be joined. Turn or redraw the domain, "
                        + "or remove Periodic from the .geo file."
                );
            }

            spanned = Vec.Max(spanned, Vec.Max(whole, -whole));
        }

        return spanned == default ? Periods.None : new Periods(box, axis => spanned[axis] > 0);
    }

    private static Vec Middle(Vec[] points, int[] simplex) =>
        Simplex.Centroid(Array.ConvertAll(simplex, v => points[v]));

    /// <summary>
    /// A plane mesh loses the coordinate that is constant in it, and the round-off in its x = 0, which may be an axis.
    /// </summary>
    private static Func<Vec, Vec> Placement(string path, int dimension, Vec[] points)
    {
        if (dimension == 3)
        {
            return point => point;
        }

        Vec size = points.Aggregate(Vec.Max) - points.Aggregate(Vec.Min);
        double noise = 1e-10 * size.Length;
        if (Math.Min(size.X, Math.Min(size.Y, size.Z)) > noise)
        {
            throw InputFile.Fault(
                path,
                "the mesh has no solid cells, and its faces are not in a plane of two axes. "
                    + "For 3D, add a Physical Volume and mesh with gmsh -3; for 2D, draw in x and y."
            );
        }

        int up = size.Z <= noise ? 1 : 2;
        int across = up == 2 && size.Y > noise ? 1 : 0;
        return point => new Vec(Math.Abs(point[across]) <= noise ? 0 : point[across], point[up]);
    }

    /// <summary>Every facet of every cell, once.</summary>
    private static Dictionary<(int, int, int, int), Side> Sides(string path, Vec[] points, List<int[]> cells)
    {
        int dimension = cells[0].Length - 1;
        CaseException Fault(string cause, int[] simplex, string remedy) =>
            InputFile.Fault(path, $"{cause} at {Middle(points, simplex).Describe(dimension)}. {remedy}");

        Dictionary<(int, int, int, int), Side> sides = [];
        List<int>[] neighbours = [.. cells.Select(_ => new List<int>())];
        for (int c = 0; c < cells.Count; c++)
        {
            for (int k = 0; k <= dimension; k++)
            {
                int[] facet = [.. cells[c][..k], .. cells[c][(k + 1)..]];
                Vec[] corners = Array.ConvertAll(facet, v => points[v]);
                Vec outward = corners[0] - points[cells[c][k]];
                double height = Simplex.ScaledNormal(corners).Unit.Dot(outward);
                if (!(Math.Abs(height) > 1e-9 * outward.Length))
                {
                    throw Fault("a cell is flat", cells[c], "Mesh the region again.");
                }

                (facet[0], facet[1]) = height > 0 ? (facet[0], facet[1]) : (facet[1], facet[0]);
                if (!sides.TryAdd(Key(facet), new Side(facet, c, IsShared: false)))
                {
                    (int[] first, int other, bool isShared) = sides[Key(facet)];
                    if (isShared || Simplex.ScaledNormal(Array.ConvertAll(first, v => points[v])).Dot(outward) > 0)
                    {
                        throw Fault("cells overlap", facet, "Mesh the region again, with each part of it once.");
                    }

                    sides[Key(facet)] = new Side(first, other, IsShared: true);
                    neighbours[c].Add(other);
                    neighbours[other].Add(c);
                }
            }
        }

        return FirstUnreached(neighbours) is int apart and >= 0
            ? throw Fault(
                "the mesh falls into separate parts, one of them",
                cells[apart],
                "Join them in Gmsh with Coherence or BooleanFragments."
            )
            : sides;
    }

    private static int FirstUnreached(List<int>[] neighbours)
    {
        bool[] reached = new bool[neighbours.Length];
        Stack<int> open = new([0]);
        while (open.TryPop(out int cell))
        {
            if (!reached[cell])
            {
                reached[cell] = true;
                neighbours[cell].ForEach(open.Push);
            }
        }

        return Array.IndexOf(reached, false);
    }

    /// <param name="Facet">Its normal points out of <paramref name="Cell"/>, the first cell that has it.</param>
    private readonly record struct Side(int[] Facet, int Cell, bool IsShared);
}
