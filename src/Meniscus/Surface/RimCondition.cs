namespace Meniscus.Surface;

/// <summary>What a boundary does to a vertex of the interface's rim.</summary>
/// <param name="Cosine">Of the contact angle, if the vertex slides.</param>
internal readonly record struct RimCondition(bool Slides, double Cosine, bool MayRoll)
{
    /// <summary>It stays, until a wedge beside it is about to close.</summary>
    public static RimCondition Pinned => new(false, 0, true);

    /// <summary>It stays, whatever happens.</summary>
    public static RimCondition Anchored => new(false, 0, false);

    /// <summary>The interface goes on beyond the boundary, at whatever angle it has.</summary>
    public static RimCondition Passing => new(true, double.NaN, false);

    /// <summary>It slides, under a force that is given with each step.</summary>
    public static RimCondition Governed => new(true, 0, false) { IsGoverned = true };

    public bool IsGoverned { get; private init; }

    public static RimCondition Sliding(double degrees) => new(true, double.CosPi(degrees / 180), false);
}

/// <summary>The condition at a point of a boundary.</summary>
internal delegate RimCondition RimRule(Vec point, int patch);
