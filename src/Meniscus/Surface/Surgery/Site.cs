namespace Meniscus.Surface.Surgery;

/// <summary>
/// The piece of the interface that a rupture removes: what lies in a union of balls along the thin region. The same
/// balls cut both faces of a film, so the edges of the two holes lie opposite each other.
/// </summary>
internal sealed class Site
{
    /// <summary>
    /// All that is thinner than this many films goes with a rupture, so that the next is not due at once.
    /// </summary>
    public const double Margin = 1.25;

    // Elements across a film that is narrower than this share of the wanted length would be slivers.
    private const double OpenShare = 0.45;

    // The rounded edge of a ruptured film must stay well above the thickness that ruptures.
    private const double OpenFilms = 1.6;

    private readonly Specimen specimen;
    private readonly Walls walls;
    private readonly List<Gap> thin = [];
    private readonly double radius;

    /// <summary>A whole fragment.</summary>
    public Site(Specimen specimen, SurgeryRules rules, List<int> fragment)
    {
        this.specimen = specimen;
        walls = rules.Walls;
        Level = new double[specimen.Spacing.Length];
        Array.Fill(Level, double.PositiveInfinity);
        fragment.ForEach(v => Level[v] = -1);
        Scale = Math.Max(specimen.Spacing[fragment[0]], Margin * rules.Film);
    }

    /// <summary>The thin region around a gap.</summary>
    /// <param name="size">The balls' radius in units of <see cref="Scale"/>.</param>
    /// <param name="rings">By how many edges the region may reach on to where the film is open.</param>
    /// <param name="permitted">Whether a gap may rupture.</param>
    public Site(
        Specimen specimen,
        SurgeryRules rules,
        Gaps gaps,
        Gap seed,
        double size,
        int rings,
        Predicate<Gap> permitted
    )
        : this(specimen, rules, [seed.Vertex])
    {
        Seed = seed;
        Opening = Math.Max(OpenShare * specimen.Spacing[seed.Vertex], OpenFilms * rules.Film);
        radius = size * Scale;
        Grow(gaps, seed, Margin * rules.Film, rings, permitted);
        Flood();
        if (Lands)
        {
            TakeContactLines();
        }

        TakeIslands(rules.IsAnchor);
    }

    /// <summary>The gap that ruptures; null for a fragment.</summary>
    public Gap? Seed { get; }

    /// <summary>Whether a wall closes the wound.</summary>
    public bool Lands => Seed?.Wall is not null;

    /// <summary>The length by which the site is measured: the wanted edge, or the film if that is more.</summary>
    public double Scale { get; }

    /// <summary>The least thickness of the fluid at the edge of the rupture.</summary>
    public double Opening { get; }

    /// <summary>The distance from the balls at the vertices in and beside the site, negative in it.</summary>
    public double[] Level { get; }

    public bool Holds(int vertex) => Level[vertex] < 0;

    /// <summary>
    /// Whether it lies on two sheets that do not meet in it, which to patch up apart would be no rupture.
    /// </summary>
    public bool HasTwoFaces() =>
        Seed is { Opposite: >= 0 } seed
        && !Parts
            .Of(specimen.Surface, Holds)
            .Exists(part => part.Contains(seed.Vertex) && part.Contains(seed.Opposite));

    /// <summary>The place nearest to a point on the wall where the film ruptures.</summary>
    public NearWall WallBelow(Vec point)
    {
        NearWall wall = thin.MinBy(gap => walls.Periods.Between(point, gap.Near).LengthSquared)!.Wall!.Value;
        return WallGaps.Follow(walls, wall, point, walls.Periods.Between(point, wall.Foot).Length) ?? wall;
    }

    /// <summary>The mean direction across the film near a point.</summary>
    public Vec Across(Vec point) =>
        thin.Aggregate(default(Vec), (sum, gap) =>
            sum
            + gap.Direction / Math.Pow(radius * radius + walls.Periods.Between(point, gap.Near).LengthSquared / 4, 2)
        ).Unit;

