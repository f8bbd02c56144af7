using Meniscus.Geometry;

namespace Meniscus.Surface.Shapes;

/// <summary>A formula that is negative inside a drop. It is asked only within the domain's bounding box.</summary>
/// <param name="key">What a complaint about it is laid at.</param>
internal sealed class LevelFunction(Domain domain, Formula formula, string key)
{
    // The step of differences, as a share of the box: it balances their error against round-off.
    private const double Difference = 1e-6;

    // Sides are asked this share of the box inside them, since a formula may well vanish on a whole side.
    private const double Inset = 1e-9;

    // Across a root that is halved so often, a continuous function changes by far less than this share.
    private const int Halvings = 40;
    private const double Continuous = 1e-3;

    public int Dimension => domain.Dimension;

    public Bounds Box { get; } = new(domain.Min, domain.Max);

    public Vec Size => domain.Max - domain.Min;

    public Periods Periods => domain.Periods;

    /// <summary>The nearest point of the box, or of its image along a periodic axis.</summary>
    public Vec InBox(Vec point) => Within(point, 0);

    public double At(Vec point)
    {
        double value = formula.Evaluate(Periods.Inside(InBox(point)), 0);
        return double.IsNaN(value)
            ? throw Fault(
                $"is not a number at {InBox(point).Describe(Dimension)}. "
                    + "Give a formula that has a value over the whole domain."
            )
            : value;
    }

    /// <summary>The value that decides on which side a point lies.</summary>
    public double Sample(Vec point) => At(Within(point, Inset));

    public Vec Gradient(Vec point)
    {
        point = InBox(point);
        Vec gradient = default;
        for (int axis = 0; axis < Dimension; axis++)
        {
            Vec step = Difference * Size[axis] * Vec.Axis(axis);
            Vec ahead = InBox(point + step);
            Vec behind = InBox(point - step);
            gradient += (At(ahead) - At(behind)) / (ahead - behind)[axis] * Vec.Axis(axis);
        }

        return gradient;
    }

    /// <summary>A zero between two points of different sign, by bisection.</summary>
    public Vec Root(Vec a, Vec b)
    {
        double atStart = Sample(a);
        double rise = Math.Abs(Sample(b) - atStart);
        for (int round = 0; round < Halvings; round++)
        {
            Vec middle = 0.5 * (a + b);
            (a, b) = Sample(middle) < 0 == atStart < 0 ? (middle, b) : (a, middle);
        }

        double jump = Math.Abs(Sample(b) - Sample(a));
        return double.IsFinite(jump) && jump <= Continuous * rise
            ? a
            : throw Fault(
                $"jumps across zero near {a.Describe(Dimension)}. "
                    + (
                        Periods.IsNone
                            ? "Give a continuous formula, such as hypot(x, y) - 1 for hypot(x, y) < 1."
                            : "Give a continuous formula that repeats with the box, such as one in sines and cosines."
                    )
            );
    }

    public CaseException Fault(string complaint) => new(key, $"{key} {complaint}");

    private Vec Within(Vec point, double inset)
    {
        Vec clamped = Vec.Min(Vec.Max(point, domain.Min + inset * Size), domain.Max - inset * Size);
        return Periods.IsNone ? clamped : Periods.Across(clamped) + (point - Periods.Across(point));
    }
}
