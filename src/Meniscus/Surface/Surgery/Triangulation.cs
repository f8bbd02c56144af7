using Meniscus.Surface.Editing;

namespace Meniscus.Surface.Surgery;

/// <summary>The best triangles over loops of nodes, by dynamic programming. They keep the loops' direction.</summary>
internal static class Triangulation
{
    // All caps of a flat loop have the same area. This much of the squared sides picks the one with the shortest.
    private const double SideWeight = 0.05;

    /// <summary>The cap of least area (Barequet and Sharir 1995); null if each would repeat an edge.</summary>
    public static List<Face>? Cap(List<Node> loop)
    {
        int n = loop.Count;
        Vec[] points = [.. loop.Select(node => node.Point)];
        for (int k = 1; k < n; k++)
        {
            points[k] = loop[0].Periods.Near(points[k], points[k - 1]);
        }

        // A loop that goes round a periodic box bounds nothing.
        if (loop[0].Beside(points[^1]) != points[^1])
        {
            return null;
        }

        double[,] cost = new double[n, n];
        int[,] apex = new int[n, n];
        for (int span = 2; span < n; span++)
        {
            for (int i = 0, j = span; j < n; i++, j++)
            {
                // A diagonal between two nodes of the rim would lie on the wall.
                bool barred =
                    span < n - 1
                    && ((loop[i].OnRim && loop[j].OnRim) || loop[i].Star.Exists(face => face.Has(loop[j])));
                Vec side = points[j] - points[i];
                cost[i, j] = double.PositiveInfinity;
                for (int k = i + 1; k < j && !barred; k++)
                {
                    double area = side.Cross(points[k] - points[i]).Length / 2;
                    double total = cost[i, k] + cost[k, j] + area + SideWeight * side.LengthSquared;
                    if (total < cost[i, j])
                    {
                        cost[i, j] = total;
                        apex[i, j] = k;
                    }
                }
            }
        }

        if (!double.IsFinite(cost[0, n - 1]))
        {
            return null;
        }

        List<Face> faces = [];
        Stack<(int From, int To)> pending = new([(0, n - 1)]);
        while (pending.TryPop(out (int From, int To) side))
        {
            if (side.To > side.From + 1)
            {
                int k = apex[side.From, side.To];
                faces.Add(new Face([loop[side.From], loop[k], loop[side.To]]));
                pending.Push((side.From, k));
                pending.Push((k, side.To));
            }
        }

        return faces;
    }

    /// <summary>The band between two loops whose rungs are shortest in sum (Fuchs, Kedem and Uselton 1977).</summary>
    public static List<Face> Band(List<Node> first, List<Node> second)
    {
        int n = first.Count;
        int m = second.Count;
        (int I, int J) start = Enumerable
            .Range(0, n * m)
            .Select(k => (I: k / m, J: k % m))
            .MinBy(rung => first[rung.I].To(second[rung.J]).LengthSquared);

        // Seen along the band, the two loops run in opposite directions.
        Node A(int i) => first[(start.I + i) % n];
        Node B(int j) => second[(start.J + m - j) % m];
        double[,] cost = new double[n + 1, m + 1];
        bool AlongFirst(int i, int j) => j == 0 || (i > 0 && cost[i - 1, j] <= cost[i, j - 1]);
        for (int i = 0; i <= n; i++)
        {
            for (int j = i == 0 ? 1 : 0; j <= m; j++)
            {
                bool repeatsStart = (i == n && j == 0) || (i == 0 && j == m);
                double before = AlongFirst(i, j) ? cost[i - 1, j] : cost[i, j - 1];
                cost[i, j] = repeatsStart ? double.PositiveInfinity : before + A(i).To(B(j)).Length;
            }
        }

        List<Face> faces = [];
        for (int i = n, j = m; i + j > 0; )
        {
            if (AlongFirst(i, j))
            {
                faces.Add(new Face([A(i - 1), A(i), B(j)]));
                i--;
            }
            else
            {
                faces.Add(new Face([B(j), B(j - 1), A(i)]));
                j--;
            }
        }

        return faces;
    }
}
