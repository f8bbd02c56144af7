using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Meniscus.Algebra;
using Meniscus.Geometry;

namespace Meniscus.Bulk;

/// <summary>One number for each vertex of a cell, or for the face opposite it.</summary>
[InlineArray(4)]
internal struct PerVertex
{
    private int first;
}

/// <summary>The coarsest mesh, ordered for bisection, with a grid to find the cell at a point.</summary>
internal sealed class RootMesh
{
    private readonly Vec[] slopes;
    private readonly Vec low;
    private readonly double gridSpacing;
    private readonly int[] gridCounts = [1, 1, 1];
    private readonly Buckets grid;
    private readonly List<int> gridCells = [];

    /// <param name="ordered">
    /// Whether the cells list their vertices in an order that suits bisection, as a box's do.
    /// </param>
    public RootMesh(CoarseMesh mesh, bool ordered)
    {
        Dimension = mesh.Dimension;
        Points = mesh.Points;
        Periods = mesh.Periods;
        Twins = [.. Enumerable.Range(0, Points.Length).Select(mesh.Twin)];
        (low, Vec high) = Bounds.Of(Points);
        Cells = ordered ? mesh.Cells : OrderForBisection(mesh, high - low);
        Patches = FindPatches(mesh);
        int corners = Dimension + 1;
        Vec extent = high - low;
        gridSpacing = Math.Pow(extent.X * extent.Y * (Dimension == 3 ? extent.Z : 1) / Count, 1.0 / Dimension);
        for (int axis = 0; axis < Dimension; axis++)
        {
            gridCounts[axis] = (int)Math.Ceiling(extent[axis] / gridSpacing);
        }

        slopes = new Vec[Cells.Length];
        Volumes = new double[Count];
        List<int> boxes = [];
        Span<Vec> points = stackalloc Vec[corners];
        for (int cell = 0; cell < Count; cell++)
        {
            for (int a = 0; a < corners; a++)
            {
                points[a] = Points[Cells[cell * corners + a]];
            }

            Volumes[cell] = Simplex.Slopes(points, slopes.AsSpan(cell * corners, corners));
            AddToGrid(cell, Bounds.Of(points), boxes);
        }

        grid = new Buckets([.. boxes], gridCounts[0] * gridCounts[1] * gridCounts[2]);
    }

    public int Dimension { get; }

    public Vec[] Points { get; }

    public Periods Periods { get; }

    /// <summary>Where every mesh from these roots has small cells.</summary>
    public IReadOnlyList<RefinedRegion> Regions { get; init; } = [];

    /// <summary>For each vertex, the first of its images.</summary>
    public int[] Twins { get; }

    public int[] Cells { get; }

    /// <summary>For each face of each cell its boundary, or −1 inside.</summary>
    public PerVertex[] Patches { get; }

    public double[] Volumes { get; }

    public int Count => Cells.Length / (Dimension + 1);

    /// <summary>The cell that holds the point, or one that nearly does.</summary>
    public int Locate(Vec point, out Vector256<double> barycentric)
    {
        point = Periods.Inside(point);
        ReadOnlySpan<int> candidates = grid[Box(Index(point, 0), Index(point, 1), Index(point, 2))];
        int best = 0;
        int corners = Dimension + 1;
        double deepest = double.NegativeInfinity;
        barycentric = default;
        for (int k = 0; k < (candidates.IsEmpty ? Count : candidates.Length) && deepest < 0; k++)
        {
            int cell = candidates.IsEmpty ? k : gridCells[candidates[k]];
            Vector256<double> lambda = Simplex.Barycentric(
                slopes.AsSpan(cell * corners, corners),
                point - Points[Cells[cell * corners]]
            );
            double depth = Simplex.Depth(lambda, Dimension);
            if (depth > deepest)
            {
                best = cell;
                deepest = depth;
                barycentric = lambda;
            }
        }

        return best;
    }

    /// <summary>
    /// Vertices sorted by a greedy colouring make neighbours bisect their common face alike (Diening, Gehring and
    /// Storn, 2023). Cells are sorted along the longest axis, which keeps neighbours close in memory.
    /// </summary>
    private static int[] OrderForBisection(CoarseMesh mesh, Vec extent)
    {
        int corners = mesh.Dimension + 1;
        int axis =
            extent.X >= Math.Max(extent.Y, extent.Z) ? 0
            : extent.Y >= extent.Z ? 1
            : 2;
        int[] joined = Array.ConvertAll(mesh.Cells, mesh.Twin);
        var around = new Buckets(joined, mesh.Points.Length);
        int[] colour = new int[mesh.Points.Length];
        int[] takenFor = new int[mesh.Points.Length + 2];
        for (int v = 0; v < colour.Length; v++)
        {
            foreach (int corner in around[v])
            {
                foreach (int other in joined.AsSpan(corner - corner % corners, corners))
                {
                    takenFor[colour[other]] = v + 1;
                }
            }

            do
            {
                colour[v]++;
            } while (takenFor[colour[v]] == v + 1);
        }

        return
        [
            .. mesh
                .Cells.Chunk(corners)
                .OrderBy(cell => cell.Sum(v => mesh.Points[v][axis]))
                .SelectMany(cell => cell.OrderBy(v => colour[mesh.Twin(v)])),
        ];
    }

    private PerVertex[] FindPatches(CoarseMesh mesh)
    {
        var patchOfFace = new KeyTable(mesh.FacetPatch.Length);
        for (int facet = 0; facet < mesh.FacetPatch.Length; facet++)
        {
            patchOfFace[BulkMesh.FaceKey(mesh.Facets.AsSpan(facet * Dimension, Dimension), Dimension)] = mesh.IsJoined(
                facet
            )
                ? -1
                : mesh.FacetPatch[facet];
        }

        var patches = new PerVertex[Count];
        for (int cell = 0; cell < Count; cell++)
        {
            ((Span<int>)patches[cell]).Fill(-1);
            for (int face = 0; face <= Dimension; face++)
            {
                patches[cell][face] = patchOfFace[
                    BulkMesh.FaceKey(Cells.AsSpan(cell * (Dimension + 1), Dimension + 1), face)
                ];
            }
        }

        return patches;
    }

    private void AddToGrid(int cell, Bounds bounds, List<int> boxes)
    {
        (Vec min, Vec max) = bounds;
        for (int k = Index(min, 2); k <= Index(max, 2); k++)
        {
            for (int j = Index(min, 1); j <= Index(max, 1); j++)
            {
                for (int i = Index(min, 0); i <= Index(max, 0); i++)
                {
                    boxes.Add(Box(i, j, k));
                    gridCells.Add(cell);
                }
            }
        }
    }

    private int Index(Vec point, int axis) =>
        Math.Clamp((int)((point[axis] - low[axis]) / gridSpacing), 0, gridCounts[axis] - 1);

    private int Box(int i, int j, int k) => i + gridCounts[0] * (j + gridCounts[1] * k);
}
