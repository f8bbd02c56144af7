using Meniscus.Geometry;
using Meniscus.Surface.Editing;

namespace Meniscus.Surface;

/// <summary>Keeps the mesh of a moving interface sound.</summary>
internal static class Remesher
{
    // A drop is left alone until it passes these limits, and then brought within the narrower ones of the Improver.
    public const double TooLong = 1.6;
    public const double TooShort = 0.35;
    public const double TooPoor = 0.45;

    /// <summary>
    /// A better mesh of the same surface, with the same volume in each drop; null if this one is good enough or
    /// cannot be bettered.
    /// </summary>
    /// <param name="spacing">The wanted edge length at each vertex.</param>
    /// <param name="carried">Fields on the vertices, which are interpolated to the new ones.</param>
    public static (SurfaceMesh Surface, Vec[][] Carried)? Adapt(
        SurfaceMesh surface,
        double[] spacing,
        Walls walls,
        Coordinates coordinates,
        Vec[][] carried
    )
    {
        int[] faults = Faults(surface, spacing, out bool stretched);
        if (!faults.AsSpan().ContainsAnyExcept(0))
        {
            return null;
        }

        Vec[] normals = SurfaceNormals.AtVertices(surface, coordinates);
        bool[] frozen = new bool[normals.Length];
        for (int attempt = 1; attempt <= 6; attempt++)
        {
            var mesh = new EditableSurface(surface, coordinates);
            mesh.MarkRim(walls);
            foreach (Node node in mesh.Nodes)
            {
                int v = node.Index;
                node.Normal = normals[v];
                node.Spacing = spacing[v];
                node.Frozen = frozen[v];
                node.Carried = Array.ConvertAll(carried, field => field[v]);
            }

            Improve(mesh, walls, faults);
            SurfaceMesh result = mesh.ToMesh(out List<Node> nodes);
            if (!stretched && !Fewer(Faults(result, [.. nodes.ConvertAll(node => node.Spacing)], out _), faults))
            {
                return null;
            }

            // Where the edits broke through a thin film, try again with the shape held fixed there.
            List<int> broken = Broken(result, walls);
            if (broken.Count == 0)
            {
                return (result, Gather(nodes, carried.Length));
            }

            if (attempt == 1 && Broken(surface, walls).Count > 0)
            {
                break;
            }

            foreach (int element in broken)
            {
                Freeze(surface, Bounds.Of(result.Corners(element, [default, default, default])), attempt, frozen);
            }
        }

        return null;
    }

    /// <summary>
    /// The rule of Barrett, Garcke and Nürnberg: halves every element that has grown to 7/4 of the given measure,
    /// and as many others as conformity needs. The surface itself does not change. Null if no element is that large.
    /// </summary>
    public static SurfaceMesh? Bisect(SurfaceMesh surface, double[] largestMeasureByDrop)
    {
        bool TooLarge(Vec scaledNormal, int drop) => scaledNormal.Length >= 1.75 * largestMeasureByDrop[drop];
        bool any = false;
        for (int e = 0; e < surface.ElementCount && !any; e++)
        {
            any = TooLarge(surface.ScaledNormal(e), surface.DropOf(e));
        }

        if (!any)
        {
            return null;
        }

        var mesh = new EditableSurface(surface, Coordinates.Cartesian);
        for (int i = 0; i < mesh.Faces.Count; i++)
        {
            Face face = mesh.Faces[i];
            while (!face.Removed && TooLarge(face.ScaledNormal, face.Nodes[0].Drop))
            {
                Edge edge = LongestFrom(face);
                mesh.Split(edge, EditableSurface.Blend([edge.A, edge.B], [0.5, 0.5]));
            }
        }

        return mesh.ToMesh();
    }

    /// <summary>
    /// Follows ever longer edges from a face to one that is the longest of both its triangles (Rivara's path).
    /// </summary>
    private static Edge LongestFrom(Face face)
    {
        Edge longest = LongestOf(face);
        for (Edge? reached = null; reached != longest; )
        {
            reached = longest;
            foreach (Face next in reached.A.FacesWith(reached.B))
            {
                longest = LongestOf(next) is var edge && edge.Length > longest.Length ? edge : longest;
            }
        }

        return longest;
    }

