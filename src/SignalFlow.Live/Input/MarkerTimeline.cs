namespace SignalFlow.Live;

/// <summary>
/// Ties markers to the samples that are nearest in time, whether they come before those samples or after. Times are
/// local.
/// </summary>
internal sealed class MarkerTimeline(double rate, PendingMarkers placed, WarningLog warnings)
{
    private const double UnrelatedSeconds = 3600;
    private const int MaxEarly = 100_000;

    // Longer than an epoch node can look back, so that it is the one to say what is too late.
    private readonly double[] times = new double[(int)Math.Clamp(3 * Marker.MaxLateSeconds * rate, 64, 1 << 22)];
    private readonly PriorityQueue<string, (double Time, long Arrival)> early = new(16);
    private readonly List<long> starts = new(16);
    private long oldest,
        end,
        arrivals;

    private double Newest => TimeOf(end - 1);

    public void AddSamples(ReadOnlySpan<double> block, bool startsSegment)
    {
        if (startsSegment)
        {
            if (end > 0 && block[0] <= Newest)
                oldest = end;
            starts.Add(end);
        }
        foreach (var time in block)
            times[end++ % times.Length] = time;
        oldest = Math.Max(oldest, end - times.Length);
        while (starts.Count > 0 && starts[0] < oldest)
            starts.RemoveAt(0);
        while (end > 0 && early.TryPeek(out _, out var next) && next.Time < Newest + 0.5 / rate)
            Place(next.Time, early.Dequeue());
    }

    /// <summary>There must have been a sample.</summary>
    public void AddMarker(double time, string text)
    {
        if (!(Math.Abs(time - Newest) < UnrelatedSeconds))
            warnings.Add(Unrelated(time), "marker");
        else if (time < Newest + 0.5 / rate)
            Place(time, text);
        else if (early.Count < MaxEarly)
            early.Enqueue(text, (time, arrivals++));
        else
            warnings.Add(
                $"More than {MaxEarly} markers are waiting for their samples, so later ones were dropped.",
                "marker"
            );
    }

    /// <summary>Reports the markers that are still far ahead of the signal.</summary>
    public void Finish()
    {
        if (
            early.UnorderedItems.Count(marker => marker.Priority.Time > Newest + Marker.MaxLateSeconds)
            is > 0
                and var count
        )
            warnings.Add(
                "Markers from long after the last sample were not used. "
                    + "Check that their sender stamps with the LSL clock.",
                "marker",
                count
            );
    }

    private static bool IsUnixTime(double time) =>
        Math.Abs(time - DateTimeOffset.UtcNow.ToUnixTimeSeconds()) < 400 * 86400.0;

    private string Unrelated(double time)
    {
        var culprit =
            IsUnixTime(time) || IsUnixTime(time / 1000) ? "the markers are stamped with Unix time"
            : IsUnixTime(Newest) ? "the samples are stamped with Unix time"
            : "their stamps are more than an hour apart";
        return $"The markers are on another clock than the samples, so they cannot be placed: {culprit}. "
            + "Both senders must stamp with the LSL clock (local_clock(), not time.time()), or give no stamp.";
    }

    private double TimeOf(long sample) => times[sample % times.Length];

    private void Place(double time, string text)
    {
        var (after, high) = (oldest, end - 1);
        while (after < high)
        {
            var middle = (after + high) / 2;
            (after, high) = TimeOf(middle) < time ? (middle + 1, high) : (after, middle);
        }
        var nearest = after > oldest && time - TimeOf(after - 1) < TimeOf(after) - time ? after - 1 : after;
        if (Math.Abs(TimeOf(nearest) - time) <= 1 / rate || (after > oldest && !starts.Contains(after)))
            placed.Add(new Marker(nearest, text));
        else if (after > oldest)
            warnings.Add("Markers that fall in a gap of the signal were dropped.", "marker");
        else
            warnings.Add(
                "Markers from before the first sample, or over 30 s old, were dropped. "
                    + "If all are, check their sender's clock.",
                "marker"
            );
    }
}
