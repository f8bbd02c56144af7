using Meniscus.Geometry;

namespace Meniscus.Cutting;

/// <summary>
/// A mesh that follows the interface, for viewers: each edge of the bulk mesh is split where the interface crosses it.
/// Each fluid has its own vertex there, and a seam of very thin simplices joins the two. Viewers find a point by
/// walking from cell to cell, and would lose their way at a gap, or at cells that do not meet vertex to vertex.
/// </summary>
internal sealed class FittedMesh
{
    // As shares of an edge: half the seam's thickness, and how near it may come to a vertex.
    private const double HalfSeam = 1e-5;
    private const double Clearance = 2e-4;

    // An edge that passes through a film or a tip is first split in there. The new edges may need it again.
    private const int FilmRounds = 2;

    // Flat facets through points of a curved interface cut volume off the drop, which these rounds give back. Each may
    // move a crossing by this share of its edge.
    private const int VolumeRounds = 4;
    private const double MostMove = 0.1;

    private readonly Cut cut;
    private readonly int dimension;
    private readonly Subdivision split;
    private readonly List<Crossing> crossings = [];
    private readonly int firstCrossing;

    /// <param name="cells">For each cell of the cut's mesh, its quadratic nodes, positively oriented.</param>
    public FittedMesh(Cut cut, Vec[] nodes, int[] cells)
    {
        this.cut = cut;
        dimension = cut.Mesh.Dimension;
        split = new Subdivision(dimension, cut.Mesh.CellCount);

        AddCells(nodes, cells);
        for (int round = 0; round < FilmRounds && split.Split(Vertices.Count, InFilm); round++) { }

        firstCrossing = Vertices.Count;
        split.Split(Vertices.Count, AtCrossing);
        for (int round = 0; round < VolumeRounds; round++)
        {
            RestoreVolumes();
        }

        AddTwins();
        Simplices = new Stitching(dimension, split, Vertices, firstCrossing, crossings.Count).Sewn();
    }

    public List<Vertex> Vertices { get; } = [];

    /// <summary>Positively oriented. Only those of the seam have vertices in both fluids.</summary>
    public Subdivision Simplices { get; }

    /// <summary>Whether a cell holds a fluid, and so has its fields.</summary>
    public bool Holds(int cell, int phase)
    {
        (int part, int end) = cut.PartsIn(cell);
        while (part < end && cut.Parts[part].Drop != phase)
        {
            part++;
        }

        return part < end || phase == (cut.Phase[cell] == Cut.Mixed ? Cut.Outer : cut.Phase[cell]);
    }

    /// <summary>A drop that has only a speck of its interface in a cell does not count.</summary>
    private int PhaseAt(int cell, Vec point) =>
        Sides.PhaseAt(cut, cell, point) is int phase && Holds(cell, phase) ? phase : Cut.Outer;

    private bool IsOuter(int vertex) => Vertices[vertex].Phase == Cut.Outer;

    private void AddCells(Vec[] nodes, int[] cells)
    {
        int[] numberPlusOne = new int[nodes.Length];
        Span<int> corners = stackalloc int[dimension + 1];
        for (int cell = 0; cell < cut.Mesh.CellCount; cell++)
        {
            for (int corner = 0; corner <= dimension; corner++)
            {
                int node = cells[cell * Quadratic.Count(dimension) + corner];
                if (numberPlusOne[node] == 0)
                {
                    Vertices.Add(new Vertex(nodes[node], PhaseAt(cell, nodes[node]), cell));
                    numberPlusOne[node] = Vertices.Count;
                }

                corners[corner] = numberPlusOne[node] - 1;
            }

            split.Add(cell, corners);
        }
    }

    /// <summary>
    /// The stretches of a segment that lie in one fluid each. They end in the planes of the cell's pieces.
    /// </summary>
    private List<Stretch> Stretches(int cell, Vec from, Vec to)
    {
        List<Stretch> planes = [new(1, Cut.Outer, default)];
        foreach (int piece in cut.PiecesIn(cell))
        {
            int element = cut.Pieces[piece].Element;
            double end = Sides.Height(cut, element, from) / cut.Normals[element].Dot(from - to);
            if (end is > HalfSeam and < 1 - HalfSeam)
            {
                planes.Add(new Stretch(end, Cut.Outer, cut.Normals[element].Unit));
            }
        }

        planes.Sort((a, b) => a.End.CompareTo(b.End));
        List<Stretch> stretches = [];
        double start = 0;
        foreach (Stretch plane in planes)
        {
            if (plane.End - start > HalfSeam)
            {
                int phase = PhaseAt(cell, from + (start + plane.End) / 2 * (to - from));
                if (stretches.Count > 0 && stretches[^1].Phase == phase)
                {
                    stretches.RemoveAt(stretches.Count - 1);
                }

                stretches.Add(plane with { Phase = phase });
                start = plane.End;
            }
        }

        return stretches;
    }

