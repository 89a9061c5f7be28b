using System.Text.RegularExpressions;

namespace SignalFlow.Formats;

/// <summary>What MNE's conventions say about a FIF file from its name.</summary>
internal static partial class FifNames
{
    /// <summary>The name without its folder, .fif and .gz.</summary>
    public static string Stem(string path) => Path.GetFileName(path)[..^Recordings.ExtensionOf(path).Length];

    /// <summary>The stem without an ending such as _raw or -epo.</summary>
    public static string Bare(string path) => SampleEnding().Replace(Stem(path), "");

    public static bool IsEpochs(string path) => EpochsEnding().IsMatch(path);

    /// <summary>An average, a covariance, an ICA or the like.</summary>
    public static bool IsResult(string path) => ResultEnding().IsMatch(path);

    /// <summary>Events or annotations, or a later part of a split recording, which is read with the first.</summary>
    public static bool IsSideFile(string path)
    {
        if (EventsEnding().IsMatch(path))
            return true;
        // MNE goes on from x_raw.fif in x_raw-1.fif, or from x_raw.fif.gz in x_raw.fif-1.gz.
        var first = BidsPart().Replace(Part().Replace(path, ""), "_split-01_");
        return first != path && File.Exists(first);
    }

    public static string? EventFile(string path) =>
        InputFile.Beside(
            path,
            [
                .. from extension in (string[])[".fif", ".fif.gz"]
                from ending in (string[])["-eve", "_eve"]
                from stem in (string[])[Stem(path), Bare(path)]
                select stem + ending + extension,
            ]
        );

    [GeneratedRegex("([-_](raw|epo)|_[em]eg)$", RegexOptions.IgnoreCase)]
    private static partial Regex SampleEnding();

    [GeneratedRegex(@"[-_]epo\.fif(\.gz)?$", RegexOptions.IgnoreCase)]
    private static partial Regex EpochsEnding();

    [GeneratedRegex(@"[-_](ave|cov|ica|proj|trans|fwd|inv|src|bem|bem-sol)\.fif(\.gz)?$", RegexOptions.IgnoreCase)]
    private static partial Regex ResultEnding();

    [GeneratedRegex(@"[-_](eve|annot)\.fif(\.gz)?$", RegexOptions.IgnoreCase)]
    private static partial Regex EventsEnding();

    [GeneratedRegex(@"-[0-9]+(?=\.fif(\.gz)?$)", RegexOptions.IgnoreCase)]
    private static partial Regex Part();

    [GeneratedRegex(@"_split-[0-9]+_(?=[^/\\]*\.fif(\.gz)?$)", RegexOptions.IgnoreCase)]
    private static partial Regex BidsPart();
}
