using Meniscus.Geometry;

namespace Meniscus.Stepping;

/// <summary>
/// Stokes flow in the two wedges at a moving contact line, after Cox, J. Fluid Mech. 168 (1986). The angle θ, through
/// the inner fluid, changes with the distance r from the line as dθ / d ln r = Bending(θ) × U / γ.
/// </summary>
internal readonly record struct Wedge(double InnerViscosity, double OuterViscosity)
{
    // Flatter wedges are taken to have this angle, 0.6°.
    private const double Flattest = 0.01;

    public static double Angle(double cosine) =>
        Math.Clamp(Math.Acos(Math.Clamp(cosine, -1, 1)), Flattest, Math.PI - Flattest);

    /// <summary>Cox's f(θ, λ), times the inner viscosity. Against a gas it tends to 3 μ / θ².</summary>
    public double Bending(double angle)
    {
        (double sine, double cosine) = Math.SinCos(angle);
        double rest = Math.PI - angle;
        double inner = InnerViscosity * (rest * rest - sine * sine);
        double outer = OuterViscosity * (angle * angle - sine * sine);
        double both = 2 * InnerViscosity * OuterViscosity * (angle * rest + sine * sine);
        return 2
            * sine
            * (InnerViscosity * inner + both + OuterViscosity * outer)
            / (inner * (angle - sine * cosine) + outer * (rest + sine * cosine));
    }

    /// <summary>
    /// The fall of cos θ for a unit of U ln(r / ℓ) / γ, as a secant between the wall's cosine and another. Beyond ±1
    /// the line goes no faster.
    /// </summary>
    public double Friction(double wallCosine, double cosine)
    {
        double from = Angle(wallCosine);
        double to = Angle(cosine);

        // The secant of the cosine, written so that it holds for equal angles too.
        double half = (to - from) / 2;
        double slope = Math.Sin(from + half) * (half == 0 ? 1 : Math.Sin(half) / half);
        double beyond =
            Math.Abs(cosine) > 1 && Math.Abs(half) > Flattest ? (Math.Abs(cosine) - 1) / Math.Abs(2 * half) : 0;
        return (slope + beyond) / MeanStiffness(from, to);
    }

    /// <summary>The angle at a share of the way, in ln r, from one angle to another.</summary>
    public double Between(double from, double to, double share)
    {
        const int Halvings = 20;
        double goal = share * MeanStiffness(from, to);
        double low = 0;
        double high = 1;
        for (int round = 0; round < Halvings; round++)
        {
            double middle = (low + high) / 2;
            (low, high) =
                middle * MeanStiffness(from, double.Lerp(from, to, middle)) < goal ? (middle, high) : (low, middle);
        }

        return double.Lerp(from, to, low);
    }

    /// <summary>
    /// The width of the region in which a wall slips, in slip lengths: k in the wall's stress k μ U / r, for the wedge
    /// that resists more, and at least one.
    /// </summary>
    public double SlipWidth(double angle)
    {
        static double Stress(double angle) => 2 * Math.Pow(Math.Sin(angle), 2) / (angle - Math.Sin(2 * angle) / 2);

        double inner = InnerViscosity * Stress(angle);
        double outer = OuterViscosity * Stress(Math.PI - angle);
        return Math.Max((inner * Stress(angle) + outer * Stress(Math.PI - angle)) / (inner + outer), 1);
    }

    /// <summary>The mean of 1 / Bending: the secant of Cox's g(θ).</summary>
    private double MeanStiffness(double from, double to)
    {
        double mean = 0;
        foreach (FacetPoint point in Quadrature.Facet(2, 7))
        {
            mean += point.Weight / Bending(from + point.At.Y * (to - from));
        }

        return mean;
    }
}
