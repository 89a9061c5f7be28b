using System.Text.RegularExpressions;

namespace SignalFlow.Cli;

/// <summary>The graphs and studies that the tool carries with it.</summary>
internal static class ExampleGraphs
{
    public static string Folder { get; } = Path.Combine(AppContext.BaseDirectory, "graphs");

    /// <summary>Paths from <see cref="Folder"/>, with forward slashes.</summary>
    public static IEnumerable<string> Files =>
        !Directory.Exists(Folder)
            ? []
            : Directory
                .EnumerateFiles(Folder, "*.json", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Folder, path).Replace('\\', '/'))
                .OrderBy(path => path.Contains('/'))
                .ThenBy(path => path, StringComparer.Ordinal);

    public static bool IsStudy(string file) => file.StartsWith("studies/", StringComparison.Ordinal);

    /// <summary>A message with each example called by the name that commands take, and not by its path.</summary>
    public static string WithNames(string message) =>
        message.Contains(Folder, StringComparison.Ordinal)
            ? Regex.Replace(message, Regex.Escape(Folder) + @"(?:[\\/][\w.-]+)*[\\/]([\w-]+)\.json", "$1")
            : message;

    /// <summary>
    /// The user's own file if there is one; else the example named as in <c>ssvep-cca</c> or
    /// <c>graphs/ssvep-cca.json</c>.
    /// </summary>
    /// <param name="studies">True to look among the studies first, because one may have the name of a graph.</param>
    public static string Locate(string given, bool studies = false)
    {
        if (Path.Exists(given))
            return given;
        var name = given.Replace('\\', '/');
        // A bare file name with .json is more likely the user's own file, in another folder, than an example.
        var example = Files
            .OrderBy(file => IsStudy(file) != studies)
            .FirstOrDefault(file =>
                name == $"graphs/{file}"
                || name == file[..^".json".Length]
                || name == Path.GetFileNameWithoutExtension(file)
            );
        if (example is not null)
            return Path.Combine(Folder, example);
        return
            Phrase.Nearest(
                Path.GetFileNameWithoutExtension(name),
                Files.Where(file => IsStudy(file) == studies).Select(Path.GetFileNameWithoutExtension)!
            )
                is { } nearest
            ? throw new SignalFlowException(
                $"{given} does not exist. Check the path, or write {nearest} for the example of that name."
            )
            : given;
    }
}
