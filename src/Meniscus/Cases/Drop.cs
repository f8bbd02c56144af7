namespace Meniscus;

/// <summary>A body of the inner fluid at the start. A wall cuts off what lies beyond it.</summary>
public abstract record Drop
{
    private protected Drop()
    {
    }

    /// <summary>A circle or a sphere.</summary>
    public static Drop Sphere(Vec center, double radius) => new EllipsoidDrop(center, new Vec(radius, radius, radius));

    /// <summary>An ellipse or an ellipsoid along the axes.</summary>
    public static Drop Ellipsoid(Vec center, Vec radii) => new EllipsoidDrop(center, radii);

    /// <summary>All that lies below a height, given as a formula in the horizontal coordinates.</summary>
    public static Drop Below(Formula height) => new LayerDrop(height);
}

/// <param name="Radii">In two dimensions the third radius means nothing.</param>
internal sealed record EllipsoidDrop(Vec Center, Vec Radii) : Drop;

internal sealed record LayerDrop(Formula Height) : Drop;

/// <summary>A closed polygon or triangulated surface with outward normals, read from <paramref name="Source"/>.</summary>
/// <param name="Elements">Dimension vertices for each element.</param>
internal sealed record ShapeDrop(string Source, int Dimension, Vec[] Points, int[] Elements) : Drop;
