using Meniscus.Cases;

namespace Meniscus.Stepping;

/// <summary>Where a domain that follows a drop has got to.</summary>
/// <param name="Offset">From the mesh's coordinates to the laboratory's.</param>
/// <param name="LastMove">In the last step.</param>
/// <param name="Acceleration">Over the last step.</param>
/// <param name="Drop">The number of the drop that it follows now; zero for all.</param>
internal readonly record struct BoxPlace(Vec Offset, Vec LastMove, Vec Velocity, Vec Acceleration, int Drop)
{
    /// <summary>The place after a step, at the velocity that the last steps lead one to expect.</summary>
    /// <param name="memory">The share of the last move that the time scheme repeats.</param>
    /// <param name="effective">The time for which it applies the new velocity.</param>
    public BoxPlace Expected(double step, double memory, double effective)
    {
        Vec velocity = Velocity + step * Acceleration;
        Vec move = memory * LastMove + effective * velocity;
        return this with { Offset = Offset + move, LastMove = move, Velocity = velocity };
    }

    /// <summary>The same step's place, once it has gone further by some way.</summary>
    public BoxPlace Further(Vec way, double step, double effective) =>
        this with
        {
            Offset = Offset + way,
            LastMove = LastMove + way,
            Velocity = Velocity + way / effective,
            Acceleration = Acceleration + way / (effective * step),
        };

    /// <summary>A drop that is taken up by another hands the domain on.</summary>
    public BoxPlace After(IEnumerable<DropEvent> events) =>
        this with
        {
            Drop = events.Aggregate(Drop, (followed, happening) =>
                happening.Kind is DropEventKind.Merge or DropEventKind.Absorb && happening.Other == followed
                    ? happening.Drop
                    : followed
            ),
        };
}

/// <summary>
/// Moves the mesh with a drop. Velocities and the interface's moves stay those of the laboratory, so there is no
/// fictitious force: the mesh's own velocity is only taken from the wind and from the interface's. A steady drop then
/// has a steady flow at every node. The wind takes the expected velocity, but the mesh goes exactly as far as the drop:
/// if the drop could move through it, long steps would be unstable.
/// </summary>
internal sealed class MovingBox(SimulationCase problem)
{
    private readonly Course course = new(problem);

    public bool IsDriven => course.IsDriven;

    public Boundary Condition(string name) => course.Replaced.GetValueOrDefault(name) ?? problem.BoundaryOf(name);

    public bool PassesThrough(int patch) => course.EndNames.Contains(problem.Domain.BoundaryNames[patch]);

    /// <summary>The part of a vector along which the domain can move.</summary>
    private Vec Along(Vec vector) => course.Axes.Aggregate(default(Vec), (sum, axis) => sum.With(axis, vector[axis]));

    private static bool Follows(State state, int drop) =>
        state.Box.Drop == 0 || state.Box.Drop == state.Bodies[drop].Number;

    /// <summary>The translation or velocity of what is followed, from that of each drop.</summary>
    public Vec Followed(State state, Vec[] drift)
    {
        Vec sum = default;
        double volume = 0;
        for (int drop = 0; drop < drift.Length; drop++)
        {
            double weight = Follows(state, drop) ? state.Bodies[drop].Volume : 0;
            sum += weight * drift[drop];
            volume += weight;
        }

        return volume > 0 ? Along(sum / volume) : default;
    }
}
