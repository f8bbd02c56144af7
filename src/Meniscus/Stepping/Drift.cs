using Meniscus.Flow;
using Meniscus.Geometry;
using Meniscus.Surface;

namespace Meniscus.Stepping;

/// <summary>Each drop's translation between two shapes, as far as its walls would let it move as a whole.</summary>
internal static class Drift
{
    // A surface says nothing of a motion along itself. This share of its area holds such a motion at zero.
    private const double Restraint = 1e-3;

    public static Vec[] Of(DiscreteModel model, State state, SurfaceFreedom freedom, Vec[] before, Vec[] after)
    {
        SurfaceMesh surface = state.Surface;
        Vec[] normals = SurfaceForms.VertexNormals(surface, before, after, model.Coordinates);
        Vec[] drift = OfCentres(model, state, before, after, normals);
        Axes[] spans = Unwrapping.Spans(surface);
        for (int drop = 0; drop < drift.Length; drop++)
        {
            // The centre of a body that fills or drains says little about its surface.
            drift[drop] =
                state.Bodies[drop].LastGain == 0 ? drift[drop] : BestFit(model, state, drop, before, after, normals);
            drift[drop] = Unwrapping.Without(spans[drop], drift[drop]);
        }

        foreach ((int vertex, _, _) in freedom.Touching)
        {
            drift[surface.VertexDrop[vertex]] = freedom.Free[vertex] * drift[surface.VertexDrop[vertex]];
        }

        return drift;
    }

    /// <summary>
    /// V δc = ∮ (x − c) δx·ν, for any c if the volume is kept. That of the vertices keeps the sum small.
    /// </summary>
    private static Vec[] OfCentres(DiscreteModel model, State state, Vec[] before, Vec[] after, Vec[] normals)
    {
        SurfaceMesh surface = state.Surface;
        var middles = new Vec[surface.DropCount];
        int[] counts = new int[surface.DropCount];
        for (int vertex = 0; vertex < surface.Points.Length; vertex++)
        {
            int drop = surface.VertexDrop[vertex];
            middles[drop] += (after[vertex] - middles[drop]) / ++counts[drop];
        }

        var drift = new Vec[surface.DropCount];
        for (int vertex = 0; vertex < surface.Points.Length; vertex++)
        {
            int drop = surface.VertexDrop[vertex];
            Vec arm = 0.5 * (before[vertex] + after[vertex]) - middles[drop];
            drift[drop] +=
                normals[vertex].Dot(after[vertex] - before[vertex])
                / state.Bodies[drop].Volume
                * model.Coordinates.OverTurn(arm);
        }

        return drift;
    }

    /// <summary>The d that makes ∮ ((δx − d)·ν)² least.</summary>
    private static Vec BestFit(DiscreteModel model, State state, int drop, Vec[] before, Vec[] after, Vec[] normals)
    {
        Mat form = default;
        Vec load = default;
        for (int vertex = 0; vertex < normals.Length; vertex++)
        {
            Vec unit = state.Surface.VertexDrop[vertex] == drop ? normals[vertex].Unit : default;
            form += Mat.Outer(unit, normals[vertex]);
            load += normals[vertex].Dot(after[vertex] - before[vertex]) * unit;
        }

        Mat free = model.Coordinates.HasAxis ? Mat.Outer(Vec.Axis(1), Vec.Axis(1)) : Mat.Identity(model.Dimension);
        return (form + Restraint * form.Trace * free).InverseOn(free) * load;
    }
}
