namespace Meniscus.Algebra;

/// <summary>
/// Algebraic multigrid: Gauss–Seidel forwards, a correction from the coarse problem, and Gauss–Seidel backwards.
/// </summary>
internal sealed class Multigrid : IInverse
{
    private const int Grain = 300;
    private const int MostCycles = 60;
    private readonly Sparse<double> matrix;
    private readonly Sparse<double> prolongation;
    private readonly Sparse<double> restriction;
    private readonly IInverse coarse;
    private readonly Team team;

    private readonly int cycles;
    private readonly int[] bounds;
    private readonly double[] inverseDiagonal;
    private readonly double[] load;
    private readonly double[] defect;
    private readonly double[] coarseVector;
    private readonly double[] solution;

    // Each thread relaxes its own rows in a copy of the solution, so it never sees another's half-done work.
    private readonly double[][] copies;

    public Multigrid(
        LinearProblem problem,
        Sparse<double> prolongation,
        int largestDirect,
        int cycles,
        Workspace workspace
    )
    {
        matrix = problem.Matrix;
        this.prolongation = prolongation;
        restriction = prolongation.Transposed();
        team = workspace.Team;

        this.cycles = cycles;
        int chunks = team.Chunks(problem.Smooth, Grain);
        bounds =
        [
            .. Enumerable.Range(0, chunks + 1).Select(chunk => Math.Min(matrix.Bound(chunk, chunks), problem.Smooth)),
        ];
        inverseDiagonal = Array.ConvertAll(matrix.Diagonal(), entry => entry > 0 ? 1 / entry : 0);
        int n = matrix.RowCount;
        load = new double[n];
        defect = new double[n];
        solution = new double[n];
        coarseVector = new double[restriction.RowCount];
        copies = [.. Enumerable.Range(0, chunks).Select(_ => new double[n])];
        int[] kinds = new int[restriction.RowCount];
        for (int unknown = 0; unknown < kinds.Length; unknown++)
        {
            kinds[unknown] = problem.Kinds[restriction.Column[restriction.Start[unknown]]];
        }

        Sparse<double> galerkin = restriction.Times(matrix, team).Times(prolongation, team);
        coarse = (problem with { Matrix = galerkin, Kinds = kinds }).Invert(largestDirect, workspace, cycles: 2);
    }

    public bool IsExact => false;

    public void Solve(Span<double> vector)
    {
        vector.CopyTo(load);
        Array.Clear(solution);
        for (int cycle = 0; cycle < cycles; cycle++)
        {
            Cycle();
        }

        solution.CopyTo(vector);
    }

    public void Solve(Span<double> vector, double accuracy)
    {
        vector.CopyTo(load);
        Array.Clear(solution);
        var mixer = new Anderson(depth: 20);
        for (int cycle = 0; cycle < MostCycles; cycle++)
        {
            double[] before = solution[..];
            Cycle();
            mixer.Next(before, solution).CopyTo(vector);
            Dense.Add(-1, solution, before);
            if (Dense.Dot(before, before) <= accuracy * accuracy * Dense.Dot(solution, solution))
            {
                return;
            }

            vector.CopyTo(solution);
        }
    }

    private void Cycle()
    {
        Relax(direction: 1);
        matrix.Split(team, (from, to) =>
        {
            var rows = new NumberRows(matrix);
            for (int row = from; row < to; row++)
            {
                defect[row] = load[row] - rows.Dot(row, solution);
            }
        });

        Array.Clear(coarseVector);
        AddProduct(restriction, defect, coarseVector);
        coarse.Solve(coarseVector);
        AddProduct(prolongation, coarseVector, solution);
        Relax(direction: -1);
    }

    private void AddProduct(Sparse<double> transfer, double[] vector, double[] sum) =>
        transfer.Split(team, (from, to) =>
        {
            var rows = new NumberRows(transfer);
            for (int row = from; row < to; row++)
            {
                sum[row] += rows.Dot(row, vector);
            }
        });

    private void Relax(int direction)
    {
        team.For(copies.Length, chunk =>
        {
            double[] own = copies[chunk];
            solution.CopyTo(own, 0);
            int from = bounds[chunk];
            int to = bounds[chunk + 1];
            var rows = new NumberRows(matrix);
            for (int row = direction > 0 ? from : to - 1; row >= from && row < to; row += direction)
            {
                own[row] += (load[row] - rows.Dot(row, own)) * inverseDiagonal[row];
            }
        });

        for (int chunk = 0; chunk < copies.Length; chunk++)
        {
            Range rows = bounds[chunk]..bounds[chunk + 1];
            copies[chunk].AsSpan(rows).CopyTo(solution.AsSpan(rows));
        }
    }
}
