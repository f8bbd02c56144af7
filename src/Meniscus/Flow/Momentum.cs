using Meniscus.Algebra;
using Meniscus.Bulk;
using Meniscus.Cutting;
using Meniscus.Geometry;
using Meniscus.Spaces;

namespace Meniscus.Flow;

/// <summary>The terms rate (c u, ξ) on the left and (c field, ξ) on the right, for a coefficient c.</summary>
internal sealed record MassTerm(Material Coefficient, double Rate, Vec[] Field);

/// <summary>
/// The bulk terms of the momentum equation: mass terms + (ρ w·∇u, ξ) + 2 (μ Du, Dξ) + the boundaries'.
/// </summary>
internal sealed record MomentumTerms(
    MassTerm[] Masses,
    Material Density,
    Material Viscosity,
    Vec[] Wind,
    Convection Convection
)
{
    /// <summary>At which the boundaries' formulas are taken.</summary>
    public double Time { get; init; }

    /// <summary>
    /// That of open boundaries which move through a stream. What they overtake is not at rest, and must not be braked.
    /// </summary>
    public Vec OutletVelocity { get; init; }

    public IReadOnlyList<SlipZone> SlipZones { get; init; } = [];

    /// <summary>Replaces <see cref="Viscosity"/> in the fluids that have a law.</summary>
    public ViscosityField? VaryingViscosity { get; init; }

    public bool Skew => Convection == Convection.Skew;

    public double ViscosityOf(int element, int phase) => VaryingViscosity?.Mean(element) ?? Viscosity[phase];
}

/// <summary>
/// The assembled momentum equation, without pressure, surface tension or essential conditions, as A (u − guess) = load.
/// The load is exact to double precision, so that A's single precision touches only the small change of the guess.
/// It has the rows of the owned nodes, in arrays that may be longer.
/// </summary>
internal sealed class Momentum
{
    // Rows below which a second thread does not pay: the cells at the ends of a run of rows are assembled twice.
    private const int Grain = 300;

    /// <param name="meanwhile">Other work, for the threads that finish first.</param>
    public Momentum(
        VelocitySpace space,
        MomentumTerms terms,
        Vec[] guess,
        Boundary[] boundaries,
        Workspace workspace,
        Joints? joints = null,
        Action? meanwhile = null
    )
    {
        Joints = joints;
        Pattern = joints?.Pattern(workspace.Team) ?? space.Pattern;
        Space = space;
        Guess = guess;
        Matrix = new BlockMatrix(space.Mesh.Dimension, Pattern.Blocks, TypicalEntry(space.Mesh, terms), workspace);
        Load = workspace.Zeros<Vec>(space.NodeCount);
        ConvectionDiagonal = workspace.Zeros<double>(space.NodeCount);
        MassDiagonal = workspace.Zeros<double>(space.NodeCount);
        ConvectionSize = workspace.Zeros<double>(space.NodeCount);
        RowSums = workspace.Zeros<Vec>(space.NodeCount);
        GhostDiagonal = new double[joints is null ? 0 : space.NodeCount];
        int[] bounds = Shares(space, terms.Viscosity.Cut, workspace.Team);
        void Assemble(int chunk)
        {
            // A thread fills its own rows from all cells that reach them, so no two write to one place.
            int from = bounds[chunk];
            int to = bounds[chunk + 1];
            Matrix.ClearRows(from, to);
            if (Matrix.Dimension == 2)
            {
                AddRows<Plane>(terms, joints, from, to);
            }
            else
            {
                AddRows<Space>(terms, joints, from, to);
            }
        }

        workspace.Team.For(bounds.Length - 1, Assemble, meanwhile);

        foreach (BoundaryFace face in space.Mesh.Boundary)
        {
            BoundaryTerms.Add(this, terms, face, boundaries[face.Patch]);
        }
    }

    public VelocitySpace Space { get; }

    public Joints? Joints { get; }

    public CliquePattern Pattern { get; }

    public BlockMatrix Matrix { get; }

    public double[] GhostDiagonal { get; }

    public Vec[] Guess { get; }

    public Vec[] Load { get; }

    /// <summary>Convection's part of each diagonal entry, which may be negative.</summary>
    public double[] ConvectionDiagonal { get; }

    /// <summary>The sum of the sizes of convection's entries in each row.</summary>
    public double[] ConvectionSize { get; }

    /// <summary>The mass terms' part of each diagonal entry.</summary>
    public double[] MassDiagonal { get; }

    /// <summary>The sum of each row's blocks in double precision, which is a diagonal matrix.</summary>
    public Vec[] RowSums { get; }

    /// <summary>Bounds of runs of the owned nodes that take about equally long to assemble.</summary>
    private static int[] Shares(VelocitySpace space, Cut cut, Team team)
    {
        Ownership nodes = space.OwnNodes;
        int chunks = team.Chunks(nodes.End - nodes.First, Grain);
        int[] bounds = new int[chunks + 1];
        Array.Fill(bounds, nodes.End);
        bounds[0] = nodes.First;
        (int first, int end) = space.OwnElements;
        int CostOf(int element) =>
            cut.Phase[space.RegionOf(element).Cell] != Cut.Mixed ? 1
            : space.Cut is null ? 2
            : 6;
        long total = 0;
        for (int element = first; element < end && chunks > 1; element++)
        {
            total += CostOf(element);
        }

        // Nodes are numbered as the cells reach them.
        long done = 0;
        for (int element = first, chunk = 1; element < end && chunk < chunks; element++)
        {
            done += CostOf(element);
            if (done * chunks >= total * chunk)
            {
                bounds[chunk] = Math.Clamp(space.Nodes(element)[^1], bounds[chunk - 1], nodes.End);
                chunk++;
            }
        }

        return bounds;
    }

    /// <summary>Keeps the entries within the range of single precision in any units.</summary>
    private static double TypicalEntry(BulkMesh mesh, MomentumTerms terms)
    {
        double volume = mesh.Volumes[0];
        double entry = terms.Viscosity.Size * volume * mesh.Slopes(0)[0].LengthSquared;
        foreach (MassTerm term in terms.Masses)
        {
            entry += term.Rate * term.Coefficient.Size * volume;
        }

        return entry
            * terms.Density.Cut.Layout.Coordinates.Weight(Simplex.Centroid(mesh.Corners(0, stackalloc Vec[4])));
    }

    private void AddRows<T>(MomentumTerms terms, Joints? joints, int from, int to)
        where T : struct, IDimension
    {
        CellKernel<T>.AddCells(this, terms, from, to);
        if (joints is not null)
        {
            new JointKernel<T>(this, joints, from, to).AddAll();
        }
    }
}
