namespace SignalFlow.Formats;

/// <summary>Turns folders and patterns into the recordings that they stand for.</summary>
internal static class RecordingFiles
{
    /// <summary>A path that is neither a folder nor a pattern stands for itself, whether or not it exists.</summary>
    public static IEnumerable<string> Expand(string input, NodeCatalog catalog)
    {
        string[] extensions = [.. Recordings.Extensions, .. Readers(catalog).SelectMany(format => format.Extensions)];
        // Recordings really are named like record-[2012.07.06].gdf, so what exists is never a pattern.
        if (Directory.Exists(input))
            return Found(
                input,
                "**/*",
                path => IsRecording(path, catalog),
                $"The folder {input} holds no recording. SignalFlow looks for {Phrase.List(extensions)}."
            );
        var wildcard = input.IndexOfAny(['*', '?']);
        if (File.Exists(input) || wildcard < 0)
            return [input];
        var split = input.LastIndexOfAny(['/', Path.DirectorySeparatorChar], wildcard) + 1;
        // A pattern such as *.fif also meets side files, which are not recordings; one that names an odd extension
        // means it.
        var isOdd =
            Path.GetExtension(input) is { Length: > 0 } extension
            && !extension.Contains('*')
            && !extensions.Contains(extension, StringComparer.OrdinalIgnoreCase);
        return Found(
            input[..split],
            input[split..],
            path => isOdd || IsRecording(path, catalog),
            $"No recording matches {input}. Check the folder and the pattern."
        );
    }

    /// <summary>Whether a folder scan should pick the file up, judged by its name.</summary>
    public static bool IsRecording(string path, NodeCatalog catalog) =>
        Recordings.IsRecording(path) || Readers(catalog).Any(format => format.Names(path));

    private static IEnumerable<FileFormat> Readers(NodeCatalog catalog) =>
        catalog.Formats.Where(format => format.Reads);

    private static List<string> Found(string folder, string pattern, Func<string, bool> isWanted, string otherwise)
    {
        var root = folder == "" ? "." : folder;
        var glob = new PathPattern(pattern);
        var options = new EnumerationOptions
        {
            RecurseSubdirectories = true,
            MaxRecursionDepth = pattern.Contains("**") ? 16 : pattern.Count(c => c is '/' or '\\'),
        };
        List<string> paths = !Directory.Exists(root)
            ? []
            :
            [
                .. Directory
                    .EnumerateFiles(root, "*", options)
                    .Select(path => Path.GetRelativePath(root, path))
                    .Where(path => glob.IsMatch(path) && isWanted(path))
                    .Select(path => Path.Combine(folder, path))
                    .Order(StringComparer.Ordinal)
                    .DistinctBy(AtomicFile.RealPath),
            ];
        return paths.Count > 0 ? paths : throw new SignalFlowException(otherwise);
    }
}
