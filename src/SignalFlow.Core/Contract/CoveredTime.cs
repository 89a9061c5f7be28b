namespace SignalFlow;

/// <summary>The time of each recording that some epochs cover, through any branch.</summary>
internal sealed class CoveredTime(IEnumerable<Stamp> epochs)
{
    private readonly Dictionary<string, List<TimeRange>> byRecording = epochs
        .GroupBy(stamp => stamp.Recording ?? "", stamp => stamp.Facts.Span)
        .ToDictionary(recording => recording.Key, Merged);

    public bool Overlaps(Stamp epoch) => Overlaps(epoch.Recording, epoch.Facts.Span);

    public bool Overlaps(string? recording, TimeRange span)
    {
        if (!byRecording.TryGetValue(recording ?? "", out var ranges))
            return false;
        var low = 0;
        for (var high = ranges.Count; low < high; )
        {
            var middle = (low + high) / 2;
            if (ranges[middle].To < span.From)
                low = middle + 1;
            else
                high = middle;
        }
        return low < ranges.Count && ranges[low].Overlaps(span);
    }

    private static List<TimeRange> Merged(IEnumerable<TimeRange> spans)
    {
        var merged = new List<TimeRange>();
        foreach (var span in spans.OrderBy(span => span.From))
        {
            if (merged.Count > 0 && merged[^1].Overlaps(span))
                merged[^1] = merged[^1].Union(span);
            else
                merged.Add(span);
        }
        return merged;
    }
}
