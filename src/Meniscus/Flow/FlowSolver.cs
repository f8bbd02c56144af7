using Meniscus.Algebra;

namespace Meniscus.Flow;

/// <summary>A step went wrong in a way that a smaller one may not.</summary>
internal sealed class StepFailedException(string message) : Exception(message);

/// <summary>Solves a <see cref="CoupledSystem"/> with the preconditioner that suits its regime: all that the time schemes see of linear algebra.</summary>
internal sealed class FlowSolver : IPreconditionedSystem
{
    private readonly CoupledSystem system;
    private readonly Workspace workspace;
    private readonly Gmres gmres;
    private readonly double[] product;
    private IPreconditioner preconditioner;

    /// <param name="direct">Whether to go straight to the direct solver, because a recent step needed it.</param>
    public FlowSolver(CoupledSystem system, bool direct, Workspace workspace)
    {
        (this.system, this.workspace, product) = (system, workspace, workspace.Doubles(system.Size));
        gmres = new Gmres(workspace, restart: 60);
        preconditioner = direct
            ? new DirectPreconditioner(system, workspace)
            : new ProjectionPreconditioner(system, stiff: system.SurfaceStiffness() > Tuning.Get("stiff", 8), viscous: InertialShare() < Tuning.Get("visc", 0.05), workspace);
    }

    public int Iterations => gmres.Iterations;

    public bool IsDirect => preconditioner is DirectPreconditioner;

    public int Size => system.Size;

    public int Measured => 3 * system.NodeCount;

    /// <summary>Improves x until the velocity's error is about tolerance × max(speed, floor).</summary>
    public void Solve(double[] x, double tolerance, double floor, CancellationToken cancellation)
    {
        // About as many iterations as the direct solver costs.
        int patience = system.Momentum.Matrix.Dimension == 2 ? 80 : 400;
        double[] start = x[..];
        if (gmres.Solve(this, x, tolerance, floor, patience, cancellation))
        {
            return;
        }

        start.CopyTo(x, 0);
        preconditioner = new DirectPreconditioner(system, workspace);
        if (!gmres.Solve(this, x, tolerance, floor, 60, cancellation))
        {
            throw new StepFailedException("the linear solver did not converge");
        }
    }

    public void Residual(double[] x, double[] result)
    {
        system.Multiply(x, product, loaded: true);
        Dense.Scale(-1, product.AsSpan(0, Size), product);
        preconditioner.Apply(product, result);
    }

    public void Apply(double[] x, double[] result)
    {
        system.Multiply(x, product, loaded: false);
        preconditioner.Apply(product, result);
    }

    /// <summary>The mean share of inertia in A's diagonal.</summary>
    private double InertialShare()
    {
        double sum = 0, count = 0;
        for (int node = 0; node < system.NodeCount; node++)
        {
            (sum, count) = (sum + system.Momentum.MassDiagonal[node] * system.InverseDiagonal[node].Trace, count + system.Free[node].Trace);
        }

        return sum / count;
    }
}