    private int InFilm(int cell, int a, int b)
    {
        Vec from = Vertices[a].Point;
        Vec to = Vertices[b].Point;
        if (
            cut.Phase[cell] != Cut.Mixed
            || !Sides.MayCrossTwice(cut, cell, from, to)
            || Stretches(cell, from, to) is not [Stretch before, Stretch film, _, ..]
            || film.End - before.End < Clearance
        )
        {
            return -1;
        }

        Vertices.Add(new Vertex(from + (before.End + film.End) / 2 * (to - from), film.Phase, cell));
        return Vertices.Count - 1;
    }

    private int AtCrossing(int cell, int a, int b)
    {
        if (IsOuter(a) == IsOuter(b))
        {
            return -1;
        }

        (int inner, int outer) = IsOuter(a) ? (b, a) : (a, b);
        Vec edge = Vertices[outer].Point - Vertices[inner].Point;

        // The edge starts in the outer fluid if its inner vertex lies on the interface.
        Stretch first = Stretches(cell, Vertices[inner].Point, Vertices[outer].Point)[0];
        var crossing = new Crossing(inner, outer, Math.Abs(first.Normal.Dot(edge)));
        crossing.MoveTo(first.Phase == Cut.Outer ? 0 : first.End);
        crossings.Add(crossing);
        return firstCrossing + crossings.Count - 1;
    }

    private Vec Along(Crossing crossing, double share) =>
        Vertices[crossing.Inner].Point + share * (Vertices[crossing.Outer].Point - Vertices[crossing.Inner].Point);

    /// <summary>Each simplex has a vertex that is no crossing, and all such lie on one side.</summary>
    private bool IsOuter(ReadOnlySpan<int> simplex) =>
        IsOuter(simplex[simplex.IndexOfAnyInRange(0, firstCrossing - 1)]);

    /// <summary>
    /// Moves each crossing outwards by the volume that the cells around it lack, over their interface's area.
    /// </summary>
    private void RestoreVolumes()
    {
        double[] lacking = new double[crossings.Count];
        double[] areas = new double[crossings.Count];
        Vec[] places = [.. Vertices.Select(vertex => vertex.Point), .. crossings.Select(at => Along(at, at.Share))];
        for (int first = 0, end = 0; first < split.Count; first = end)
        {
            int cell = split.CellOf(first);
            while (end < split.Count && split.CellOf(end) == cell)
            {
                end++;
            }

            if (end - first == 1)
            {
                continue;
            }

            double lack = (Material.InnerShare(cut, cell) - InnerShare(first, end, places)) * cut.Mesh.Volumes[cell];
            double area = 0;
            foreach (int piece in cut.PiecesIn(cell))
            {
                area += cut.Pieces[piece].Share * cut.Normals[cut.Pieces[piece].Element].Length;
            }

            for (int simplex = first; simplex < end; simplex++)
            {
                foreach (int vertex in split[simplex])
                {
                    if (vertex >= firstCrossing)
                    {
                        lacking[vertex - firstCrossing] += lack;
                        areas[vertex - firstCrossing] += area;
                    }
                }
            }
        }

        for (int index = 0; index < crossings.Count; index++)
        {
            Crossing crossing = crossings[index];
            double rate = areas[index] * crossing.Rise;
            crossing.MoveTo(crossing.Share + (rate > 0 ? Math.Clamp(lacking[index] / rate, -MostMove, MostMove) : 0));
        }
    }

    /// <summary>Of some simplices' volume; around an axis, of the volume that they sweep.</summary>
    private double InnerShare(int first, int end, Vec[] places)
    {
        Span<Vec> points = stackalloc Vec[dimension + 1];
        double inner = 0;
        double whole = 0;
        for (int simplex = first; simplex < end; simplex++)
        {
            ReadOnlySpan<int> corners = split[simplex];
            for (int corner = 0; corner < corners.Length; corner++)
            {
                points[corner] = places[corners[corner]];
            }

            double volume =
                Simplex.SignedVolume(points) * (cut.Layout.Coordinates.HasAxis ? Simplex.Centroid(points).X : 1);
            whole += volume;
            inner += IsOuter(corners) ? 0 : volume;
        }

        return inner / whole;
    }

    /// <summary>Gives each crossing its inner vertex, and then each its outer twin.</summary>
    private void AddTwins()
    {
        crossings.ForEach(crossing =>
            Vertices.Add(Vertices[crossing.Inner] with { Point = Along(crossing, crossing.Share - HalfSeam) })
        );
        crossings.ForEach(crossing =>
            Vertices.Add(Vertices[crossing.Outer] with { Point = Along(crossing, crossing.Share + HalfSeam) })
        );
    }

    /// <param name="Phase">A drop, or <see cref="Cut.Outer"/>.</param>
    /// <param name="Cell">One nearby that holds that fluid.</param>
    internal readonly record struct Vertex(Vec Point, int Phase, int Cell);

    /// <param name="End">As a share of the segment.</param>
    /// <param name="Normal">Of the interface at its end; zero at the segment's.</param>
    private readonly record struct Stretch(double End, int Phase, Vec Normal);

    /// <param name="Rise">The edge's extent along the interface's normal.</param>
    private sealed record Crossing(int Inner, int Outer, double Rise)
    {
        /// <summary>Of the edge, from its inner vertex.</summary>
        public double Share { get; private set; }

        public void MoveTo(double share) => Share = Math.Clamp(share, Clearance, 1 - Clearance);
    }
}
