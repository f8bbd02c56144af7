using Meniscus.Geometry;

namespace Meniscus.Surface;

/// <summary>How finely the interface must be divided.</summary>
internal static class SurfaceSizing
{
    /// <summary>The most by which the spacing grows per distance along the surface.</summary>
    public const double Grading = 0.25;

    /// <summary>The sum of the principal curvatures at each vertex, positive on a sphere.</summary>
    public static double[] Curvature(SurfaceMesh surface, Coordinates coordinates)
    {
        Connectivity connectivity = Connectivity.Of(surface);
        Vec[] normals = SurfaceNormals.AtVertices(surface, coordinates);
        double[] sum = new double[normals.Length];
        for (int v = 0; v < sum.Length; v++)
        {
            (double first, double second) = Principal(surface, connectivity, normals, v, coordinates);
            sum[v] = first + second;
        }

        return sum;
    }

    /// <summary>The mean of <see cref="Curvature"/> over each drop.</summary>
    public static double[] MeanCurvatures(SurfaceMesh surface, Coordinates coordinates)
    {
        double[] curvature = Curvature(surface, coordinates);
        double[] means = new double[surface.DropCount];
        double[] areas = new double[surface.DropCount];
        for (int place = 0; place < surface.Elements.Length; place++)
        {
            int vertex = surface.Elements[place];
            int drop = surface.VertexDrop[vertex];
            double weight =
                surface.ScaledNormal(place / surface.Dimension).Length * coordinates.Weight(surface.Points[vertex]);
            areas[drop] += weight;
            means[drop] += weight > 0 ? (curvature[vertex] - means[drop]) * weight / areas[drop] : 0;
        }

        return means;
    }

    /// <summary>The wanted edge length at each vertex.</summary>
    /// <param name="smallestShares">For each drop the least spacing, as a share of its largest.</param>
    /// <param name="maxTurn">The most, in radians, that the normal may turn along an edge.</param>
    /// <param name="gapFactor">
    /// The most that an edge may measure, in widths of the gap to a facing sheet or wall.
    /// </param>
    public static double[] Spacing(
        SurfaceMesh surface,
        Walls walls,
        double[] largestByDrop,
        double[] smallestShares,
        double maxTurn,
        double gapFactor,
        Coordinates coordinates,
        IEnumerable<(int Vertex, double Spacing)>? limits = null
    )
    {
        Connectivity connectivity = Connectivity.Of(surface);
        Vec[] normals = SurfaceNormals.AtVertices(surface, coordinates);
        double[] bending = new double[normals.Length];
        double[] spacing = new double[normals.Length];
        for (int v = 0; v < spacing.Length; v++)
        {
            (double first, double second) = Principal(surface, connectivity, normals, v, coordinates);
            bending[v] = Math.Max(Math.Abs(first), Math.Abs(second));
        }

        using var sheets = new Sheets(surface, normals);
        for (int v = 0; v < spacing.Length; v++)
        {
            // A bend counts only as far as a neighbour confirms it: one stray vertex must not start a refinement.
            double confirmed = 0;
            foreach (int other in connectivity.Neighbours(v))
            {
                confirmed = Math.Max(confirmed, bending[other]);
            }

            confirmed = Math.Min(bending[v], 1.5 * confirmed);
            double largest = largestByDrop[surface.VertexDrop[v]];
            spacing[v] = confirmed * largest > maxTurn ? maxTurn / confirmed : largest;
            if (sheets.Facing(v, spacing[v] / gapFactor, outerOnly: false) is { } sheet)
            {
                spacing[v] = gapFactor * sheet.Gap;
            }
        }

        foreach (WallFilm film in WallFilms.Find(surface, walls, largestByDrop, 1 / gapFactor))
        {
            if (Math.Abs(film.Wall.Normal.Dot(normals[film.Vertex])) > Sheets.Opposed && !walls.OnAxis(film.Wall.Foot))
            {
                spacing[film.Vertex] = Math.Min(spacing[film.Vertex], gapFactor * film.Wall.Distance);
            }
        }

        for (int v = 0; v < spacing.Length; v++)
        {
            int drop = surface.VertexDrop[v];
            spacing[v] = Math.Max(spacing[v], smallestShares[drop] * largestByDrop[drop]);
        }

        foreach ((int vertex, double limit) in limits ?? [])
        {
            spacing[vertex] = Math.Min(spacing[vertex], limit);
        }

        Grade(surface, connectivity, largestByDrop, spacing);
        return spacing;
    }

    /// <summary>
    /// The eigenvalues of the symmetric S that best fits S·edge = change of normal over the vertex's edges.
    /// </summary>
    private static (double First, double Second) Principal(
        SurfaceMesh surface,
        Connectivity connectivity,
        Vec[] normals,
        int vertex,
        Coordinates coordinates
    )
    {
        Vec point = surface.Points[vertex];
        Vec normal = normals[vertex];
        Vec s = surface.Dimension == 2 ? default : normal.Cross(Vec.Axis(Math.Abs(normal.X) < 0.6 ? 0 : 1)).Unit;
        Vec t = normal.Cross(s);
        double ss = 0;
        double st = 0;
        double tt = 0;
        double bendS = 0;
        double twist = 0;
        double bendT = 0;
        foreach (int other in connectivity.Neighbours(vertex))
        {
            Vec edge = surface.Between(vertex, other);
            Vec turn = normals[other] - normal;
            if (surface.Dimension == 2)
            {
                ss += edge.LengthSquared;
                bendS += edge.Dot(turn);
                continue;
            }

            double es = edge.Dot(s);
            double et = edge.Dot(t);
            double ns = turn.Dot(s);
            double nt = turn.Dot(t);
            ss += es * es;
            st += es * et;
            tt += et * et;
            bendS += es * ns;
            twist = twist + es * nt + et * ns;
            bendT += et * nt;
        }

        if (surface.Dimension == 2)
        {
            double meridian = bendS / ss;
            return (
                meridian,
                !coordinates.HasAxis ? 0
                : SurfaceNormals.IsPole(surface, connectivity, vertex) ? meridian
                : normal.X / point.X
            );
        }

        double b = (twist - st * (bendS / ss + bendT / tt)) / ((ss + tt) * (1 - st / ss * st / tt));
        double a = (bendS - st * b) / ss;
        double c = (bendT - st * b) / tt;
        double spread = Math.Sqrt((a - c) * (a - c) / 4 + b * b);
        return double.IsFinite(spread) ? ((a + c) / 2 + spread, (a + c) / 2 - spread) : default;
    }

    /// <summary>Lowers the spacing until it nowhere grows faster than <see cref="Grading"/>.</summary>
    private static void Grade(SurfaceMesh surface, Connectivity connectivity, double[] largestByDrop, double[] spacing)
    {
        int[] queue = new int[spacing.Length];
        bool[] waiting = new bool[spacing.Length];
        long head = 0;
        long tail = 0;
        for (int v = 0; v < spacing.Length; v++)
        {
            if (spacing[v] < largestByDrop[surface.VertexDrop[v]])
            {
                queue[tail++] = v;
                waiting[v] = true;
            }
        }

        while (head < tail)
        {
            int v = queue[head++ % queue.Length];
            waiting[v] = false;
            foreach (int other in connectivity.Neighbours(v))
            {
                double allowed = spacing[v] + Grading * surface.Between(v, other).Length;
                if (allowed < spacing[other])
                {
                    spacing[other] = allowed;
                    if (!waiting[other])
                    {
                        queue[tail++ % queue.Length] = other;
                        waiting[other] = true;
                    }
                }
            }
        }
    }
}
