namespace SignalFlow.Cli;

/// <summary>The graphs that the tool carries with it.</summary>
internal static class ExampleGraphs
{
    public static string Folder { get; } = Path.Combine(AppContext.BaseDirectory, "graphs");

    /// <summary>Paths from <see cref="Folder"/>, with forward slashes.</summary>
    public static IEnumerable<string> Files => !Directory.Exists(Folder) ? [] : Directory.EnumerateFiles(Folder, "*.json", SearchOption.AllDirectories)
        .Select(path => Path.GetRelativePath(Folder, path).Replace('\\', '/')).OrderBy(path => path.Contains('/')).ThenBy(path => path, StringComparer.Ordinal);

    /// <summary>The user's own file if there is one; else the example named as in <c>ssvep-cca</c> or <c>graphs/ssvep-cca.json</c>.</summary>
    public static string Locate(string given)
    {
        if (Path.Exists(given))
            return given;
        var name = given.Replace('\\', '/');
        // A bare file name with .json is more likely the user's own file, in another folder, than an example.
        var example = Files.FirstOrDefault(file => name == $"graphs/{file}" || name == file[..^".json".Length] || name == Path.GetFileNameWithoutExtension(file));
        if (example is not null)
            return Path.Combine(Folder, example);
        return Phrase.Nearest(Path.GetFileNameWithoutExtension(name), Files.Select(Path.GetFileNameWithoutExtension)!) is { } nearest
            ? throw new SignalFlowException($"{given} does not exist. Check the path, or write {nearest} for the example of that name.")
            : given;
    }
}
