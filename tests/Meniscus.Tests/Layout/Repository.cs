namespace Meniscus.Tests.Layout;

/// <summary>The source tree that the tests were built from.</summary>
internal static class Repository
{
    private static readonly string Root = FindRoot();

    /// <summary>Each C# file under a folder, apart from what is generated, with its path from that folder.</summary>
    public static List<(string Path, string Text)> Sources(string folder)
    {
        string top = Path.Combine(Root, folder);
        return
        [
            .. Directory
                .EnumerateFiles(top, "*.cs", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(top, file).Replace('\\', '/'))
                .Where(path => !path.Split('/').Any(name => name is "bin" or "obj" or "artifacts" or ['.', ..]))
                .Order(StringComparer.Ordinal)
                .Select(path => (path, File.ReadAllText(Path.Combine(top, path)))),
        ];
    }

    private static string FindRoot()
    {
        DirectoryInfo? folder = new(AppContext.BaseDirectory);
        while (folder is not null && !Directory.Exists(Path.Combine(folder.FullName, "src", "Meniscus")))
        {
            folder = folder.Parent;
        }

        return folder?.FullName ?? throw new DirectoryNotFoundException("The tests must run inside the repository.");
    }
}
