using Meniscus.Algebra;
using Meniscus.Geometry;
using Meniscus.Spaces;

namespace Meniscus.Flow;

/// <summary>
/// Solves the momentum equation for the rigid motions of one drop. They cost a very viscous drop next to nothing, so
/// neither sweeps nor multigrid, whose coarse functions are not quite rigid, would find them.
/// </summary>
internal sealed class RigidCorrection
{
    private readonly CoupledSystem system;
    private readonly List<int> nodes;
    private readonly Vec[][] motions;
    private readonly double[] inverse;

    /// <param name="nodes">
    /// The drop's own, and the outer ones at the same places, which Nitsche's penalty ties to them.
    /// </param>
    private RigidCorrection(CoupledSystem system, List<int> nodes, Vec[] scratch)
    {
        this.system = system;
        this.nodes = nodes;
        VelocitySpace space = system.Momentum.Space;
        int d = space.Mesh.Dimension;
        Periods periods = space.Mesh.Periods;
        Vec centre = default;
        foreach (int node in nodes)
        {
            centre += periods.Near(space.Points[node], space.Points[nodes[nodes.Count / 2]]) / nodes.Count;
        }

        List<Func<Vec, Vec>> fields =
        [
            .. Enumerable.Range(0, d).Select<int, Func<Vec, Vec>>(axis => _ => Vec.Axis(axis)),
        ];
        for (int axis = d == 2 ? 2 : 0; axis < 3; axis++)
        {
            Vec turn = Vec.Axis(axis);
            fields.Add(point => turn.Cross(periods.Between(centre, point)));
        }

        motions =
        [
            .. fields.Select(field =>
                nodes.ConvertAll(node => system.Free[node] * field(space.Points[node])).ToArray()
            ),
        ];
        inverse = new double[motions.Length * motions.Length];
        for (int column = 0; column < motions.Length; column++)
        {
            for (int k = 0; k < nodes.Count; k++)
            {
                scratch[nodes[k]] = motions[column][k];
            }

            Work([], scratch, inverse.AsSpan(column * motions.Length, motions.Length));
        }

        nodes.ForEach(node => scratch[node] = default);
        Dense.Invert(inverse, motions.Length, motions.Length);
    }

    /// <summary>One for each drop that resists deformation more than the outer fluid does.</summary>
    public static List<RigidCorrection> Of(CoupledSystem system, Seams seams)
    {
        VelocitySpace space = system.Momentum.Space;
        List<int>[] nodes = [.. Enumerable.Range(0, seams.Cut.Surface.DropCount).Select(_ => new List<int>())];
        for (int node = 0; node < space.NodeCount; node++)
        {
            int drop = space.Phases[node];
            if (drop >= 0 && seams.StressShare(drop, inner: true) < 0.5)
            {
                int outer = space.Side(space.ContinuousNode[node], Cutting.Cut.Outer);
                nodes[drop].AddRange(outer < 0 ? [node] : [node, outer]);
            }
        }

        var scratch = new Vec[space.NodeCount];
        return [.. nodes.Where(own => own.Count > 0).Select(own => new RigidCorrection(system, own, scratch))];
    }

    /// <summary>Corrects a velocity so that its defect does no work in any rigid motion.</summary>
    public void Correct(ReadOnlySpan<Vec> force, Span<Vec> velocity)
    {
        Span<double> excess = stackalloc double[motions.Length];
        Work(force, velocity, excess);
        for (int mode = 0; mode < motions.Length; mode++)
        {
            double amount = 0;
            for (int other = 0; other < motions.Length; other++)
            {
                amount += inverse[other * motions.Length + mode] * excess[other];
            }

            for (int k = 0; k < nodes.Count; k++)
            {
                velocity[nodes[k]] -= amount * motions[mode][k];
            }
        }
    }

    /// <summary>The work of A u − f in each motion; with no force if that is empty.</summary>
    private void Work(ReadOnlySpan<Vec> force, ReadOnlySpan<Vec> velocity, Span<double> work)
    {
        for (int k = 0; k < nodes.Count; k++)
        {
            Vec excess = system.Momentum.Matrix.Row(nodes[k], velocity) - (force.IsEmpty ? default : force[nodes[k]]);
            for (int mode = 0; mode < motions.Length; mode++)
            {
                work[mode] += excess.Dot(motions[mode][k]);
            }
        }
    }
}
