using SignalFlow.Formats;

namespace SignalFlow.Studio;

/// <param name="IsComplete">False where the folder holds too much to look at all of it.</param>
internal sealed record FolderListing(
    List<string> Graphs,
    List<string> Recordings,
    List<string> Models,
    bool IsComplete
);

/// <summary>Finds the graphs, recordings and models to pick from, nearest first.</summary>
internal static class FolderScan
{
    private const int MaxEntries = 20_000;
    private const int MaxPerKind = 500;

    public static FolderListing List(Workspace workspace)
    {
        var found = new FolderListing([], [], [], IsComplete: true);
        var folders = new Queue<DirectoryInfo>([new DirectoryInfo(workspace.Root)]);
        var left = MaxEntries;
        while (left > 0 && folders.TryDequeue(out var folder))
        {
            foreach (
                var entry in folder
                    .EnumerateFileSystemInfos("*", new EnumerationOptions())
                    .Take(left)
                    .OrderBy(entry => entry.Name, StringComparer.Ordinal)
            )
            {
                left--;
                if (
                    entry is DirectoryInfo
                    {
                        LinkTarget: null,
                        Name: not ("node_modules" or "artifacts" or "obj")
                    } inner
                )
                    folders.Enqueue(inner);
                else if (entry is FileInfo file && ListFor(file, found, workspace) is { Count: < MaxPerKind } list)
                    list.Add(workspace.Relative(file.FullName));
            }
        }
        return found with
        {
            IsComplete =
                left > 0 && new[] { found.Graphs, found.Recordings, found.Models }.All(list => list.Count < MaxPerKind),
        };
    }

    private static List<string>? ListFor(FileInfo file, FolderListing found, Workspace workspace)
    {
        try
        {
            // Pipes have no length, and reading one would wait for ever.
            if (
                file.LinkTarget is not null && !workspace.Holds(file.FullName)
                || new FileInfo(AtomicFile.RealPath(file.FullName)).Length == 0
            )
                return null;
            if (!GraphFiles.IsNamedAsGraph(file.Name))
                return RecordingFiles.IsRecording(file.FullName, workspace.Catalog) ? found.Recordings : null;
            using var input = new InputFile(file.FullName);
            var start = TextFiles.Decode(input.Start(8192));
            return Mentions(Model.Format) ? found.Models
                : Mentions("nodes") || Mentions("extends") ? found.Graphs
                : null;

            bool Mentions(string word) => start.Contains($"\"{word}\"", StringComparison.OrdinalIgnoreCase);
        }
        catch (Exception e) when (e is SignalFlowException || FileErrors.Is(e))
        {
            return null;
        }
    }
}
