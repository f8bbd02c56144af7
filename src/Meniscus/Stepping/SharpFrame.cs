using System.Runtime.Intrinsics;
using Meniscus.Algebra;
using Meniscus.Bulk;
using Meniscus.Cutting;
using Meniscus.Geometry;
using Meniscus.Measuring;

namespace Meniscus.Stepping;

/// <summary>
/// A frame on the <see cref="FittedMesh"/>. Each node holds one fluid's values, so what a viewer interpolates is the
/// solution itself, and jumps within the seam.
/// </summary>
/// <param name="whole">With the cells of the state's mesh, in the box's coordinates.</param>
internal sealed class SharpFrame(Frame whole, State state, SubstanceView? substances, double pressureLevel)
{
    private readonly int dimension = whole.Dimension;
    private readonly FittedMesh fitted = new(state.Cut, whole.Nodes, whole.Cells);
    private Vec[] nodes = [];
    private Vec[] velocity = [];
    private double[] pressure = [];
    private double[][] further = [];

    private BulkMesh Mesh => state.Cut.Mesh;

    public Frame Build()
    {
        Subdivision simplices = fitted.Simplices;
        int[] cells = NumberNodes(out int count);
        nodes = new Vec[count];
        velocity = new Vec[count];
        pressure = new double[count];
        further = Array.ConvertAll(whole.InBulk, _ => new double[count]);
        double[] shares = new double[simplices.Count];
        int perCell = Quadratic.Count(dimension);
        for (int simplex = 0, next = 0; simplex < simplices.Count; simplex++)
        {
            ReadOnlySpan<int> own = cells.AsSpan(simplex * perCell, perCell);
            shares[simplex] = InnerShare(simplices[simplex]);
            for (int local = 0; local < perCell; local++)
            {
                if (own[local] == next)
                {
                    SetNode(simplex, own, local);
                    next++;
                }
            }
        }

        Frame sharp = whole with
        {
            Nodes = nodes,
            Cells = cells,
            Velocity = velocity,
            Pressure = pressure,
            Phase = shares,
            InBulk = [.. whole.InBulk.Select((field, index) => field with { Values = further[index] })],
        };
        return Mesh.Division is null ? sharp : sharp.Keeping(simplex => Mesh.OwnCells.Owns(simplices.CellOf(simplex)));
    }

    /// <summary>The nodes of each simplex, numbered as they are first met.</summary>
    private int[] NumberNodes(out int count)
    {
        Subdivision simplices = fitted.Simplices;
        int perCell = Quadratic.Count(dimension);
        int vertices = fitted.Vertices.Count;
        int[] cells = new int[simplices.Count * perCell];
        int[] nodeAt = new int[vertices];
        Array.Fill(nodeAt, -1);
        var nodeBetween = new PairTable(vertices, 2 * vertices + simplices.Count);
        count = 0;
        for (int simplex = 0; simplex < simplices.Count; simplex++)
        {
            ReadOnlySpan<int> corners = simplices[simplex];
            for (int local = 0; local < perCell; local++)
            {
                (int a, int b) = Quadratic.Ends(dimension, local);
                ref int node = ref a == b
                    ? ref nodeAt[corners[a]]
                    : ref nodeBetween[Math.Max(corners[a], corners[b]), Math.Min(corners[a], corners[b])];
                node = node < 0 ? count++ : node;
                cells[simplex * perCell + local] = node;
            }
        }

        return cells;
    }

    private double InnerShare(ReadOnlySpan<int> corners)
    {
        int inDrops = 0;
        foreach (int corner in corners)
        {
            inDrops += fitted.Vertices[corner].Phase != Cut.Outer ? 1 : 0;
        }

        return inDrops == 0 ? 0
            : inDrops == corners.Length ? 1
            : Frame.SeamPhase;
    }

    private void SetNode(int simplex, ReadOnlySpan<int> own, int local)
    {
        (int a, int b) = Quadratic.Ends(dimension, local);
        FittedMesh.Vertex from = fitted.Vertices[fitted.Simplices[simplex][a]];
        FittedMesh.Vertex to = fitted.Vertices[fitted.Simplices[simplex][b]];
        if (from.Phase != to.Phase)
        {
            SetMean(own[local], own[a], own[b]);
            return;
        }

        int cell = fitted.Simplices.CellOf(simplex);
        SetValues(
            own[local],
            0.5 * (from.Point + to.Point),
            fitted.Holds(cell, from.Phase) ? cell : from.Cell,
            from.Phase
        );
    }

    private ReadOnlySpan<int> NodesOf(int cell) =>
        whole.Cells.AsSpan(cell * Quadratic.Count(dimension), Quadratic.Count(dimension));

    /// <summary>Across the seam all is linear, and so cannot overshoot.</summary>
    private void SetMean(int node, int a, int b)
    {
        nodes[node] = 0.5 * (nodes[a] + nodes[b]);
        velocity[node] = 0.5 * (velocity[a] + velocity[b]);
        pressure[node] = (pressure[a] + pressure[b]) / 2;
        foreach (double[] values in further)
        {
            values[node] = (values[a] + values[b]) / 2;
        }
    }

    private void SetValues(int node, Vec point, int cell, int phase)
    {
        Vector256<double> lambda = Mesh.Barycentric(cell, point);
        double level = pressureLevel;
        for (int corner = 0; corner <= dimension; corner++)
        {
            level += lambda[corner] * state.Pressure.At(Mesh, cell, corner, phase);
        }

        nodes[node] = point;
        pressure[node] = level;
        velocity[node] = state.Space.Evaluate(state.Velocity, state.Space.ElementOf(cell, phase), lambda);

        // The scalars come first. What follows them, the viscosity, is known only at the nodes.
        double[] scalars = substances?.At(cell, phase, lambda) ?? [];
        for (int field = 0; field < further.Length; field++)
        {
            further[field][node] =
                field < scalars.Length ? scalars[field] : whole.InBulk[field].Values[Nearest(point, cell, phase)];
        }
    }

    /// <summary>The nearest node that lies in a fluid: of the cell, or else of its neighbours.</summary>
    private int Nearest(Vec point, int cell, int phase)
    {
        int nearest = NodesOf(cell)[0];
        double least = double.PositiveInfinity;
        foreach (int near in (ReadOnlySpan<int>)[cell, .. Mesh.Neighbours(cell)])
        {
            foreach (int node in near < 0 ? [] : NodesOf(near))
            {
                double distance = Mesh.Periods.Between(point, whole.Nodes[node]).LengthSquared;
                if (distance < least && Sides.PhaseAt(state.Cut, near, whole.Nodes[node]) == phase)
                {
                    nearest = node;
                    least = distance;
                }
            }

            if (double.IsFinite(least))
            {
                break;
            }
        }

        return nearest;
    }
}
