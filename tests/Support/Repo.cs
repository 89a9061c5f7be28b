namespace SignalFlow.Testing;

internal static class Repo
{
    public static string Root { get; } = FindRoot();

    public static string File(string relativePath) => Path.GetFullPath(relativePath, Root);

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (folder is not null && !System.IO.File.Exists(Path.Combine(folder.FullName, "SignalFlow.sln")))
            folder = folder.Parent;
        return folder?.FullName ?? throw new InvalidOperationException("The tests must run inside the checkout.");
    }
}