    private static Edge LongestOf(Face face)
    {
        var longest = new Edge(face.Nodes[0], face.Nodes[1]);
        foreach (Node node in face.Nodes)
        {
            longest = new Edge(node, face.After(node)) is var edge && edge.Length > longest.Length ? edge : longest;
        }

        return longest;
    }

    /// <summary>For each drop, the number of elements that are beyond the limits.</summary>
    private static int[] Faults(SurfaceMesh surface, double[] spacing, out bool stretched)
    {
        int[] faults = new int[surface.DropCount];
        Span<Vec> buffer = stackalloc Vec[3];
        stretched = false;
        for (int e = 0; e < surface.ElementCount; e++)
        {
            ReadOnlySpan<int> element = surface.Element(e);
            Span<Vec> corners = surface.Corners(e, buffer);
            bool faulty = Face.QualityOf(corners) < TooPoor;
            for (int k = 0, j = corners.Length - 1; k < corners.Length; j = k++)
            {
                double wanted = (spacing[element[j]] + spacing[element[k]]) / 2;
                double squared = (corners[j] - corners[k]).LengthSquared / (wanted * wanted);
                stretched |= squared > TooLong * TooLong;
                faulty |= squared is > TooLong * TooLong or < TooShort * TooShort;
            }

            faults[surface.DropOf(e)] += faulty ? 1 : 0;
        }

        return faults;
    }

    private static bool Fewer(int[] faults, int[] before)
    {
        for (int drop = 0; drop < faults.Length; drop++)
        {
            if (faults[drop] < before[drop])
            {
                return true;
            }
        }

        return false;
    }

    private static void Improve(EditableSurface mesh, Walls walls, int[] faults)
    {
        var improver = new Improver(mesh, new Placement(walls, null)) { Scope = node => faults[node.Drop] > 0 };
        for (int round = 0, edits = 1; round < 20 && edits > 0; round++)
        {
            edits = improver.SplitLong() + improver.CollapseShort();
            List<Face> poor = mesh.Faces.FindAll(face =>
                !face.Removed && improver.Scope(face.Nodes[0]) && face.Quality < Improver.Fair
            );
            poor.ForEach(face => Array.ForEach(face.Nodes, node => node.Edited = true));
            edits += improver.FlipEdited();
            foreach (Face face in round < 4 ? poor : [])
            {
                for (int k = 0; k < 3 && !face.Removed && face.Quality < Improver.Fair; k++)
                {
                    // A contact line may be pinned, so only the nodes off the rim are moved.
                    if (!face.Nodes[k].OnRim)
                    {
                        improver.Smooth(face.Nodes[k], enough: 1);
                        edits++;
                    }
                }
            }
        }

        for (int drop = 0; drop < faults.Length; drop++)
        {
            if (faults[drop] > 0)
            {
                VolumeRepayment.Apply(mesh, walls, drop);
            }
        }
    }

    /// <summary>The elements that cross another or a wall.</summary>
    public static List<int> Broken(SurfaceMesh surface, Walls walls)
    {
        Connectivity connectivity = Connectivity.Of(surface);
        var boxes = new Bounds[connectivity.Tree.NodeCount];
        connectivity.Tree.Fit(surface.Points, boxes, surface.Periods);
        List<int> broken = Contact.ThroughWalls(surface, walls).ConvertAll(static hit => hit.Element);
        foreach (
            (int first, int second) in Crossings.Pairs(
                surface.Dimension,
                surface.Points,
                surface.Elements,
                connectivity.Tree,
                boxes,
                surface.Periods
            )
        )
        {
            broken.AddRange([first, second]);
        }

        return broken;
    }

    private static void Freeze(SurfaceMesh surface, Bounds place, int sizes, bool[] frozen)
    {
        double reach = sizes * place.Diagonal;
        for (int v = 0; v < frozen.Length; v++)
        {
            frozen[v] |= surface.Periods.DistanceSquared(place, surface.Points[v]) <= reach * reach;
        }
    }

    /// <summary>The carried fields, each in the order of the nodes.</summary>
    public static Vec[][] Gather(List<Node> nodes, int fieldCount)
    {
        var fields = new Vec[fieldCount][];
        for (int field = 0; field < fieldCount; field++)
        {
            fields[field] = new Vec[nodes.Count];
            for (int v = 0; v < nodes.Count; v++)
            {
                fields[field][v] = nodes[v].Carried[field];
            }
        }

        return fields;
    }
}
