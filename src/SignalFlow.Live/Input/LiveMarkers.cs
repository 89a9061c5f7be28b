using SignalFlow.Lsl;

namespace SignalFlow.Live;

/// <summary>Gives each block of a live signal the markers that belong to it or to an earlier one.</summary>
internal sealed class LiveMarkers(
    MarkerFeed markers,
    SampleFeed signal,
    LslStreamInfo stream,
    double rate,
    PendingMarkers placed,
    WarningLog warnings
)
{
    private const double ReplayPatience = 10;

    /// <summary>The most signal that may pass between two pauses in which markers can catch up.</summary>
    private const double StrideSeconds = 4;
    private const double PauseSeconds = 0.04;

    private readonly MarkerTimeline timeline = new(rate, placed, warnings);
    private readonly string ownSourceId = stream.SourceId + LslStreams.MarkerSuffix;
    private StampedMarker? held;
    private (long Sample, double At) stride;
    private bool hasGivenUp;

    /// <summary>The markers that a replay gave for the last block.</summary>
    public List<Marker> Replayed { get; } = new(16);

    /// <summary>Whether these are a replay's own markers, which its samples announce.</summary>
    private bool AreAnnounced => signal.Replay is not null && markers.Stream?.SourceId == ownSourceId;

    public void Add(in Samples samples, long first, CancellationToken cancellation)
    {
        timeline.AddSamples(samples.Times.Span, samples.StartsSegment);
        Replayed.Clear();
        if (AreAnnounced)
        {
            for (var t = 0; t < samples.Stamps.Length; t++)
            {
                if (
                    ReplayTag.Has(samples.Stamps.Span[t], StampBits.HasMarkers)
                    && !Collect(ReplayTag.TimeOf(samples.Stamps.Span[t]), first + t, cancellation)
                )
                    warnings.Add(
                        "Markers of the replay did not arrive. "
                            + "Start it with --wait, so that it holds until this run is connected.",
                        "marker"
                    );
            }
            return;
        }
        if (double.IsNaN(signal.LastTime))
            return;
        LetMarkersCatchUp(first + samples.Times.Length);
        while (markers.Next(TimeSpan.Zero, cancellation) is { } marker)
            timeline.AddMarker(marker.Stamp + OffsetOf(marker.Correction), marker.Text);
    }

    public void Finish() => timeline.Finish();

    // Two streams of one machine share a clock, and two measurements of it would differ by their noise.
    private double OffsetOf(LslTimeCorrection? correction) =>
        (correction, signal.Correction) is ({ } a, { } b)
        && Math.Abs(a.Offset - b.Offset) > (a.Uncertainty + b.Uncertainty) / 2
            ? Subscription.OffsetOf(a)
            : signal.Offset;

    // A backlog is read in an instant, which would make a marker that is a millisecond behind it seconds late.
    private void LetMarkersCatchUp(long sample)
    {
        if (sample - stride.Sample < StrideSeconds * rate)
            return;
        if (stride.At + PauseSeconds - LslClock.Now is > 0 and var pause && markers.IsConnected)
            Thread.Sleep(TimeSpan.FromSeconds(pause));
        stride = (sample, LslClock.Now);
    }

    private bool Collect(double time, long sample, CancellationToken cancellation)
    {
        // After one wait in vain, the run no longer stalls at each marker.
        var deadline = LslClock.Now + (hasGivenUp ? 0 : ReplayPatience);
        while (true)
        {
            if ((held ?? markers.Next(TimeSpan.FromSeconds(0.05), cancellation)) is not { } marker)
            {
                if (hasGivenUp = LslClock.Now > deadline)
                    return false;
                continue;
            }
            (held, hasGivenUp) = (null, false);
            if (marker.Replay?.Id != signal.Replay!.Id || ReplayTag.TimeOf(marker.Stamp) < time)
                continue;
            if (ReplayTag.TimeOf(marker.Stamp) > time)
            {
                held = marker;
                return false;
            }
            Replayed.Add(new Marker(sample, marker.Text));
            placed.Add(Replayed[^1]);
            if (ReplayTag.Has(marker.Stamp, StampBits.Last))
                return true;
        }
    }
}
