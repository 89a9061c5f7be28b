using System.Text.RegularExpressions;

namespace SignalFlow.Formats;

/// <summary>
/// The meanings of the <c>labels</c> setting that need nothing from inside the file: its name, or a list.
/// </summary>
internal static class Labels
{
    private const string FileName = "filename";
    private const string Frequency = @"([0-9]+(?:\.[0-9]+)?)[ _-]?Hz";

    public static bool HasFrequencyInName(InputFile file) => FromName(file, Frequency) is not null;

    /// <summary>
    /// The labels that the setting spells out or takes from the file's name; null if it names something in the file.
    /// </summary>
    public static IReadOnlyList<string>? Given(InputFile file, IReadOnlyList<string> labels) =>
        labels switch
        {
            [var one] when one.Equals(FileName, StringComparison.OrdinalIgnoreCase) =>
            [
                FromName(file, Frequency) ?? Path.GetFileNameWithoutExtension(file.Path),
            ],
            [var one] when one.StartsWith(FileName + ":", StringComparison.OrdinalIgnoreCase) =>
            [
                FromName(file, one[(FileName.Length + 1)..])
                    ?? throw file.Error($"has a name that \"labels\" ({one}) does not match. Change the pattern."),
            ],
            [var one] when !Numbers.TryParse(one, out _) => null,
            _ => labels,
        };

    /// <summary>Labels each segment of a file that has no variables or columns to take labels from.</summary>
    public static void MarkSegments(Recording recording, IReadOnlyList<string> labels)
    {
        if (Given(recording.File, labels) is not { } given)
        {
            recording.Warnings.Add(
                $"This kind of file has no variable \"{labels[0]}\", so \"labels\" is not used. "
                    + "The file's own markers are."
            );
            return;
        }
        long[] starts = given.Count == 1 ? [0] : [0, .. recording.Gaps.Keys.Order()];
        if (given.Count != starts.Length)
            throw recording.File.Error(
                $"has {Phrase.Count(starts.Length, "segment")}, but \"labels\" lists {given.Count}. "
                    + "Give one label for each, or name the \"trigger\" channel whose pulses they stand for."
            );
        recording.Markers.AddRange(starts.Zip(given, (sample, text) => new Marker(sample, text)));
    }

    private static string? FromName(InputFile file, string pattern)
    {
        try
        {
            var options = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
            var match = Regex.Match(
                Path.GetFileNameWithoutExtension(file.Path),
                pattern,
                options,
                TimeSpan.FromSeconds(5)
            );
            return match.Success ? match.Groups[Math.Min(1, match.Groups.Count - 1)].Value : null;
        }
        catch (Exception e) when (e is ArgumentException or RegexMatchTimeoutException)
        {
            throw file.Error(
                $"cannot be labelled: {pattern} is no usable regular expression. "
                    + "Write \"labels\" like \"filename:_([0-9]+)Hz\"."
            );
        }
    }
}
