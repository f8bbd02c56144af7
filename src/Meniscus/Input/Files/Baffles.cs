using Meniscus.Geometry;
using Meniscus.Surface;

namespace Meniscus.Input;

/// <summary>
/// Opens walls that have fluid on both sides into slits. A slit is far too thin to change the flow, but every point
/// then lies on one side of it, so it is a wall like any other.
/// </summary>
internal sealed class Baffles
{
    // Each side moves out by this share of the shortest edge on any baffle.
    private const double Opening = 1e-3;

    private readonly List<Vec> nodes;
    private readonly List<int[]> cells;
    private readonly List<FacetLabel> labels;
    private readonly HashSet<(int, int, int, int)> walls;
    private ILookup<int, int> around;

    private Baffles(MeshContent content, List<FacetLabel> baffles)
    {
        nodes = [.. content.Nodes];
        cells = [.. content.Cells];
        labels = [.. content.Labels];
        walls = [.. baffles.Select(label => MeshAssembly.Key(label.Vertices))];
        around = CellsAround();
    }

    private IEnumerable<int[]> Facets =>
        labels.Select(label => label.Vertices).Where(IsWall).DistinctBy(MeshAssembly.Key);

    public static MeshContent Opened(MeshContent content, List<FacetLabel> baffles)
    {
        var slits = new Baffles(content, baffles);
        slits.DivideShutEdges();
        return slits.Open(content);
    }

    private static IEnumerable<(int A, int B)> Edges(int[] facet) =>
        facet.SelectMany(a => facet.Where(b => a < b), (a, b) => (a, b));

    private static IEnumerable<int[]> FacesAt(int[] cell, int vertex) =>
        cell.Where(other => other != vertex).Select(left => Array.FindAll(cell, v => v != left));

    private static int[] Replaced(int[] simplex, int old, int replacement) =>
        Array.ConvertAll(simplex, vertex => vertex == old ? replacement : vertex);

    private bool IsWall(int[] facet) => walls.Contains(MeshAssembly.Key(facet));

    private ILookup<int, int> CellsAround() =>
        cells
            .SelectMany((cell, index) => cell.Select(vertex => (vertex, index)))
            .ToLookup(pair => pair.vertex, pair => pair.index);

    private IEnumerable<int> CellsWith(int[] simplex) =>
        around[simplex[0]].Where(cell => Array.TrueForAll(simplex, cells[cell].Contains));

    /// <summary>The cells around a vertex or an edge, in the groups that the walls part.</summary>
    private List<List<int>> Sides(int[] simplex)
    {
        List<List<int>> sides = [];
        List<int> left = [.. CellsWith(simplex)];
        while (left is [int first, ..])
        {
            List<int> side = [first];
            left.RemoveAt(0);
            for (int k = 0; k < side.Count; k++)
            {
                foreach (int[] face in FacesAt(cells[side[k]], simplex[0]).Where(face => !IsWall(face)))
                {
                    side.AddRange(CellsWith(face).Where(left.Remove));
                }
            }

            sides.Add(side);
        }

        return sides;
    }

    /// <summary>
    /// An edge across a baffle with both ends on its free rim could not open. It gets a vertex that can.
    /// </summary>
    private void DivideShutEdges()
    {
        bool IsShut((int A, int B) edge) =>
            Sides([edge.A]).Count == 1
            && Sides([edge.B]).Count == 1
            && (cells[0].Length == 3 || Sides([edge.A, edge.B]).Count > 1);

        foreach ((int a, int b) in Facets.SelectMany(Edges).Distinct().Where(IsShut).ToArray())
        {
            int middle = nodes.Count;
            nodes.Add(0.5 * (nodes[a] + nodes[b]));
            foreach (int cell in CellsWith([a, b]).ToArray())
            {
                cells.Add(Replaced(cells[cell], a, middle));
                cells[cell] = Replaced(cells[cell], b, middle);
            }

            foreach (
                FacetLabel label in labels.FindAll(label => label.Vertices.Contains(a) && label.Vertices.Contains(b))
            )
            {
                labels.Remove(label);
                foreach (int end in (int[])[a, b])
                {
                    labels.Add(label with { Vertices = Replaced(label.Vertices, end, middle) });
                    walls.UnionWith(IsWall(label.Vertices) ? [MeshAssembly.Key(labels[^1].Vertices)] : []);
                }
            }

            around = CellsAround();
        }
    }

    private MeshContent Open(MeshContent content)
    {
        double width = Opening * Facets.SelectMany(Edges).Min(edge => (nodes[edge.A] - nodes[edge.B]).Length);
        List<int[]> opened = [.. cells];
        foreach (int vertex in Facets.SelectMany(facet => facet).Distinct())
        {
            List<List<int>> sides = Sides([vertex]);
            foreach (List<int> side in sides.Count > 1 ? sides : [])
            {
                side.ForEach(cell => opened[cell] = Replaced(opened[cell], vertex, nodes.Count));
                nodes.Add(nodes[vertex] + width * Inward(vertex, side));
            }
        }

        // A label goes to the face of each cell that had it.
        IEnumerable<FacetLabel> Moved(FacetLabel label) =>
            CellsWith(label.Vertices)
                .Select(cell =>
                    label with
                    {
                        Vertices = Array.ConvertAll(label.Vertices, v => opened[cell][Array.IndexOf(cells[cell], v)]),
                    }
                )
                .DefaultIfEmpty(label);
        return content with { Nodes = nodes, Cells = opened, Labels = [.. labels.SelectMany(Moved)] };
    }

    /// <summary>The direction from the walls into one side of a vertex, along any boundary that it lies on.</summary>
    private Vec Inward(int vertex, List<int> side)
    {
        Vec sum = default;
        List<Vec> boundaries = [];
        foreach (int cell in side)
        {
            foreach (int[] face in FacesAt(cells[cell], vertex))
            {
                // The file's own coordinates may have the plane of a 2D mesh along any two axes.
                Vec apex = nodes[cells[cell].Except(face).Single()] - nodes[face[0]];
                Vec edge = nodes[face[1]] - nodes[face[0]];
                Vec normal = edge.Cross(face.Length == 2 ? apex.Cross(edge) : nodes[face[2]] - nodes[face[0]]).Unit;
                normal = Math.Sign(normal.Dot(apex)) * normal;
                if (IsWall(face))
                {
                    sum += normal;
                }
                else if (
                    CellsWith(face).Count() == 1
                    && boundaries.TrueForAll(other => other.Dot(normal) < Walls.SameWall)
                )
                {
                    boundaries.Add(normal);
                }
            }
        }

        return (boundaries.Aggregate(Mat.Identity(3), (free, normal) => free.Without(normal)) * sum).Unit;
    }
}
