using System.Collections.Concurrent;
using SignalFlow.Formats;

namespace SignalFlow.Live;

/// <summary>Gives a signal that is dated already the markers that come from elsewhere, by their times.</summary>
internal sealed class TimedMarkers
{
    private readonly SampleTimes times;
    private readonly PendingMarkers placed = new();
    private readonly MarkerPlacer placer;
    private readonly string origin;
    private readonly ConcurrentQueue<(double Time, string Text)> waiting;

    /// <param name="signal">Its name, for messages.</param>
    /// <param name="origin">The name of where the markers come from.</param>
    public TimedMarkers(
        double rate,
        string signal,
        string origin,
        ConcurrentQueue<(double Time, string Text)> waiting,
        WarningLog warnings
    )
    {
        this.origin = origin;
        this.waiting = waiting;
        times = new SampleTimes(rate);
        placer = new MarkerPlacer(times, signal, placed.Add, warnings);
    }

    /// <summary>The next block, with the markers that are due in place of its own.</summary>
    public SignalBlock Mark(SignalBlock block)
    {
        times.Add(block.Times.Span, block.StartsSegment);
        if (times.Count > 0)
        {
            placer.CatchUp();
            while (waiting.TryDequeue(out var marker))
                placer.Add(marker.Time, marker.Text, origin);
            times.ForgetBefore(times.Count - (long)(MarkerPlacer.MemorySeconds * times.Rate));
        }
        return block with { Markers = placed.TakeBefore(times.Count) };
    }
}
