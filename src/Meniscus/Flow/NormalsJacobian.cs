using Meniscus.Geometry;
using Meniscus.Surface;

namespace Meniscus.Flow;

/// <summary>
/// Newton's terms for normals that are averaged over the step: how ⟨κ ν, η⟩ and ⟨X − origin, χ ν⟩ change with the new
/// shape through those normals. They are quadratic in it, so a central difference is exact.
/// </summary>
internal sealed class NormalsJacobian
{
    private readonly Mat[] forces;
    private readonly Vec[] volumes;

    public NormalsJacobian(SurfaceMesh surface, SurfaceShapes shapes, double[] curvature, Coordinates coordinates)
    {
        int d = surface.Dimension;
        forces = new Mat[9 * surface.ElementCount];
        volumes = new Vec[9 * surface.ElementCount];
        Span<Vec> start = stackalloc Vec[3];
        Span<Vec> end = stackalloc Vec[3];
        Span<Vec> ahead = stackalloc Vec[9];
        Span<Vec> behind = stackalloc Vec[9];
        for (int element = 0; element < surface.ElementCount; element++)
        {
            ReadOnlySpan<int> vertices = surface.Element(element);
            ReadOnlySpan<Vec> from = surface.Corners(element, shapes.From, start);
            ReadOnlySpan<Vec> to = surface.Corners(element, shapes.To, end);
            double nudge = (from[1] - from[0]).Length;
            for (int entry = 0; entry < d * d; entry++)
            {
                int moved = entry / d;
                Vec axis = Vec.Axis(entry % d);
                Vec place = end[moved];
                end[moved] = place + nudge * axis;
                SurfaceForms.Normals(from, to, coordinates, ahead);
                end[moved] = place - nudge * axis;
                SurfaceForms.Normals(from, to, coordinates, behind);
                end[moved] = place;
                for (int pair = 0; pair < d * d; pair++)
                {
                    (int a, int b) = Math.DivRem(pair, d);
                    Vec slope = (ahead[3 * a + b] - behind[3 * a + b]) / (2 * nudge);
                    forces[9 * element + 3 * a + moved] += Mat.Outer(axis, curvature[vertices[b]] * slope);
                    volumes[9 * element + 3 * a + moved] +=
                        slope.Dot(shapes.To[vertices[b]] - shapes.Origin[vertices[b]]) * axis;
                }
            }
        }
    }

    /// <summary>The gradient of ⟨κ ν, χa test⟩ by the place of corner b.</summary>
    public Vec OfForce(int element, int a, int b, Vec test) => forces[9 * element + 3 * a + b] * test;

    /// <summary>The gradient of ⟨X − origin, χa ν⟩ by the place of corner b.</summary>
    public Vec OfVolume(int element, int a, int b) => volumes[9 * element + 3 * a + b];
}
