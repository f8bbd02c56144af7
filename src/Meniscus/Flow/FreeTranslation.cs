using Meniscus.Algebra;
using Meniscus.Geometry;
using Meniscus.Surface;

namespace Meniscus.Flow;

/// <summary>
/// Spares a free drop's translation from the terms that act on the departure from the metric shape. A drop that gets
/// further than predicted takes its flow along, so nothing resists that. The surface equations F become F − R cᵀ, where
/// c gives the centre's departure and R is those terms' response to it. That has rank three for each drop, and is
/// solved by Woodbury's formula.
/// </summary>
internal sealed class FreeTranslation
{
    private readonly SurfaceFreedom freedom;
    private readonly Vec[] metric;
    private readonly Vec[] normals;

    // At each vertex x − c. The centre moves by Σ arm (ν·δX) / V.
    private readonly Vec[] arms;

    // For each drop V, as Σ arm νᵀ, and (V − cᵀ F⁻¹ R)⁻¹ in the directions in which it is free.
    private readonly Mat[] volumes;
    private readonly Mat[] gains;
    private readonly Mat free;

    // F⁻¹ R.
    private readonly Vec[] solved;

    /// <param name="normals">At the vertices of the metric shape, as long as their share of it is large.</param>
    public FreeTranslation(SurfaceFreedom freedom, Vec[] metric, Vec[] normals, Coordinates coordinates)
    {
        this.freedom = freedom;
        this.metric = metric;
        this.normals = normals;
        SurfaceMesh surface = freedom.Surface;
        Responses = new Vec[freedom.Count];
        solved = new Vec[freedom.Count];
        arms = new Vec[metric.Length];

        gains = new Mat[surface.DropCount];
        volumes = new Mat[surface.DropCount];
        Vec[] middles = surface.MeansByDrop(metric);
        for (int vertex = 0; vertex < metric.Length; vertex++)
        {
            arms[vertex] = metric[vertex] - middles[surface.VertexDrop[vertex]];
            volumes[surface.VertexDrop[vertex]] += Mat.Outer(arms[vertex], normals[vertex]);
        }

        free = coordinates.HasAxis ? Mat.Outer(Vec.Axis(1), Vec.Axis(1)) : Mat.Identity(surface.Dimension);
        Directions = Array.ConvertAll(Unwrapping.Spans(surface), spans => spans == Axes.None ? free : default);
        foreach ((int vertex, _, Vec normal) in freedom.Touching)
        {
            ref Mat own = ref Directions[surface.VertexDrop[vertex]];
            own = freedom.Free[vertex].Trace > 0.5 ? own.Without(normal) : default;
        }
    }

    /// <summary>R, by unknown: for the surface equations to fill.</summary>
    public Vec[] Responses { get; }

    private Mat[] Directions { get; }

    /// <summary>Takes the response to the start's own translation out of the load, and solves for R.</summary>
    public void Prepare(IInverse factors, Vec[] start, double[] load)
    {
        var offsets = new Vec[gains.Length];
        for (int vertex = 0; vertex < start.Length; vertex++)
        {
            offsets[freedom.Surface.VertexDrop[vertex]] +=
                normals[vertex].Dot(start[vertex] - metric[vertex]) * arms[vertex];
        }

        for (int drop = 0; drop < offsets.Length; drop++)
        {
            // The surface of a meniscus encloses no volume.
            bool encloses = (Directions[drop] * volumes[drop]).Trace > 0;
            Directions[drop] = encloses ? Directions[drop] : default;
            offsets[drop] = Inverse(volumes[drop], Directions[drop]) * offsets[drop];
        }

        double[] column = new double[load.Length];
        var reactions = new Mat[gains.Length];
        for (int axis = 0; axis < 3; axis++)
        {
            if (free[axis] == default)
            {
                continue;
            }

            for (int unknown = 0; unknown < load.Length; unknown++)
            {
                column[unknown] = Responses[unknown][axis];
                load[unknown] += column[unknown] * offsets[DropOf(unknown)][axis];
            }

            factors.Solve(column);
            Vec[] moved = Moments(column);
            for (int unknown = 0; unknown < load.Length; unknown++)
            {
                solved[unknown] += column[unknown] * Vec.Axis(axis);
            }

            for (int drop = 0; drop < moved.Length; drop++)
            {
                reactions[drop] += Mat.Outer(moved[drop], Vec.Axis(axis));
            }
        }

        for (int drop = 0; drop < gains.Length; drop++)
        {
            gains[drop] = Inverse(volumes[drop] - reactions[drop], Directions[drop]);
        }
    }

    /// <summary>Turns a solution with F into one with F − R cᵀ.</summary>
    public void Correct(Span<double> solution)
    {
        Vec[] shifts = Moments(solution);
        for (int drop = 0; drop < shifts.Length; drop++)
        {
            shifts[drop] = gains[drop] * shifts[drop];
        }

        for (int unknown = 0; unknown < solution.Length; unknown++)
        {
            solution[unknown] += solved[unknown].Dot(shifts[DropOf(unknown)]);
        }
    }

    /// <summary>That of any matrix, within the range of a projector.</summary>
    private static Mat Inverse(Mat matrix, Mat projector)
    {
        Mat within = projector * matrix * projector;
        return (within.Transposed * within).InverseOn(projector) * within.Transposed;
    }

    private int DropOf(int unknown) => freedom.Surface.VertexDrop[freedom.VertexOf(unknown)];

    /// <summary>Σ arm (ν·δX) for each drop.</summary>
    private Vec[] Moments(ReadOnlySpan<double> solution)
    {
        var sums = new Vec[gains.Length];
        for (int unknown = 0; unknown < solution.Length; unknown++)
        {
            int vertex = freedom.VertexOf(unknown);
            sums[DropOf(unknown)] += freedom.IsCurvature(unknown)
                ? default
                : solution[unknown] * normals[vertex].Dot(freedom.Direction(unknown)) * arms[vertex];
        }

        return sums;
    }
}
