namespace Meniscus.Geometry;

/// <summary>A conforming simplex mesh of the domain with named boundaries: the roots of all bisection.</summary>
/// <param name="Cells">Dimension + 1 vertices for each cell, in any order.</param>
/// <param name="Facets">
/// Dimension vertices for every facet of the boundary, ordered so that <see cref="Simplex.ScaledNormal"/> points out.
/// </param>
/// <param name="FacetPatch">For each facet, its boundary's index in <paramref name="PatchNames"/>.</param>
internal sealed record CoarseMesh(
    int Dimension,
    Vec[] Points,
    int[] Cells,
    int[] Facets,
    int[] FacetPatch,
    string[] PatchNames
)
{
    /// <summary>What its reader had to guess or leave out.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The boundaries that are periodic faces, and so none.</summary>
    public string[] Joined { get; init; } = [];

    /// <summary>For each vertex the first of its images; empty if no faces are joined.</summary>
    public int[] Twins { get; init; } = [];

    /// <summary>The periods that the mesh's file states, or that it has been joined by.</summary>
    public Periods Periods { get; init; } = Periods.None;

    /// <summary>A place on a periodic face that has no counterpart on the opposite one.</summary>
    public Vec? Unmatched { get; init; }

    public int CellCount => Cells.Length / (Dimension + 1);

    public int Twin(int vertex) => Twins.Length > 0 ? Twins[vertex] : vertex;

    public bool IsJoined(int facet) => Joined.Contains(PatchNames[FacetPatch[facet]]);

    public Vec[] CellCorners(int cell) => Corners(Cells, cell, Dimension + 1);

    public Vec[] FacetCorners(int facet) => Corners(Facets, facet, Dimension);

    /// <summary>This mesh with its boundaries made up from the name of each facet.</summary>
    public CoarseMesh Named(List<string> facetNames)
    {
        string[] names = [.. facetNames.Distinct().Order(StringComparer.Ordinal)];
        return this with
        {
            FacetPatch = [.. facetNames.Select(name => Array.BinarySearch(names, name, StringComparer.Ordinal))],
            PatchNames = names,
        };
    }

    /// <summary>
    /// Splits x = 0 off the boundaries that lie only partly on it, and lists all that then lie on it.
    /// </summary>
    public (CoarseMesh Mesh, string[] Axes) SeparateAxis()
    {
        bool[] isOnAxis =
        [
            .. FacetPatch.Select((_, facet) => Array.TrueForAll(FacetCorners(facet), corner => corner.X == 0)),
        ];
        HashSet<string> walls =
        [
            .. FacetPatch.Where((_, facet) => !isOnAxis[facet]).Select(patch => PatchNames[patch]),
        ];
        string axis = walls.Contains("axis") ? "x = 0" : "axis";
        CoarseMesh mesh = Named([
            .. FacetPatch.Select(
                (patch, facet) => isOnAxis[facet] && walls.Contains(PatchNames[patch]) ? axis : PatchNames[patch]
            ),
        ]);
        return (mesh, Array.FindAll(mesh.PatchNames, name => !walls.Contains(name)));
    }

    /// <summary>The sides of a box: the lower and the upper one of each axis in turn.</summary>
    public static string[] BoxSides(int dimension) =>
        dimension == 2 ? ["left", "right", "bottom", "top"] : ["left", "right", "front", "back", "bottom", "top"];

    /// <summary>
    /// A box of <paramref name="counts"/> bricks per axis, each split into Kuhn's simplices and mirrored into its
    /// neighbours. Every cell lists its vertices in the order that bisection needs.
    /// </summary>
    public static CoarseMesh Box(Vec min, Vec max, int[] counts)
    {
        int d = counts.Length;
        int[] stride = [1, counts[0] + 1, (counts[0] + 1) * (counts[1] + 1)];
        int Index(int vertex, int axis) => vertex / stride[axis] % (counts[axis] + 1);
        double Coordinate(int vertex, int axis) =>
            axis >= d ? 0
            : Index(vertex, axis) == counts[axis] ? max[axis]
            : min[axis] + (max[axis] - min[axis]) * Index(vertex, axis) / counts[axis];

        var points = new Vec[stride[d - 1] * (counts[d - 1] + 1)];
        for (int v = 0; v < points.Length; v++)
        {
            points[v] = new Vec(Coordinate(v, 0), Coordinate(v, 1), Coordinate(v, 2));
        }

        int[][] paths =
            d == 2
                ?
                [
                    [0, 1],
                    [1, 0],
                ]
                :
                [
                    [0, 1, 2],
                    [0, 2, 1],
                    [1, 0, 2],
                    [1, 2, 0],
                    [2, 0, 1],
                    [2, 1, 0],
                ];
        List<int> cells = [];
        List<int> facets = [];
        List<int> patches = [];
        int[] axes = paths[0];
        for (int brick = 0; brick < points.Length; brick++)
        {
            if (Array.Exists(axes, axis => Index(brick, axis) == counts[axis]))
            {
                continue;
            }

            foreach (int[] path in paths)
            {
                // From the brick's all-even corner to its all-odd one, an axis at a time.
                int[] cell = new int[d + 1];
                cell[0] = brick + axes.Sum(axis => Index(brick, axis) % 2 * stride[axis]);
                for (int k = 0; k < d; k++)
                {
                    cell[k + 1] = cell[k] + (Index(brick, path[k]) % 2 == 0 ? 1 : -1) * stride[path[k]];
                }

                cells.AddRange(cell);
                AddIfOnSide(cell[..d], path[d - 1]);
                AddIfOnSide(cell[1..], path[0]);
            }
        }

        return new CoarseMesh(d, points, [.. cells], [.. facets], [.. patches], BoxSides(d));

        void AddIfOnSide(int[] facet, int axis)
        {
            int index = Index(facet[0], axis);
            if (index != 0 && index != counts[axis])
            {
                return;
            }

            if (Simplex.ScaledNormal(Array.ConvertAll(facet, v => points[v]))[axis] > 0 == (index == 0))
            {
                (facet[0], facet[1]) = (facet[1], facet[0]);
            }

            facets.AddRange(facet);
            patches.Add(2 * axis + (index == 0 ? 0 : 1));
        }
    }

    private Vec[] Corners(int[] simplices, int index, int count)
    {
        var corners = new Vec[count];
        for (int k = 0; k < count; k++)
        {
            corners[k] = Points[simplices[index * count + k]];
        }

        return corners;
    }
}
