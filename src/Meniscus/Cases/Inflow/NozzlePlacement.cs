using Meniscus.Geometry;

namespace Meniscus.Cases;

/// <summary>Finds where a nozzle lies in its wall, and the velocity that carries its flow.</summary>
internal static class NozzlePlacement
{
    // A rim that comes within this share of the radius of the wall's edge reaches it.
    private const double Touching = 1e-9;

    /// <exception cref="CaseException">The hole does not lie in a flat part of its wall.</exception>
    public static NozzleHole Place(SimulationCase problem, int index)
    {
        Nozzle nozzle = problem.Nozzles[index];
        Domain domain = problem.Domain;
        string key = $"nozzle.{index + 1}";
        int patch = Array.IndexOf(domain.BoundaryNames, nozzle.Boundary);
        BoundaryPatch wall = FlatPart(domain, patch, nozzle, key);
        Vec center = wall.Surface.Nearest(nozzle.Center, out int facet);
        Vec inward = wall.Inward(facet);
        double radius = nozzle.Radius;
        List<Ridge> cuts = Cuts(problem, wall, center, nozzle, key);
        if (domain.Dimension == 2 && cuts.Count > 0)
        {
            // With its mirror image it is one slot.
            radius += (wall.Points[cuts[0].A] - center).Length;
            center = wall.Points[cuts[0].A];
        }

        double flux =
            domain.Coordinates.Turn
            * Enumerable
                .Range(0, wall.Count)
                .Select(wall.Corners)
                .Sum(corners =>
                    domain.Dimension == 2
                        ? SlotFlux(corners, center, radius, domain.Coordinates)
                        : DiscFlux(corners, center, radius)
                );
        Vec UnitFlow(Vec point) => NozzleHole.Parabola((point - center).Length, radius) / flux * inward;

        return new NozzleHole(key, patch, center, radius, inward)
        {
            FlowRate = nozzle.FlowRate,
            Velocity = VectorField.OfRate(nozzle.FlowRate, UnitFlow, domain.Dimension),
            Wall = wall,
        };
    }

    /// <summary>The facets of the nozzle's boundary that lie in the plane of its centre.</summary>
    private static BoundaryPatch FlatPart(Domain domain, int patch, Nozzle nozzle, string key)
    {
        CoarseMesh mesh = domain.Outline();
        var whole = new BoundaryPatch(mesh, facet => mesh.FacetPatch[facet] == patch);
        Vec foot = whole.Surface.Nearest(nozzle.Center, out int nearest);
        if ((foot - nozzle.Center).Length > NozzleHole.InPlane * nozzle.Radius)
        {
            throw new CaseException(
                key + ".center",
                $"{key}.center does not lie on the wall {Wording.Printable(nozzle.Boundary)}. "
                    + $"The nearest point of that wall is {foot.Describe(domain.Dimension)}."
            );
        }

        Vec outward = -whole.Inward(nearest);
        bool InPlane(Vec[] corners) =>
            Simplex.ScaledNormal(corners).Dot(outward) > 0
            && Array.TrueForAll(corners, corner =>
                Math.Abs((corner - foot).Dot(outward)) <= BoundaryPatch.SameAngle * whole.Bounds.Diagonal
            );
        return new BoundaryPatch(mesh, facet => mesh.FacetPatch[facet] == patch && InPlane(mesh.FacetCorners(facet)));
    }

    /// <summary>The ridges that cross the hole, each of which must be a plane of symmetry or the axis.</summary>
    private static List<Ridge> Cuts(SimulationCase problem, BoundaryPatch wall, Vec center, Nozzle nozzle, string key)
    {
        double Reach(Ridge ridge) => (wall.NearestOn(ridge, center) - center).Length / nozzle.Radius;
        bool MayCut(Ridge ridge) =>
            ridge.IsSquare && problem.StatedBoundary(ridge.Neighbour).Type == BoundaryType.FreeSlip;

        List<Ridge> cuts = wall.Border.FindAll(ridge => Reach(ridge) <= 1 + Touching);
        string name = Wording.Printable(nozzle.Boundary);
        if (cuts.Find(ridge => !MayCut(ridge)) is Ridge edge)
        {
            throw new CaseException(
                key + ".radius",
                $"{key}.radius takes the hole to the edge of the flat part of the wall {name}, at "
                    + $"{wall.NearestOn(edge, center).Describe(wall.Dimension)}. Only a free-slip side at right "
                    + "angles, or the axis, may cut a nozzle. Move it, or make it smaller."
            );
        }

        if (wall.Dimension == 3 && cuts.Count > 0 && cuts.Min(Reach) >= 1 - Touching)
        {
            throw new CaseException(
                key + ".radius",
                $"{key}.radius makes the hole just touch the side {Wording.Printable(cuts[0].Neighbour)}. "
                    + "Leave a gap, or move it so that a part is cut off."
            );
        }

        bool hasRim =
            wall.Dimension == 2
                ? cuts.Count < 2
                : Array.Exists(wall.Elements, vertex => (wall.Points[vertex] - center).Length > nozzle.Radius);
        return hasRim
            ? cuts
            : throw new CaseException(
                key + ".radius",
                $"{key}.radius leaves nothing of the wall {name}. Make it smaller, or feed the whole boundary with "
                    + "{ type = \"velocity\", flow_rate = ..., fluid = \"inner\" }."
            );
    }

    /// <summary>∫ (1 − ρ²/R²) r ds over the part of a segment that lies within R of the centre.</summary>
    private static double SlotFlux(Vec[] ends, Vec center, double radius, Coordinates coordinates)
    {
        Vec along = (ends[1] - ends[0]).Unit;
        double from = Math.Clamp((ends[0] - center).Dot(along), -radius, radius);
        double to = Math.Clamp((ends[1] - center).Dot(along), -radius, radius);
        double flux = 0;
        foreach ((Vec at, double weight) in Quadrature.Facet(2, 3))
        {
            double s = at.X * from + at.Y * to;
            flux += weight * (to - from) * (1 - s * s / (radius * radius)) * coordinates.Weight(center + s * along);
        }

        return flux;
    }

    /// <summary>
    /// ∫ (1 − ρ²/R²) over the part of a triangle that lies within R of the centre, as a sum of signed fans from the
    /// centre to its sides: a triangle where the side is inside the circle, and a sector where it is outside.
    /// </summary>
    private static double DiscFlux(Vec[] corners, Vec center, double radius)
    {
        Vec normal = Simplex.ScaledNormal(corners).Unit;
        double Sector(Vec a, Vec b) => Math.Atan2(a.Cross(b).Dot(normal), a.Dot(b)) / 4;
        double Triangle(Vec a, Vec b) =>
            a.Cross(b).Dot(normal) / 2 * (1 - (a.LengthSquared + b.LengthSquared + a.Dot(b)) / 6);

        double flux = 0;
        for (int k = 0; k < 3; k++)
        {
            Vec a = (corners[k] - center) / radius;
            Vec b = (corners[(k + 1) % 3] - center) / radius;
            Vec side = b - a;
            double nearest = -a.Dot(side) / side.LengthSquared;
            double half = Math.Sqrt(Math.Max(0, 1 - (a + nearest * side).LengthSquared) / side.LengthSquared);
            double enters = Math.Clamp(nearest - half, 0, 1);
            double leaves = Math.Clamp(nearest + half, 0, 1);
            flux += enters > 0 ? Sector(a, a + enters * side) : 0;
            flux += Triangle(a + enters * side, a + leaves * side);
            flux += leaves < 1 ? Sector(a + leaves * side, b) : 0;
        }

        return flux * radius * radius;
    }
}
