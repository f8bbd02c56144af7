namespace Meniscus;

public enum BoundaryType
{
    NoSlip,
    FreeSlip,
    Slip,
    Velocity,
    Open,
}

public enum BoundaryFluid
{
    Inner,
    Outer,
}

/// <summary>
/// Contact angles in degrees through the inner fluid, as formulas in position. A contact line is pinned while its angle
/// lies between the two.
/// </summary>
public sealed record ContactAngles(Formula Advancing, Formula Receding)
{
    /// <summary>One angle that varies over the wall.</summary>
    public ContactAngles(Formula angle)
        : this(angle, angle) { }

    internal bool HasHysteresis => !ReferenceEquals(Advancing, Receding);

    internal bool IsUniform => !Advancing.DependsOnPlace && !Receding.DependsOnPlace;

    internal (double Advancing, double Receding) Cosines(Vec point) =>
        (double.CosPi(Advancing.Evaluate(point, 0) / 180), double.CosPi(Receding.Evaluate(point, 0) / 180));
}

/// <summary>The condition on one named part of the boundary.</summary>
public sealed record Boundary(BoundaryType Type)
{
    /// <summary>
    /// Navier's coefficient β of a <see cref="BoundaryType.Slip"/> wall: shear stress per slip velocity.
    /// </summary>
    public double Friction { get; init; }

    /// <summary>The velocity of a <see cref="BoundaryType.Velocity"/> boundary.</summary>
    public VectorField? Value { get; init; }

    /// <summary>
    /// Instead of <see cref="Value"/>: the volume per time that enters with the developed profile, as a formula in t.
    /// </summary>
    public Formula? FlowRate { get; init; }

    /// <summary>What enters through a velocity or open boundary; unless stated, the fluid that covers it.</summary>
    public BoundaryFluid? Fluid { get; init; }

    /// <summary>Overrides <see cref="ContactSettings.Walls"/> here.</summary>
    public WallContact? Contact { get; init; }

    /// <summary>
    /// Young's angle in degrees, measured through the inner fluid; 90 unless stated. To state it, even as 90, makes
    /// wetting this wall's default.
    /// </summary>
    public double ContactAngle
    {
        get => StatedAngle ?? 90;
        init => StatedAngle = value;
    }

    /// <summary>Instead of <see cref="ContactAngle"/>: angles that vary over the wall, or have hysteresis.</summary>
    public ContactAngles? Angles { get; init; }

    /// <summary>
    /// Navier's length of a no-slip or moving wall. Contact lines move as they would with it, however far below the
    /// size of the cells it is.
    /// </summary>
    public double? SlipLength { get; init; }

    /// <summary>On an open boundary, the pressure beyond the outer fluid's hydrostatic one.</summary>
    public Formula? Pressure { get; init; }

    internal double? StatedAngle { get; init; }

    internal bool StatesAngle => StatedAngle is not null || Angles is not null;

    /// <summary>Whether it drives the flow.</summary>
    internal bool Drives => Value is not null || Pressure is not null;

    /// <summary>Whether a contact line on it is meant to move, although the fluid sticks.</summary>
    internal bool MovesLines => SlipLength is not null || Angles is { HasHysteresis: true };

    /// <summary>The key that states its velocity.</summary>
    internal string DrivingKey => FlowRate is null ? "value" : "flow_rate";

    /// <summary>What a message calls it.</summary>
    internal string Noun =>
        Type switch
        {
            BoundaryType.Open => "open boundary",
            BoundaryType.Velocity => "velocity boundary",
            _ => "wall",
        };

    /// <summary>Whether the fluid, and so a contact line, may slide along it.</summary>
    internal bool Slides => Type is BoundaryType.FreeSlip or BoundaryType.Slip;

    /// <summary>cos θ in the energy of wetting: with hysteresis, the mean of the two.</summary>
    internal double WettingCosine(Vec point) =>
        Angles?.Cosines(point) is var (advancing, receding)
            ? (advancing + receding) / 2
            : double.CosPi(ContactAngle / 180);
}
