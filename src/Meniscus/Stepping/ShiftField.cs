using Meniscus.Algebra;
using Meniscus.Geometry;
using Meniscus.Surface;

namespace Meniscus.Stepping;

/// <summary>
/// The displacement along which a step takes its time derivative: each drop's own translation near that drop, fading
/// with the distance and never through a wall. In that frame a drop that coasts or rises steadily hardly changes, so
/// its momentum and its boundary layers are not worn down by being carried through the mesh.
/// </summary>
internal sealed class ShiftField
{
    // The shift has halved at this many radii from its drop.
    private const double Reach = 3;

    // In a domain that moves with the drops, shifts below this share of a cell are not worth an interpolation.
    private const double Negligible = 0.1;

    private readonly Walls walls;
    private readonly Vec[] moves;
    private readonly Bounds[] boxes;
    private readonly double[] radii;

    /// <param name="moves">Each drop's translation in the step.</param>
    /// <param name="shape">Where the drops will be.</param>
    public ShiftField(Walls walls, SurfaceMesh shape, Vec[] moves, double[] radii)
    {
        this.walls = walls;
        this.moves = moves;
        this.radii = radii;
        boxes = new Bounds[moves.Length];
        Array.Fill(boxes, new Bounds(double.MaxValue * new Vec(1, 1, 1), double.MinValue * new Vec(1, 1, 1)));
        for (int vertex = 0; vertex < shape.Points.Length; vertex++)
        {
            ref Bounds box = ref boxes[shape.VertexDrop[vertex]];
            box = new Bounds(Vec.Min(box.Min, shape.Points[vertex]), Vec.Max(box.Max, shape.Points[vertex]));
        }
    }

    /// <summary>Null if a step is better without one.</summary>
    /// <param name="moves">In the laboratory.</param>
    public static ShiftField? Of(DiscreteModel model, State state, SurfaceMesh shape, Vec[] moves, Vec boxMove)
    {
        // Interpolating a continuous velocity across its kink would cost more accuracy than the shift gains.
        if (!model.Method.HasTwoVelocities)
        {
            return null;
        }

        double[] radii = Array.ConvertAll(state.Bodies, body =>
            model.Coordinates.RadiusOf(body.Volume, model.Dimension)
        );
        var field = new ShiftField(model.Walls, shape, Array.ConvertAll(moves, move => move - boxMove), radii);
        return model.Box is not null && field.Largest(Array.ConvertAll(state.Bodies, body => body.Cell)) < Negligible
            ? null
            : field;
    }

    /// <summary>The largest of the drops' moves, each over a length of its own.</summary>
    public double Largest(double[] lengths) =>
        moves.Select((move, drop) => move.Length / lengths[drop]).DefaultIfEmpty().Max();

    public Vec[] At(Vec[] points, Team team)
    {
        var shifts = new Vec[points.Length];
        team.Split(points.Length, BlockMatrix.Grain, (from, to) =>
        {
            for (int k = from; k < to; k++)
            {
                shifts[k] = At(points[k]);
            }
        });
        return shifts;
    }

    /// <summary>
    /// Shepard's mean of the drops' moves and of rest, with weights that fall with the fourth power of the distance.
    /// </summary>
    public Vec At(Vec point)
    {
        Vec sum = default;
        double radius = 0;
        double total = 0;
        for (int drop = 0; drop < moves.Length; drop++)
        {
            double squared =
                walls.Periods.DistanceSquared(boxes[drop], point) / (Reach * Reach * radii[drop] * radii[drop]);
            double weight = 1 / (squared * squared + 1e-12);
            sum += weight * moves[drop];
            radius += weight * radii[drop];
            total += weight;
        }

        return AlongWalls(point, sum / (1 + total), radius / total);
    }

    /// <summary>Fades the part of a shift that points at a wall, within a radius of it.</summary>
    private Vec AlongWalls(Vec point, Vec shift, double radius)
    {
        double range = Math.Max(radius, 2 * shift.Length);
        Span<NearWall> near = stackalloc NearWall[6];
        foreach (NearWall wall in near[..walls.Near(point, range, near)])
        {
            double closeness = 1 - wall.Distance / range;
            shift -= closeness * closeness * shift.Dot(wall.Normal) * wall.Normal;
        }

        return shift;
    }
}
