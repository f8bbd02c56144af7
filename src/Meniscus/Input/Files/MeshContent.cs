namespace Meniscus.Input;

/// <summary>What a mesh file holds, with every element split into simplices. Vertices index the nodes.</summary>
/// <param name="Path">Names the file in messages.</param>
/// <param name="Labels">Facets, once for each physical group that holds them.</param>
/// <param name="Bulges">For each curved edge, the lower vertex first, how far it strays from its chord.</param>
internal sealed record MeshContent(
    string Path,
    int Dimension,
    List<Vec> Nodes,
    List<int[]> Cells,
    List<FacetLabel> Labels,
    Dictionary<(int, int), double> Bulges
)
{
    /// <summary>Pairs of nodes that are periodic images of each other.</summary>
    public List<(int Node, int Master)> Links { get; init; } = [];
}

/// <param name="Name">The group's name or, if it has none, its number.</param>
internal sealed record FacetLabel(int[] Vertices, string Name, bool IsNamed);
