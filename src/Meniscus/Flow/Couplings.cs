using Meniscus.Algebra;
using Meniscus.Cutting;
using Meniscus.Spaces;

namespace Meniscus.Flow;

/// <summary>What ties the velocity to the pressure and to the interface.</summary>
internal sealed class Couplings
{
    public Couplings(
        PressureSpace pressure,
        VelocitySpace space,
        SurfaceEquations equations,
        Workspace workspace,
        Joints? joints = null,
        double[]? rigidities = null
    )
    {
        SurfaceFreedom freedom = equations.Freedom;
        Team team = workspace.Team;
        Cut cut = pressure.Cut;
        Pressure = pressure;
        (Flux, Divergence) = team.Both(
            () => SurfaceFlux.Assemble(freedom, cut, space, joints?.Seams, workspace),
            () => Spaces.Divergence.Assemble(pressure, space, joints?.Seams, workspace)
        );
        Gradient = Divergence.Transposed(workspace);
        PressurePenalty = joints?.PressurePenalty(Pressure, team);

        // The other schemes' energy bound needs the force exactly as the surface equations give it.
        Balance =
            pressure.Method.TimeRule == TimeRule.Bdf2 && !freedom.IsVector
                ? new RigidBalance(
                    freedom,
                    Flux,
                    space,
                    cut.Layout.Coordinates,
                    equations.PressedDrops(),
                    rigidities ?? new double[cut.Surface.DropCount]
                )
                : null;
    }

    public PressureSpace Pressure { get; }

    /// <summary>B.</summary>
    public Sparse<Vec> Divergence { get; }

    /// <summary>Bᵀ.</summary>
    public Sparse<Vec> Gradient { get; }

    /// <summary>N.</summary>
    public Sparse<Vec> Flux { get; }

    /// <summary>C, beside a two-sided velocity.</summary>
    public Sparse<double>? PressurePenalty { get; }

    public RigidBalance? Balance { get; }
}
