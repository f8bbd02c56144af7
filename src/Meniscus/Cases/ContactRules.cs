namespace Meniscus;

/// <summary>The answer to every kind of contact, with the defaults filled in.</summary>
/// <param name="Walls">By patch.</param>
/// <param name="Film">Null if it follows the mesh.</param>
internal sealed record ContactRules(
    DropContact Drops,
    NeckContact Necks,
    OutletContact Outlets,
    WallContact[] Walls,
    double? Film
)
{
    /// <summary>Whether every contact ends the run, so that the drops stay those of the start.</summary>
    public bool StopsAtAll =>
        this is { Drops: DropContact.Stop, Necks: NeckContact.Stop, Outlets: OutletContact.Stop }
        && Array.TrueForAll(Walls, wall => wall == WallContact.Stop);

    public static ContactRules Of(SimulationCase problem)
    {
        ContactSettings stated = problem.Contact ?? new ContactSettings();
        bool goesOn = problem.HasContactDefaults;
        DropContact drops = stated.Drops ?? (goesOn ? DropContact.Merge : DropContact.Stop);

        WallContact Wall(string name)
        {
            Boundary boundary = problem.StatedBoundary(name);
            WallContact usual = boundary.StatesAngle ? WallContact.Wet : WallContact.Bounce;
            return problem.Domain.IsAxis(name) ? AcrossAxis(drops)
                : boundary.Type == BoundaryType.Open || problem.Domain.IsPeriodic(name) ? WallContact.Stop
                : boundary.Contact ?? stated.Walls ?? (goesOn ? usual : WallContact.Stop);
        }

        return new ContactRules(
            drops,
            stated.Necks ?? (goesOn ? NeckContact.Break : NeckContact.Stop),
            stated.Outlets ?? (goesOn ? OutletContact.Leave : OutletContact.Stop),
            Array.ConvertAll(problem.Domain.BoundaryNames, Wall),
            stated.Film
        );
    }

    /// <summary>
    /// The rule of a wall. An open boundary is none: it says "stop", and <see cref="Outlets"/> holds.
    /// </summary>
    public WallContact WallAt(int patch) => Walls[patch];

    /// <summary>On the axis a drop meets itself.</summary>
    private static WallContact AcrossAxis(DropContact drops) =>
        drops switch
        {
            DropContact.Merge => WallContact.Wet,
            DropContact.Bounce => WallContact.Bounce,
            _ => WallContact.Stop,
        };
}
