namespace SignalFlow.Formats;

/// <summary>
/// Ties markers to the samples that are nearest in time. A marker gets the same sample whether it comes before that
/// sample or after.
/// </summary>
/// <param name="signal">The name of the samples' stream, for messages.</param>
internal sealed class MarkerPlacer(SampleTimes times, string signal, Action<Marker> place, WarningLog warnings)
{
    /// <summary>Longer than an epoch node can look back, so that it is the one to say what is too late.</summary>
    public static readonly double MemorySeconds = 3 * Marker.MaxLateSeconds;

    private const double UnrelatedSeconds = 3600;
    private const int MaxWaiting = 100_000;

    private readonly PriorityQueue<Timed, (double Time, long Arrival)> early = new(16);

    // Markers without a sample. They get another chance if the stamps turn out to have been ahead.
    private readonly Queue<(Timed Marker, long Expiry)> strays = [];
    private long arrivals;
    private int resets;

    // The next sample is at least half a period away, so it cannot be nearer than the newest.
    private double Reached => times.Newest + 0.25 / times.Rate;

    /// <summary>There must have been a sample.</summary>
    /// <param name="stream">The name of the marker's stream, for messages.</param>
    public void Add(double time, string text, string stream) => Add(new Timed(time, text, stream));

    /// <summary>Places the markers whose samples have come.</summary>
    public void CatchUp()
    {
        if (resets != times.Resets)
        {
            resets = times.Resets;
            for (var left = strays.Count; left > 0; left--)
                Add(strays.Dequeue().Marker);
        }
        while (early.TryPeek(out var marker, out _) && marker.Time < Reached)
            Add(early.Dequeue());
        while (strays.TryPeek(out var stray) && stray.Expiry <= times.Count)
            Drop(strays.Dequeue().Marker);
    }

    /// <summary>Reports the markers that found no sample.</summary>
    /// <param name="grace">The seconds by which one may be ahead of the last sample without a word.</param>
    public void Finish(double grace)
    {
        while (strays.TryDequeue(out var stray))
            Drop(stray.Marker);
        while (early.TryDequeue(out var marker, out _))
        {
            if (times.SampleAt(marker.Time, out _) is { } sample)
                place(SpanText.Read(new Marker(sample, marker.Text)));
            else if (marker.Time > times.Newest + grace)
                Drop(marker);
        }
    }

    private void Add(Timed marker)
    {
        var sample = times.SampleAt(marker.Time, out _);
        var isAhead = marker.Time >= Reached && marker.Time < times.Newest + UnrelatedSeconds;
        if (sample is { } found && (!isAhead || found < times.Count - 1))
            place(SpanText.Read(new Marker(found, marker.Text)));
        else if (early.Count + strays.Count >= MaxWaiting)
            Drop(marker);
        else if (isAhead)
            early.Enqueue(marker, (marker.Time, arrivals++));
        else
            strays.Enqueue((marker, times.Count + (long)(Marker.MaxLateSeconds * times.Rate)));
    }

    private void Drop(Timed marker)
    {
        times.SampleAt(marker.Time, out var isInGap);
        var isUnrelated = !(Math.Abs(marker.Time - times.Newest) < UnrelatedSeconds + times.Count / times.Rate);
        if (isInGap)
            warnings.Add("Markers that fall in a gap of the signal were dropped.", "marker");
        else if (isUnrelated)
            warnings.Add(Unrelated(marker), "marker");
        else
            warnings.Add("Markers that lie outside the recorded samples were dropped.", "marker");
    }

    private string Unrelated(Timed marker)
    {
        var culprit = (UnixTime.Is(times.Newest), UnixTime.Is(marker.Time), UnixTime.Is(marker.Time / 1000)) switch
        {
            (_, _, true) => $"\"{marker.Stream}\" is stamped with Unix time in milliseconds",
            (true, false, _) => $"\"{signal}\" is stamped with Unix time",
            (false, true, _) => $"\"{marker.Stream}\" is stamped with Unix time",
            _ when marker.Time > times.Newest => $"the stamps of \"{signal}\" are over an hour behind",
            _ => $"the stamps of \"{marker.Stream}\" are over an hour behind",
        };
        return $"The markers of \"{marker.Stream}\" are on another clock than the samples, and were dropped: "
            + $"{culprit}. "
            + "Have both senders stamp with the LSL clock (local_clock()). "
            + "`signalflow record` also keeps what is needed for Unix time, and for samples on a count of their own.";
    }

    private readonly record struct Timed(double Time, string Text, string Stream);
}
