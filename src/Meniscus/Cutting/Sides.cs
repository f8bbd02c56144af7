using System.Runtime.Intrinsics;
using Meniscus.Bulk;
using Meniscus.Geometry;
using Meniscus.Surface;

namespace Meniscus.Cutting;

/// <summary>
/// On which side of the interface a point lies: the first element on a ray towards the interface tells.
/// </summary>
internal static class Sides
{
    private const int Unknown = int.MinValue;

    // In an element's barycentric coordinates: so far beyond its edges, a point may still count as on it.
    private const double NearlyOn = 1e-3;

    // So many consecutive elements share a box, which a ray tests before them.
    private const int Run = 32;

    /// <summary>Barycentric coordinates well inside a simplex, on none of its planes of symmetry.</summary>
    public static Vector256<double> Irregular(int corners, int variant)
    {
        Vector256<double> spread =
            Vector256.Create(Math.Sqrt(2), Math.Sqrt(3), Math.Sqrt(5), Math.Sqrt(7)) * (variant + 1);
        Vector256<double> lambda = spread - Vector256.Floor(spread) + Vector256.Create(0.5);
        lambda *= Vector256.Create(1.0, 1, corners > 2 ? 1 : 0, corners > 3 ? 1 : 0);
        return lambda / Vector256.Sum(lambda);
    }

    public static Vec Point(ReadOnlySpan<Vec> corners, Vector256<double> lambda) =>
        Simplex.Point(corners, [lambda[0], lambda[1], lambda[2], lambda[3]]);

    /// <summary>
    /// The point's distance from the element's plane times the element's size; positive on the outer side.
    /// </summary>
    public static double Height(Cut cut, int element, Vec point) =>
        cut.Normals[element].Dot(cut.Mesh.Periods.Between(cut.Surface.Points[cut.Surface.Element(element)[0]], point));

    /// <summary>The drop that holds a point which all processes ask for, or <see cref="Cut.Outer"/>.</summary>
    public static int PhaseAnywhere(Cut cut, Vec point)
    {
        int cell = cut.Mesh.Locate(point);
        return (int)cut.Mesh.Processes.Max(cut.Mesh.OwnCells.Owns(cell) ? PhaseAt(cut, cell, point) : Cut.Outer);
    }

    /// <summary>The drop that holds a point of a cell, or <see cref="Cut.Outer"/>.</summary>
    public static int PhaseAt(Cut cut, int cell, Vec point)
    {
        if (cut.Phase[cell] != Cut.Mixed)
        {
            return cut.Phase[cell];
        }

        ReadOnlySpan<int> pieces = cut.PiecesIn(cell);
        int largest = pieces[0];
        int d = cut.Mesh.Dimension;
        foreach (int piece in pieces)
        {
            largest = cut.Pieces[piece].Share > cut.Pieces[largest].Share ? piece : largest;
        }

        Vector256<double> at = Irregular(d, 0);
        Corner target = Polygon.FanPoint(cut.Corners(cut.Pieces[largest]), 0, new Vec(at[0], at[1], at[2]));
        var ray = new Ray(
            cut,
            point,
            Point(cut.Mesh.Corners(cell, stackalloc Vec[4]), target.InCell),
            cut.Pieces[largest].Element
        );
        foreach (int piece in pieces)
        {
            ray.Meet(cut.Pieces[piece].Element);
        }

        return ray.PhaseAtStart;
    }

    /// <summary>Whether a segment in a cell comes near more than one of the elements there.</summary>
    public static bool MayCrossTwice(Cut cut, int cell, Vec from, Vec to)
    {
        int count = 0;
        var ray = new Ray(cut, from, to, 0);
        foreach (int piece in cut.PiecesIn(cell))
        {
            count += ray.Reach(cut.Pieces[piece].Element, NearlyOn) < 1 ? 1 : 0;
        }

        return count > 1;
    }

