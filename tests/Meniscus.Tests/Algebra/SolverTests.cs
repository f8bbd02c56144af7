using Meniscus.Algebra;

namespace Meniscus.Tests.Algebra;

public sealed class SolverTests
{
    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 1)]
    [InlineData(true, 3)]
    [InlineData(false, 3)]
    public void FactorsSolveRandomSparseSystems(bool symmetric, int threads)
    {
        using var team = new Team(threads);
        for (int seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            int n = 1 + random.Next(seed * 70 + 1);
            double[,] dense = new double[n, n];
            for (int link = 0; link < n * (1 + seed % 5); link++)
            {
                int i = random.Next(n);
                int j = random.Next(n);
                dense[i, j] = random.NextDouble() - 0.6;
                dense[j, i] = symmetric ? dense[i, j] : random.NextDouble() - 0.6;
            }

            Sparse<double> matrix = Sparse<double>.Build(n, n, team, (i, row) =>
            {
                row[i] = 30;
                foreach (int j in Enumerable.Range(0, n).Where(j => dense[i, j] != 0))
                {
                    row[j] += dense[i, j];
                }
            });
            int[] groups =
            [
                .. Enumerable.Range(0, n + 1).Where(bound => bound == 0 || bound == n || random.Next(3) > 0),
            ];
            Assert.InRange(
                ErrorOf(
                    matrix,
                    new Factorisation(
                        matrix,
                        new FactorPattern(new Graph(matrix, groups)),
                        symmetric,
                        new Workspace(team)
                    )
                ),
                0,
                1e-13
            );
        }
    }

    [Fact]
    public void AZeroDiagonalInAGroupOfItsOwnWaitsForTheGroupBeforeIt()
    {
        // A ring of pairs. Each has a constraint, whose degree is so low that it would otherwise come first.
        const int n = 3 * 40;
        var matrix = Sparse<double>.Build(n, n, Team.Alone, (i, row) =>
        {
            int first = i - i % 3;
            if (i % 3 == 2)
            {
                row[first] = 1;
                return;
            }

            row[i] = 3;
            row[(i + 3) % n] = row[(i + n - 3) % n] = -1;
            row[first + 2] = i == first ? 1 : 0;
        });
        int[] groups = [.. Enumerable.Range(0, n + 1).Where(bound => bound % 3 != 1)];
        var pattern = new FactorPattern(new Graph(matrix, groups));
        Assert.InRange(ErrorOf(matrix, new Factorisation(matrix, pattern, true, new Workspace(Team.Alone))), 0, 1e-13);
    }

    [Fact]
    public void OneMultigridCycleGainsAsMuchOnAFineGridAsOnACoarseOne()
    {
        using var team = new Team(2);
        foreach (int side in new[] { 12, 36 })
        {
            Sparse<double> laplacian = Laplacian(side, team);
            IInverse inverse = new LinearProblem(laplacian, new int[laplacian.RowCount], [0], IsSymmetric: true).Invert(
                100,
                new Workspace(team)
            );
            Assert.False(inverse.IsExact);
            Assert.InRange(ErrorOf(laplacian, inverse), 1e-6, 0.35);
            Assert.InRange(ErrorOf(laplacian, inverse, 1e-10), 0, 1e-9);
        }
    }

    [Fact]
    public void ATeamPassesOnWhatAChunkThrows()
    {
        using var team = new Team(3);
        Assert.Throws<InvalidDataException>(() =>
            team.For(8, chunk => _ = chunk == 5 ? throw new InvalidDataException() : 0)
        );
        int[] visits = new int[1000];
        team.Split(visits.Length, 10, (from, to) => visits.AsSpan(from..to).Fill(visits[from] + 1));
        Assert.All(visits, count => Assert.Equal(1, count));
    }

    private static Sparse<double> Laplacian(int side, Team team) =>
        Sparse<double>.Build(side * side * side, side * side * side, team, (i, row) =>
        {
            row[i] = 6;
            foreach (int stride in new[] { 1, side, side * side })
            {
                foreach (int step in new[] { -1, 1 }.Where(step => (uint)(i / stride % side + step) < side))
                {
                    row[i + step * stride] = -1;
                }
            }
        });

    /// <summary>The relative error in a solution with both a smooth and a rough part.</summary>
    private static double ErrorOf(Sparse<double> matrix, IInverse inverse, double? accuracy = null)
    {
        double[] exact = [.. Enumerable.Range(0, matrix.RowCount).Select(i => 1 + Math.Sin((double)i * i))];
        double[] x = [.. Enumerable.Range(0, matrix.RowCount).Select(i => matrix.Dot(i, exact))];
        if (accuracy is double wanted)
        {
            inverse.Solve(x, wanted);
        }
        else
        {
            inverse.Solve(x);
        }

        Dense.Add(-1, exact, x);
        return Math.Sqrt(Dense.Dot(x, x) / Dense.Dot(exact, exact));
    }

    [Fact]
    public void ThreadsThatShareAWorkspaceGetTheirOwnPatterns()
    {
        using var team = new Team(4);
        var workspace = new Workspace(team);
        Sparse<double>[] matrices =
        [
            .. Enumerable.Range(1, 4).Select(n => Sparse<double>.Build(n, n, Team.Alone, (i, row) => row[i] = 1)),
        ];
        team.For(matrices.Length, k =>
        {
            for (int round = 0; round < 20_000; round++)
            {
                Assert.Equal(k + 1, workspace.Pattern(matrices[k]).Position.Length);
            }
        });
    }

    [Theory]
    [InlineData(1, true)]
    [InlineData(2, false)]
    [InlineData(3, false)]
    public void FactorsOfAnyGraphSolveAlikeOnAnyThreads(int seed, bool symmetric)
    {
        // Random links in several components, with one unknown that reaches nearly all.
        var random = new Random(seed);
        const int n = 900;
        double[,] dense = new double[n, n];
        for (int link = 0; link < 4 * n; link++)
        {
            int i = link < n - 9 ? 5 : random.Next(n);
            int j = link < n - 9 ? link : i / 300 * 300 + (i + random.Next(1, 60)) % 300;
            dense[i, j] = random.NextDouble() + 0.1;
            dense[j, i] = symmetric ? dense[i, j] : -random.NextDouble() - 0.1;
        }

        var matrix = Sparse<double>.Build(n, n, Team.Alone, (i, row) =>
        {
            for (int j = 0; j < n; j++)
            {
                if (dense[i, j] != 0)
                {
                    row[j] += dense[i, j];
                    row[i] += 1.5 * Math.Abs(dense[i, j]);
                }
            }

            row[i] += 1;
        });
        double[] expected = [.. Enumerable.Range(0, n).Select(_ => random.NextDouble())];
        double[] SolveOn(int threads)
        {
            using var team = new Team(threads);
            var workspace = new Workspace(team);
            double[] vector = [.. Enumerable.Range(0, n).Select(i => matrix.Dot(i, expected))];
            FactorPattern pattern = workspace.Pattern(matrix);
            Assert.Equal([5], pattern.Graph.Hubs);
            Assert.True(pattern.Tasks.Length > 3);
            new Factorisation(matrix, pattern, symmetric, workspace).Solve(vector);
            return vector;
        }

        double[] alone = SolveOn(1);
        Assert.All(alone.Zip(expected), pair => Assert.Equal(pair.Second, pair.First, 1e-11));
        Assert.Equal(alone, SolveOn(3));
    }
}
