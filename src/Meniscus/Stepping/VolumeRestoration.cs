using Meniscus.Algebra;
using Meniscus.Cutting;
using Meniscus.Flow;
using Meniscus.Measuring;
using Meniscus.Surface;

namespace Meniscus.Stepping;

/// <summary>
/// Finishes a step's interface: on its walls and, if the method says so, with each body's due volume.
/// </summary>
internal static class VolumeRestoration
{
    // A step's truncation error stays far below this share of a volume, so more means that the step went wrong.
    private const double LargestCorrection = 0.02;

    // A fragment's correction counts as a share of a drop with a radius of so many cells.
    private const double SmallestRadius = 2;

    // Shares of a volume: the round-off in sweeping it, and in measuring it on the mesh.
    private const double SweptRoundOff = 1e-13;
    private const double MeasuredRoundOff = 1e-11;

    // Newton's method reaches round-off in three or four.
    private const int MostRounds = 6;

    /// <param name="wanted">Each body's volume; NaN to leave it as it is.</param>
    /// <param name="correction">The largest share of a volume that was missing or in excess.</param>
    /// <exception cref="StepFailedException">That share is too large to be truncation error.</exception>
    public static SurfaceMesh Finish(
        DiscreteModel model,
        Cut before,
        Body[] bodies,
        double[] wanted,
        SurfaceFreedom freedom,
        Vec[] points,
        out double correction
    )
    {
        correction = 0;
        if (model.Method.TimeRule != TimeRule.Bdf2)
        {
            return OnWalls(model, freedom, points);
        }

        double[] shares = Restore(model, freedom, before, wanted, points);
        for (int drop = 0; drop < shares.Length; drop++)
        {
            double radius = model.Coordinates.RadiusOf(bodies[drop].Volume, model.Dimension);
            double size = Math.Min(radius / (SmallestRadius * bodies[drop].Cell), 1);
            correction = Math.Max(
                correction,
                shares[drop] * Math.Pow(size, model.Dimension + model.Coordinates.WeightDegree)
            );
        }

        if (!(correction <= LargestCorrection))
        {
            throw new StepFailedException(
                FormattableString.Invariant($"the step would leave a drop's volume wrong by {100 * correction:G2} %")
            );
        }

        SurfaceMesh surface = OnWalls(model, freedom, points);

        // On a curved wall the volume swept is not quite the volume gained, so measure it again.
        for (int round = 0; round < MostRounds && !model.Walls.IsBox && freedom.Touching.Count > 0; round++)
        {
            double[] missing = Restore(
                model,
                freedom,
                model.Cut(before.Mesh, surface with { Points = points[..] }),
                wanted,
                points
            );
            surface = OnWalls(model, freedom, points);
            if (missing.Max() < MeasuredRoundOff)
            {
                break;
            }
        }

        return surface;
    }

    /// <summary>Puts the rim back on its walls, which it leaves where they are curved or end.</summary>
    private static SurfaceMesh OnWalls(DiscreteModel model, SurfaceFreedom freedom, Vec[] points)
    {
        foreach ((int vertex, _, Vec normal) in freedom.Touching)
        {
            double reach = (points[vertex] - freedom.Surface.Points[vertex]).Length;
            points[vertex] = model.Walls.ProjectBack(points[vertex], normal, reach);
        }

        return freedom.Surface with
        {
            Points = points,
        };
    }

    /// <summary>Shifts each drop along its normal until it has its due volume.</summary>
    /// <param name="known">An earlier shape of the same interface, whose volumes are measured on the mesh.</param>
    /// <returns>For each drop, the share of its volume that was missing or in excess.</returns>
    private static double[] Restore(
        DiscreteModel model,
        SurfaceFreedom freedom,
        Cut known,
        double[] wanted,
        Vec[] points
    )
    {
        SurfaceMesh surface = known.Surface;
        double[] volumes = BodySums.Volumes(known);
        double[] first = [];
        for (int round = 0; round < MostRounds; round++)
        {
            Vec[] swept = SurfaceForms.VertexNormals(surface, surface.Points, points, model.Coordinates);
            double[] missing = wanted[..];
            double[] area = new double[wanted.Length];
            Dense.Add(-1, volumes, missing);
            for (int vertex = 0; vertex < points.Length; vertex++)
            {
                missing[surface.VertexDrop[vertex]] -= swept[vertex].Dot(points[vertex] - surface.Points[vertex]);
            }

            double[] shares = new double[wanted.Length];
            for (int drop = 0; drop < wanted.Length; drop++)
            {
                missing[drop] = double.IsNaN(wanted[drop]) ? 0 : missing[drop];
                shares[drop] = missing[drop] == 0 ? 0 : Math.Abs(missing[drop] / wanted[drop]);
            }

            first = round == 0 ? shares : first;
            if (Array.TrueForAll(shares, share => share < SweptRoundOff))
            {
                break;
            }

            Vec[] normals = SurfaceForms.VertexNormals(surface, points, points, model.Coordinates);
            for (int vertex = 0; vertex < points.Length; vertex++)
            {
                Vec direction = freedom.Free[vertex] * normals[vertex].Unit;
                area[surface.VertexDrop[vertex]] += normals[vertex].Dot(direction);
                normals[vertex] = direction;
            }

            for (int vertex = 0; vertex < points.Length; vertex++)
            {
                points[vertex] +=
                    missing[surface.VertexDrop[vertex]]
                    / Math.Max(area[surface.VertexDrop[vertex]], double.Epsilon)
                    * normals[vertex];
            }
        }

        return first;
    }
}
