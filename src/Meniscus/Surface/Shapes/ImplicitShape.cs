using System.Runtime.CompilerServices;

namespace Meniscus.Surface.Shapes;

/// <summary>All points at which a formula is negative.</summary>
internal sealed class ImplicitShape : Shape
{
    // The search for its pieces divides the box into about this many bricks.
    private const double SearchedBricks = 60_000;

    // Its outline has at least this many bricks to its length, and this often the lattice may be halved to get there.
    private const double BricksPerLength = 2.5;
    private const int MostHalvings = 12;

    // So many elements stand for all when its length is measured.
    private const int Samples = 1000;

    // A case asks for its shapes several times, and the outline is dear.
    private static readonly ConditionalWeakTable<Drop, ImplicitShape> Known = [];

    private readonly Domain domain;
    private readonly LevelFunction level;
    private readonly SurfaceMesh outline;

    private ImplicitShape(Domain domain, LevelFunction level)
        : base(domain.Dimension, level.Box)
    {
        this.domain = domain;
        this.level = level;
        outline = Trace();
    }

    /// <exception cref="CaseException">The formula describes no surface that can be meshed.</exception>
    public static ImplicitShape Of(Domain domain, Drop drop, Formula level, int index)
    {
        if (!Known.TryGetValue(drop, out ImplicitShape? shape) || shape.domain != domain)
        {
            shape = new ImplicitShape(domain, new LevelFunction(domain, level, $"drop.{index + 1}.within"));
            Known.AddOrUpdate(drop, shape);
        }

        return shape;
    }

    public override (double Level, Vec Gradient) At(Vec point) => (level.At(point), level.Gradient(point));

    public override SurfaceMesh Outline(double spacing) => outline;

    /// <summary>
    /// The harmonic mean over the surface of the least radius of curvature or half the thickness, whichever is smaller:
    /// the radius of a ball, a thread or a ring's cross-section.
    /// </summary>
    public override double Length(SurfaceMesh inside)
    {
        double area = 0;
        double sum = 0;
        Span<Vec> buffer = stackalloc Vec[3];
        for (int e = 0; e < inside.ElementCount; e += 1 + inside.ElementCount / Samples)
        {
            Span<Vec> corners = inside.Corners(e, buffer);
            double weight = inside.ScaledNormal(e).Length;
            area += weight;
            sum += weight * Math.Max(Bend(corners), 2 / Thickness(corners[0], (corners[1] - corners[0]).Length));
        }

        return area / sum;
    }

    private SurfaceMesh Trace()
    {
        Vec size = level.Size;
        double spacing = Math.Pow(size.X * size.Y * (Dimension == 2 ? 1 : size.Z) / SearchedBricks, 1.0 / Dimension);
        Lattice Divided() => new(domain.Min, domain.Max, Dimension, spacing, domain.Periods);

        List<Vec> seeds = ZeroSearch.Seeds(level, Divided());
        if (seeds.Count == 0)
        {
            throw level.Fault(
                level.Sample(domain.Min) < 0
                    ? "is negative everywhere, so the drop fills the domain. Make it positive in the outer fluid."
                    : "is nowhere negative in the domain, so the drop is empty. Make it negative inside the drop."
            );
        }

        for (int round = 0; round <= MostHalvings; round++, spacing /= 2)
        {
            if (new Contour(level, Divided()).Through(seeds) is { } mesh && BricksPerLength * spacing <= Length(mesh))
            {
                return mesh;
            }
        }

        throw level.Fault("has a piece that is too small to mesh in this domain. Make it larger, or leave it out.");
    }

    /// <summary>The greatest turn of the normal per length along an element's edges.</summary>
    private double Bend(ReadOnlySpan<Vec> corners)
    {
        double bend = 0;
        for (int k = 0; k < corners.Length; k++)
        {
            Vec a = corners[k];
            Vec b = corners[(k + 1) % corners.Length];
            bend = Math.Max(bend, (level.Gradient(a).Unit - level.Gradient(b).Unit).Length / (a - b).Length);
        }

        return bend;
    }

    /// <summary>
    /// The way through the drop against the normal, to a tenth. A side of the box counts as a mirror, in which the way
    /// goes on.
    /// </summary>
    private double Thickness(Vec start, double firstStep)
    {
        Vec inward = -level.Gradient(start).Unit;
        double depth = firstStep;
        while (depth < level.Box.Diagonal && level.Sample(Mirrored(start + depth * inward)) < 0)
        {
            depth *= 1.1;
        }

        return depth;
    }

    private Vec Mirrored(Vec point) => 2 * level.InBox(point) - point;
}
