using Meniscus.Geometry;

namespace Meniscus.Cases;

/// <summary>What carries the load along the periodic axes of a case.</summary>
internal static class PeriodicAxes
{
    // A wall whose normal has a smaller part along an axis runs along it.
    private const double Parallel = 1e-6;

    /// <summary>Whether all walls let the fluid slide freely along a periodic axis.</summary>
    public static bool IsFree(SimulationCase problem, int axis)
    {
        Domain domain = problem.Domain;
        CoarseMesh mesh = domain.Outline();
        return domain.Periods.Has(axis)
            && Enumerable
                .Range(0, mesh.FacetPatch.Length)
                .Select(facet => (Facet: facet, Name: mesh.PatchNames[mesh.FacetPatch[facet]]))
                .All(wall =>
                    domain.IsPeriodic(wall.Name)
                    || (
                        problem.StatedBoundary(wall.Name) is { Slides: true, Friction: 0 }
                        && Math.Abs(Simplex.ScaledNormal(mesh.FacetCorners(wall.Facet)).Unit[axis]) < Parallel
                    )
                );
    }

    /// <summary>
    /// The projector on the free axes along which a mean pressure gradient must act: there is a load, or no inertia.
    /// Along the others the momentum is kept.
    /// </summary>
    public static Mat Held(SimulationCase problem)
    {
        bool IsHeld(int axis) =>
            IsFree(problem, axis) && (problem.IsStokes || Acts(problem.Gravity, axis) || Acts(problem.Force, axis));

        return problem
            .Domain.Periods.Axes.Where(IsHeld)
            .Aggregate(default(Mat), (held, axis) => held + Mat.Outer(Vec.Axis(axis), Vec.Axis(axis)));
    }

    /// <summary>Whether a field may have a part along an axis.</summary>
    public static bool Acts(VectorField? field, int axis) =>
        field?.Components[axis] is Formula part && (!part.IsConstant || part.Evaluate(default, 0) != 0);
}
