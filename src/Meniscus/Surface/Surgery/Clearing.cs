using Meniscus.Geometry;

namespace Meniscus.Surface.Surgery;

/// <summary>Widens the thin places that a rupture has made, which would else undo it or set off another.</summary>
/// <param name="inherited">The thin places that were there before, and are left for their own rupture.</param>
internal sealed class Clearing(SurgeryRules rules, List<Gap> inherited, double scale)
{
    /// <summary>Gaps below this many films are widened.</summary>
    public const double Wary = 1.15;

    // They are widened to this many films, which leaves room for restoring the volume.
    private const double Goal = 1.4;

    // The most that a vertex moves in a pass, and the distance within which a gap is an inherited one, in scales.
    private const double LongestPush = 0.25;
    private const double SamePlace = 1.5;

    private const int MostPasses = 6;

    /// <summary>The new gaps that are thinner than a number of films, near the vertices that have changed.</summary>
    public List<Gap> NewGaps(SurfaceMesh surface, Predicate<int> changed, double films)
    {
        Vec[] points = surface.Gathered(Enumerable.Range(0, surface.Points.Length).Where(v => changed(v)));
        if (points.Length == 0)
        {
            return [];
        }

        Bounds box = Bounds.Of(points);
        Vec margin = 2 * scale * new Vec(1, 1, 1);
        using var gaps = new Gaps(surface, rules.Walls);
        return gaps.Find(films * rules.Film, new Bounds(box.Min - margin, box.Max + margin))
            .FindAll(gap => !IsInherited(gap));
    }

    /// <param name="isNew">Whether a vertex is new. An old contact line may be pinned, and is not moved.</param>
    public SurfaceMesh Apply(SurfaceMesh surface, Predicate<int> changed, Predicate<int> isNew)
    {
        Connectivity connectivity = Connectivity.Of(surface);
        for (int pass = 0; pass < MostPasses && NewGaps(surface, changed, Wary) is { Count: > 0 } gaps; pass++)
        {
            var shifts = new Vec[surface.Points.Length];
            void Push(int v, Vec shift) =>
                shifts[v] = shift.LengthSquared > shifts[v].LengthSquared ? shift : shifts[v];
            foreach (Gap gap in gaps)
            {
                // Each face of a film goes half the way, and the neighbours half as far again.
                double share = gap.Wall is null ? 0.5 : (gap.Far - gap.Near).Length / gap.Width;
                Vec shift = -Math.Min(share * (Goal * rules.Film - gap.Width), LongestPush * scale) * gap.Direction;
                Push(gap.Vertex, shift);
                foreach (int v in connectivity.Neighbours(gap.Vertex))
                {
                    Push(v, 0.5 * shift);
                }

                if (gap.Opposite >= 0)
                {
                    Push(gap.Opposite, -shift);
                }
            }

            Vec Pushed(Vec point, int v) =>
                shifts[v] == default || (connectivity.OnRim[v] && !isNew(v) && !rules.Walls.OnAxis(point))
                    ? point
                    : Rounding.Shifted(rules.Walls, point, connectivity.OnRim[v], shifts[v]);
            surface = surface with { Points = [.. surface.Points.Select(Pushed)] };
        }

        return surface;
    }

    private bool IsInherited(Gap gap) =>
        inherited.Exists(old =>
            old.Inner == gap.Inner
            && old.Wall.HasValue == gap.Wall.HasValue
            && rules.Walls.Periods.Between(old.Near, gap.Near).Length < SamePlace * scale
        );
}