    public bool IsOnWall(Vec point) => WallBelow(point).Distance <= walls.Tolerance;

    private void Grow(Gaps gaps, Gap seed, double core, int rings, Predicate<Gap> permitted)
    {
        Connectivity connectivity = Connectivity.Of(specimen.Surface);
        HashSet<int> seen = [seed.Vertex];
        PriorityQueue<Gap, (int Ring, int Vertex)> pending = new([(seed, (0, seed.Vertex))]);
        while (pending.TryDequeue(out Gap? gap, out (int Ring, int) key))
        {
            thin.Add(gap);
            foreach (int v in (int[])[.. connectivity.Neighbours(gap.Vertex), gap.Opposite])
            {
                if (v < 0 || !seen.Add(v))
                {
                    continue;
                }

                double reach = key.Ring < rings ? Opening : core;
                Gap? next = Lands ? gaps.ToWalls.Continue(gap, v, reach) : gaps.Across(v, seed.Inner, reach);
                if (next is not null && permitted(next))
                {
                    pending.Enqueue(next, (next.Width < core ? key.Ring : key.Ring + 1, v));
                }
            }
        }
    }

    /// <summary>
    /// Takes what is in the balls and joined to the thin region, but no other sheet that passes through.
    /// </summary>
    private void Flood()
    {
        Connectivity connectivity = Connectivity.Of(specimen.Surface);
        Vec[] centres = [.. thin.Select(gap => gap.Wall is null ? 0.5 * (gap.Near + gap.Far) : gap.Near)];
        double LevelAt(int v) => Math.Sqrt(centres.Min(c => specimen.Surface.Between(c, v).LengthSquared)) - radius;
        List<int> taken = [.. thin.SelectMany(gap => new[] { gap.Vertex, gap.Opposite }).Where(v => v >= 0).Distinct()];
        taken.ForEach(v => Level[v] = Math.Min(LevelAt(v), -radius / 4));
        for (int i = 0; i < taken.Count; i++)
        {
            foreach (int v in connectivity.Neighbours(taken[i]))
            {
                if (double.IsFinite(Level[v]))
                {
                    continue;
                }

                Level[v] = LevelAt(v);
                if (Holds(v))
                {
                    taken.Add(v);
                }
            }
        }
    }

    /// <summary>The new contact line must join an old one on the same wall, rather than run right beside it.</summary>
    private void TakeContactLines()
    {
        Connectivity connectivity = Connectivity.Of(specimen.Surface);
        Vec[] points = specimen.Surface.Points;
        bool IsOnLine(int v) => connectivity.OnRim[v] && IsOnWall(points[v]);
        int[] beside =
        [
            .. Enumerable
                .Range(0, points.Length)
                .Where(v => double.IsFinite(Level[v]) && !Holds(v) && IsOnLine(v))
                .Where(v => connectivity.Neighbours(v).ToArray().Any(other => Holds(other) && !IsOnLine(other))),
        ];
        foreach (int v in beside)
        {
            Level[v] = -radius;
            foreach (int other in connectivity.Neighbours(v))
            {
                Level[other] = Math.Min(Level[other], radius);
            }
        }
    }

    /// <summary>What the site cuts off and is smaller than an element goes with it. Anchors stay.</summary>
    private void TakeIslands(Predicate<Vec> isAnchor)
    {
        bool[] onRim = Connectivity.Of(specimen.Surface).OnRim;
        bool IsAnchor(int v) => onRim[v] && isAnchor(specimen.Surface.Points[v]);
        foreach (int v in Enumerable.Range(0, Level.Length).Where(v => Holds(v) && IsAnchor(v)))
        {
            Level[v] = radius;
        }

        foreach (List<int> part in Parts.Of(specimen.Surface, v => !Holds(v)))
        {
            if (
                part.Exists(v => double.IsFinite(Level[v]))
                && !part.Exists(IsAnchor)
                && Parts.Extent(specimen.Surface, part, walls) < Scale
            )
            {
                part.ForEach(v => Level[v] = -radius);
            }
        }
    }
}
