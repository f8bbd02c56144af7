namespace Meniscus.Algebra;

internal static class Inverses
{
    public static IInverse Of(Sparse<double> matrix, int[]? groups, bool symmetric, Workspace workspace) =>
        new Factorisation(matrix, new FactorPattern(matrix, groups), symmetric, workspace);
}
