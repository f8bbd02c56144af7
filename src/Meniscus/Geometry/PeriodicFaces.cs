namespace Meniscus.Geometry;

/// <summary>Joins the opposite faces of a mesh along its periodic axes.</summary>
internal sealed class PeriodicFaces
{
    /// <summary>The name of the faces that share their boundary with walls.</summary>
    private const string Name = "periodic";

    /// <summary>
    /// Files often hold single precision, so vertices nearer than this share of the box are the same.
    /// </summary>
    public const double Same = 3e-7;

    private readonly CoarseMesh mesh;
    private readonly Periods periods;
    private readonly double tolerance;
    private readonly int[] twins;
    private Vec? unmatched;

    private PeriodicFaces(CoarseMesh mesh, Periods periods)
    {
        this.mesh = mesh;
        this.periods = periods;
        tolerance = Same * periods.Box.Diagonal;
        twins = [.. Enumerable.Range(0, mesh.Points.Length)];
    }

    /// <summary>
    /// The mesh with its twins, which lie exactly a period apart, or with the place where that fails.
    /// </summary>
    public static CoarseMesh Join(CoarseMesh mesh, Periods periods) =>
        periods.IsNone ? mesh with { Periods = periods } : new PeriodicFaces(mesh, periods).Joined();

    private CoarseMesh Joined()
    {
        bool[] isJoined = new bool[mesh.FacetPatch.Length];
        foreach (int axis in periods.Axes)
        {
            Match(axis, isJoined);
        }

        HashSet<string> walls =
        [
            .. mesh.FacetPatch.Where((_, facet) => !isJoined[facet]).Select(patch => mesh.PatchNames[patch]),
        ];
        string spare = walls.Contains(Name) ? Name + " faces" : Name;
        List<string> names =
        [
            .. mesh
                .FacetPatch.Select(patch => mesh.PatchNames[patch])
                .Select((name, facet) => isJoined[facet] && walls.Contains(name) ? spare : name),
        ];
        CoarseMesh named = names.Contains(spare) ? mesh.Named(names) : mesh;
        int[] firsts = Array.ConvertAll(twins, First);
        return named with
        {
            Points = [.. mesh.Points.Select((point, vertex) => Snapped(point, mesh.Points[firsts[vertex]]))],
            Twins = firsts,
            Joined = Array.FindAll(named.PatchNames, name => !walls.Contains(name)),
            Periods = periods,
            Unmatched = unmatched,
        };
    }

    private void Match(int axis, bool[] isJoined)
    {
        int[][] lower = FacetsAt(axis, periods.Box.Min[axis], isJoined);
        int[][] upper = FacetsAt(axis, periods.Box.Max[axis], isJoined);

        // Along an irrational direction in the face, few vertices are near each other.
        double Key(int vertex) => mesh.Points[vertex].With(axis, 0).Dot(new Vec(1, Math.Sqrt(2), Math.PI) / 4);
        int[] sorted = [.. lower.SelectMany(facet => facet).Distinct().OrderBy(Key)];
        double[] keys = Array.ConvertAll(sorted, Key);
        Dictionary<int, int> opposite = [];
        foreach (int vertex in upper.SelectMany(facet => facet).Distinct())
        {
            int found = Array.BinarySearch(keys, Key(vertex) - tolerance);
            for (int k = found < 0 ? ~found : found; k < keys.Length && keys[k] <= Key(vertex) + tolerance; k++)
            {
                if ((mesh.Points[sorted[k]] - mesh.Points[vertex]).With(axis, 0).Length <= tolerance)
                {
                    opposite[vertex] = sorted[k];
                    twins[First(vertex)] = First(sorted[k]);
                }
            }
        }

        static (int, int, int) Sorted(IEnumerable<int> facet) =>
            facet.Order().ToArray() is var all ? (all[0], all[1], all[^1]) : default;

        Dictionary<(int, int, int), int[]> open = lower.ToDictionary(facet => Sorted(facet));
        int[]? lone = Array.Find(upper, facet =>
            !open.Remove(Sorted(facet.Select(v => opposite.GetValueOrDefault(v, -1))))
        );
        lone ??= open.Values.FirstOrDefault();
        unmatched ??=
            lone is not null ? Simplex.Centroid(Array.ConvertAll(lone, vertex => mesh.Points[vertex]))
            : upper.Length == 0 ? mesh.Points.MaxBy(point => point[axis])
            : null;
    }

    private int[][] FacetsAt(int axis, double place, bool[] isJoined)
    {
        List<int[]> found = [];
        foreach ((int index, int[] facet) in mesh.Facets.Chunk(mesh.Dimension).Index())
        {
            if (Array.TrueForAll(facet, vertex => Math.Abs(mesh.Points[vertex][axis] - place) <= tolerance))
            {
                isJoined[index] = true;
                found.Add(facet);
            }
        }

        return [.. found];
    }

    private int First(int vertex) => twins[vertex] == vertex ? vertex : First(twins[vertex]);

    private Vec Snapped(Vec point, Vec twin)
    {
        foreach (int axis in periods.Axes)
        {
            foreach (double side in (ReadOnlySpan<double>)[periods.Box.Min[axis], periods.Box.Max[axis]])
            {
                twin = Math.Abs(point[axis] - side) <= tolerance ? twin.With(axis, side) : twin;
            }
        }

        return twin;
    }
}
