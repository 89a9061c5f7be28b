namespace SignalFlow.Formats;

/// <summary>Finds the side files of a recording by the names and the inheritance of BIDS.</summary>
internal sealed class BidsFiles
{
    private const string Description = "dataset_description.json";

    // The data type, the session, the subject and the data set.
    private const int MaxLevels = 4;

    private readonly string[] entities;
    private readonly List<string> files;

    private BidsFiles(string path, string[] parts)
    {
        entities = parts[..^1];
        Suffix = parts[^1];
        files = [.. Folders(path).SelectMany(folder => FilesIn(folder).OrderByDescending(file => Parts(file).Length))];
    }

    /// <summary>What the recording's name ends in, such as eeg.</summary>
    public string Suffix { get; }

    /// <summary>Null unless it is named like sub-01_task-rest_eeg.edf.</summary>
    public static BidsFiles? Of(string path) =>
        Parts(path) is [_, .., "eeg" or "ieeg" or "meg" or "emg"] parts ? new BidsFiles(path, parts) : null;

    /// <summary>Whether it is one of the tables that describe recordings.</summary>
    public static bool IsSideFile(string path) =>
        Path.GetExtension(path).Equals(".tsv", StringComparison.OrdinalIgnoreCase)
        && Parts(path.ToLowerInvariant())
            is ["participants"]
                or [_, .., "events" or "channels" or "electrodes" or "scans" or "sessions"]
                or [['s', 'u', 'b', '-', ..], .., "beh" or "physio" or "stim" or "motion" or "optodes"];

    /// <summary>Whether a folder of a data set holds something other than its raw recordings.</summary>
    public static bool IsBesideRawData(string folder) =>
        Path.GetFileName(folder) is "derivatives" or "sourcedata" or "code" or "stimuli" or "phenotype"
        && File.Exists(Path.Combine(Path.GetDirectoryName(folder) ?? "", Description));

    /// <summary>The files that apply to the recording, the nearest and most specific first.</summary>
    /// <param name="name">A suffix with its extension, such as events.tsv.</param>
    /// <param name="extra">The start of an entity that the file may have and the recording lacks.</param>
    public IEnumerable<string> Find(string name, string? extra = null) =>
        files.Where(file =>
            Path.GetFileName(file).Split('_') is [.. var own, var ending]
            && ending == name
            && own.Except(entities).All(other => extra is not null && other.StartsWith(extra, StringComparison.Ordinal))
            // Outside BIDS, a bare events.tsv could belong to any recording.
            && (own.Length > 0 || entities[0].StartsWith("sub-", StringComparison.Ordinal))
        );

    private static string[] Parts(string path) =>
        Path.GetFileName(path)[..^Recordings.ExtensionOf(path).Length].Split('_');

    private static IEnumerable<string> FilesIn(string folder) =>
        Directory
            .EnumerateFiles(folder, "*", new EnumerationOptions())
            .Where(file => Path.GetExtension(file) is ".tsv" or ".json")
            .Order(StringComparer.Ordinal);

    // Up to the top of the data set or, where only a subject was copied, to that subject's folder.
    private static List<string> Folders(string path)
    {
        List<string> folders = [Path.GetDirectoryName(Path.GetFullPath(path))!];
        while (folders.Count < MaxLevels && Path.GetDirectoryName(folders[^1]) is { } parent)
            folders.Add(parent);
        var subject = folders.FindLastIndex(folder => Path.GetFileName(folder) == Parts(path)[0]);
        var isInDataSet =
            subject >= 0 && subject + 1 < folders.Count && File.Exists(Path.Combine(folders[subject + 1], Description));
        return folders[..(isInDataSet ? subject + 2 : Math.Max(0, subject) + 1)];
    }
}
