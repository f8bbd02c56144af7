using Meniscus.Algebra;

namespace Meniscus.Flow;

/// <summary>
/// The interface as constraints G u + C λ = 0 whose force is Gᵀ λ: first the surface equations, and then a surfactant's
/// elasticity.
/// </summary>
internal sealed class SurfaceConstraints
{
    // Every so many vertices, one stays whole. Only drops with several of those are parted.
    private const int Anchors = 16;
    private const int FewestParted = 200;

    private readonly CoupledSystem system;
    private readonly Sparse<double>? compliance;

    // C is known to all processes, and each adds a run of its rows.
    private readonly int first;
    private readonly int end;

    public SurfaceConstraints(CoupledSystem system, Marangoni? marangoni, Team team)
    {
        this.system = system;
        SurfaceFreedom freedom = system.Equations.Freedom;
        int elastic = marangoni?.Count ?? 0;
        Rows = elastic > 0 ? system.Flux.Above(marangoni!.Compression(freedom, system.Flux, team)) : system.Flux;
        compliance = elastic > 0 ? marangoni!.Compliance() : null;
        Groups = [.. Parted(freedom), .. Enumerable.Range(freedom.Count + 1, elastic)];
        Processes processes = team.Processes;
        first = Team.Bound(Rows.RowCount, processes.Rank, processes.Size);
        end = Team.Bound(Rows.RowCount, processes.Rank + 1, processes.Size);
        Halo = system.Pressures.Halo.Then(Halo.Shared(processes, Rows.RowCount));
    }

    /// <summary>That of the pressures, and then λ.</summary>
    public Halo Halo { get; }

    /// <summary>G.</summary>
    public Sparse<Vec> Rows { get; }

    /// <summary>Bounds of the unknowns that are eliminated together.</summary>
    public int[] Groups { get; }

    public bool IsSymmetric => system.Equations.IsSymmetric && compliance is null;

    /// <summary>Adds a multiple of a row of C, with its columns shifted.</summary>
    public void AddRow(int index, double scale, RowBuilder<double> row, int shift)
    {
        if (index < first || index >= end)
        {
            return;
        }

        int count = system.Flux.RowCount;
        if (index < count)
        {
            system.Equations.Matrix.AddRowTo(index, -scale / (system.Tension[index] * system.Step), row, shift);
        }
        else
        {
            compliance!.AddRowTo(index - count, scale, row, shift + count);
        }
    }

    /// <summary>
    /// Through the flow a curvature is tied to all within two cells, but a displacement only to its neighbours. In
    /// groups of their own, most displacements stay out of the factors' dense part. The vertices that stay whole keep
    /// a drop's displacements from all coming first, where nothing would fix its translation.
    /// </summary>
    private static List<int> Parted(SurfaceFreedom freedom)
    {
        int[] sizes = new int[freedom.Surface.DropCount];
        foreach (int drop in freedom.Surface.VertexDrop)
        {
            sizes[drop]++;
        }

        int[] seen = new int[sizes.Length];
        List<int> groups = [0];
        foreach (int end in freedom.Groups.AsSpan(1))
        {
            int drop = freedom.Surface.VertexDrop[freedom.VertexOf(end - 1)];
            bool isFreeInSpace = end - groups[^1] == 4 && !freedom.IsVector;
            if (isFreeInSpace && sizes[drop] >= FewestParted && seen[drop]++ % Anchors != 0)
            {
                groups.Add(end - 1);
            }

            groups.Add(end);
        }

        return groups;
    }
}
