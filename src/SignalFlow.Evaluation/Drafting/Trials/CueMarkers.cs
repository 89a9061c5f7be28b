using System.Text.RegularExpressions;

namespace SignalFlow.Evaluation.Drafting;

/// <summary>A marker, with the recording and the segment that it lies in.</summary>
/// <param name="First">The first sample of its segment.</param>
/// <param name="End">The sample after the last of its segment.</param>
internal sealed record PlacedMarker(int Recording, long Sample, string Text, long First, long End);

/// <summary>
/// Tells the markers that name a trial's class from those that only keep time, by their order and text.
/// </summary>
internal static partial class CueMarkers
{
    /// <summary>The texts of the cues, in the order of class names.</summary>
    /// <param name="markers">In the order of recordings and samples.</param>
    public static string[] Among(IReadOnlyList<PlacedMarker> markers)
    {
        var counts = markers
            .Where(marker => marker.Text.Length > 0 && !Ending().IsMatch(marker.Text))
            .CountBy(marker => marker.Text)
            .ToDictionary();
        string[] named = [.. counts.Keys.Where(text => Hertz(text) is not null)];
        if (named.DistinctBy(Hertz).Count() > 1)
            return [.. named.OrderBy(Hertz).ThenBy(text => text, LabelOrder.Instance)];

        List<PlacedMarker[]> recordings =
        [
            .. markers
                .Where(marker => counts.ContainsKey(marker.Text))
                .GroupBy(marker => marker.Recording, (_, own) => own.ToArray()),
        ];
        var inner = recordings
            .SelectMany(own => own.Length > 3 ? own[1..^1] : own)
            .Select(marker => marker.Text)
            .ToHashSet();
        var usual = counts.Values.Order().ElementAtOrDefault(counts.Count / 2);
        return
        [
            .. counts
                .Keys.Where(text => inner.Contains(text) || counts[text] >= usual)
                .Where(text => !ComesWithEveryTrial(text, recordings, counts))
                .Order(LabelOrder.Instance),
        ];
    }

    /// <summary>The frequency in a text such as "8.57Hz" or "left 10 Hz".</summary>
    public static double? Hertz(string text) => NumberIn(WithUnit().Match(text));

    /// <summary>That, or else the last number in a text such as "12" or "stim_12", which may be a mere code.</summary>
    public static double? Number(string text) => Hertz(text) ?? NumberIn(LastNumber().Match(text));

    private static double? NumberIn(Match match) => LabelOrder.Number(match.Groups[1].Value.Replace(',', '.'));

    // Between one start or stop code and the next there is one cue, and not always the same one.
    private static bool ComesWithEveryTrial(
        string text,
        List<PlacedMarker[]> recordings,
        Dictionary<string, int> counts
    )
    {
        var few = 0.85 * counts[text];
        if (counts[text] < 4 || counts.Values.Where(count => count < few).Sum() > 1.3 * counts[text])
            return false;
        List<List<string>> intervals = [];
        foreach (var recording in recordings)
        {
            List<string>? rarer = null;
            foreach (var marker in recording)
            {
                if (marker.Text == text)
                {
                    if (rarer is not null)
                        intervals.Add(rarer);
                    rarer = [];
                }
                else if (counts[marker.Text] < few)
                {
                    rarer?.Add(marker.Text);
                }
            }
        }
        return intervals.Count >= 3
            && intervals.Count(rarer => rarer.Count > 0) >= 0.9 * intervals.Count
            && intervals.Count(rarer => rarer.Count == 1) >= 0.7 * intervals.Count
            && intervals.SelectMany(rarer => rarer).Distinct().Count() > 1;
    }

    [GeneratedRegex(
        @"(?<![a-z])(end|offset|boundary|new segment)(?![a-z])|^bad_|hz[^a-z]*(stop|off)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Ending();

    [GeneratedRegex(@"([0-9]{1,4}(?:[.,][0-9]{1,20})?)[ _]?hz", RegexOptions.IgnoreCase)]
    private static partial Regex WithUnit();

    [GeneratedRegex(@"([0-9]+(?:\.[0-9]+)?)", RegexOptions.RightToLeft)]
    private static partial Regex LastNumber();
}