    /// <summary>
    /// Sets the phase of each region of cells that the interface does not enter, and of each cell that it only grazes.
    /// </summary>
    public static void ClassifyUncutCells(Cut cut)
    {
        BulkMesh mesh = cut.Mesh;
        bool[] done = new bool[mesh.CellCount];
        Stack<int> pending = [];
        Bounds[] boxes = BoxesOfRuns(cut.Surface);
        foreach (Piece piece in cut.Pieces)
        {
            if (done[piece.Cell])
            {
                continue;
            }

            done[piece.Cell] = true;
            if (cut.Phase[piece.Cell] != Cut.Mixed)
            {
                cut.Phase[piece.Cell] = PhaseOfUncut(cut, boxes, piece.Cell, piece.Element);
            }

            foreach (int seed in mesh.Neighbours(piece.Cell))
            {
                if (Claim(seed))
                {
                    Flood(PhaseOfUncut(cut, boxes, seed, piece.Element));
                }
            }
        }

        // A region that meets no interface in this process's cells learns its phase from the neighbours'.
        for (bool spreads = mesh.Processes.IsDivided; spreads; spreads = mesh.Processes.Any(spreads))
        {
            int[] known = [.. cut.Phase.Select((phase, cell) => done[cell] ? phase : Unknown)];
            mesh.OwnCells.Update(known);
            spreads = false;
            foreach ((int cell, _, _) in mesh.OwnCells.Halo.Copies)
            {
                if (known[cell] != Unknown && Claim(cell))
                {
                    Flood(known[cell]);
                    spreads = true;
                }
            }
        }

        bool Claim(int cell)
        {
            if (cell < 0 || done[cell] || !cut.PiecesIn(cell).IsEmpty)
            {
                return false;
            }

            pending.Push(cell);
            return done[cell] = true;
        }

        void Flood(int phase)
        {
            while (pending.TryPop(out int cell))
            {
                cut.Phase[cell] = phase;
                foreach (int neighbour in mesh.Neighbours(cell))
                {
                    Claim(neighbour);
                }
            }
        }
    }

    private static Bounds[] BoxesOfRuns(SurfaceMesh surface)
    {
        var boxes = new Bounds[(surface.ElementCount + Run - 1) / Run];
        Span<Vec> buffer = stackalloc Vec[3];
        for (int element = 0; element < surface.ElementCount; element++)
        {
            Bounds own = Bounds.Of(surface.Corners(element, buffer));
            boxes[element / Run] = element % Run == 0 ? own : boxes[element / Run].With(own);
        }

        return boxes;
    }

    private static int PhaseOfUncut(Cut cut, Bounds[] boxes, int cell, int nearElement)
    {
        int d = cut.Mesh.Dimension;
        Vec start = Point(cut.Mesh.Corners(cell, stackalloc Vec[4]), Irregular(d + 1, 0));
        var ray = new Ray(
            cut,
            start,
            Point(cut.Surface.Corners(nearElement, stackalloc Vec[3]), Irregular(d, 1)),
            nearElement
        );
        Bounds reach = ray.Bounds;
        for (int run = 0; run < boxes.Length; run++)
        {
            if (!cut.Mesh.Periods.Meet(reach, boxes[run], NearlyOn * reach.Diagonal))
            {
                continue;
            }

            for (int element = run * Run; element < Math.Min((run + 1) * Run, cut.Normals.Length); element++)
            {
                ray.Meet(element);
            }
        }

        return ray.PhaseAtStart;
    }

    /// <summary>A segment that ends on an element, and the first element met on it so far.</summary>
    private struct Ray(Cut cut, Vec start, Vec target, int first)
    {
        private readonly Vec end = cut.Mesh.Periods.Near(target, start);
        private double distance = 1;

        public readonly Bounds Bounds => Bounds.Of([start, end]);

        public readonly int PhaseAtStart =>
            cut.Normals[first].Dot(start - Origin(first)) < 0 ? cut.Surface.DropOf(first) : Cut.Outer;

        public void Meet(int element)
        {
            if (Reach(element, 0) is double t && t < distance)
            {
                first = element;
                distance = t;
            }
        }

        /// <summary>The share of the segment at which it meets an element before any so far; else one.</summary>
        public readonly double Reach(int element, double margin)
        {
            Vec origin = Origin(element);
            double from = cut.Normals[element].Dot(start - origin);
            double t = from / (from - cut.Normals[element].Dot(end - origin));
            return t >= 0 && t < distance && Holds(element, origin, start + t * (end - start), margin) ? t : 1;
        }

        /// <summary>The element's first corner, in its image beside the segment.</summary>
        private readonly Vec Origin(int element) =>
            cut.Mesh.Periods.Near(cut.Surface.Points[cut.Surface.Element(element)[0]], 0.5 * (start + end));

        private readonly bool Holds(int element, Vec origin, Vec point, double margin)
        {
            ReadOnlySpan<Vec> c = cut.Surface.CornersNear(element, origin, stackalloc Vec[3]);
            Vec normal = cut.Normals[element];
            Vec a = c[0] - point;
            Vec b = c[1] - point;
            double slack = margin * normal.LengthSquared;
            return c.Length == 2
                ? a.Dot(b) <= slack
                : a.Cross(b).Dot(normal) >= -slack
                    && b.Cross(c[2] - point).Dot(normal) >= -slack
                    && (c[2] - point).Cross(a).Dot(normal) >= -slack;
        }
    }
}
