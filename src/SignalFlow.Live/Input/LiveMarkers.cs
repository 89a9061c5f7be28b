using SignalFlow.Formats;
using SignalFlow.Lsl;

namespace SignalFlow.Live;

/// <summary>Gives each block of a live signal the markers that belong to it or to an earlier one.</summary>
internal sealed class LiveMarkers
{
    private const double ReplayPatience = 10;

    /// <summary>The most signal that may pass between two pauses in which markers can catch up.</summary>
    private const double StrideSeconds = 4;
    private const double PauseSeconds = 0.04;

    /// <summary>How long a trigger's code waits to see whether a silent marker stream has the same cue.</summary>
    private const double TriggerWaitSeconds = 0.5;

    private readonly MarkerSearch? search;
    private readonly SampleFeed signal;
    private readonly double rate;
    private readonly WarningLog warnings;
    private readonly MarkerPlacer placer;
    private readonly PendingMarkers placed = new();
    private readonly PendingMarkers codes = new();
    private readonly List<Marker> replayed = new(16);
    private readonly string ownSourceId;
    private TriggerLine? trigger;
    private StampedMarker? held;
    private (long Sample, double At) stride;
    private bool hasGivenUp;
    private bool hasUsedTrigger;

    /// <param name="line">The trigger channel, if one is to be read.</param>
    public LiveMarkers(
        MarkerSearch? search,
        SampleFeed signal,
        LslStreamInfo stream,
        SignalInfo info,
        TriggerLine? line,
        WarningLog warnings
    )
    {
        this.search = search;
        this.signal = signal;
        this.warnings = warnings;
        rate = info.Rate;
        placer = new MarkerPlacer(signal.Times, stream.Name, placed.Add, warnings);
        ownSourceId = stream.SourceId + MarkerStreams.Suffix;
        trigger = line;
    }

    private ReadOnlySpan<MarkerFeed> Feeds => search is null ? [] : search.Feeds;

    public void Add(in Samples samples, long first, CancellationToken cancellation)
    {
        var end = first + samples.Times.Length;
        replayed.Clear();
        // A replay's samples announce its own markers.
        if (signal.Replay is not null && Feeds is [var own] && own.Stream?.SourceId == ownSourceId)
            AddAnnounced(own, samples.Stamps.Span, first, cancellation);
        else if (end > 0 && !Feeds.IsEmpty)
            AddStamped(end, cancellation);
        trigger?.Scan(samples.Values.Span, first, codes, replayed);
        var mayBeDoubled = trigger is { IsUnasked: true } && !Feeds.IsEmpty;
        PassCodes(mayBeDoubled ? end - (long)(TriggerWaitSeconds * rate) : end);
    }

    public ReadOnlyMemory<Marker> TakeBefore(long sample) => placed.TakeBefore(sample);

    public void Finish()
    {
        PassCodes(long.MaxValue);
        placer.Finish(grace: Marker.MaxLateSeconds);
    }

    private void AddAnnounced(MarkerFeed feed, ReadOnlySpan<double> stamps, long first, CancellationToken cancellation)
    {
        for (var t = 0; t < stamps.Length; t++)
        {
            if (
                ReplayTag.Has(stamps[t], StampBits.HasMarkers)
                && !Collect(feed, ReplayTag.TimeOf(stamps[t]), first + t, cancellation)
            )
                warnings.Add(
                    "Markers of the replay did not arrive. "
                        + "Start it with --wait, so that it holds until this run is connected.",
                    "marker"
                );
        }
    }

    private void AddStamped(long end, CancellationToken cancellation)
    {
        LetMarkersCatchUp(end);
        placer.CatchUp();
        foreach (var feed in Feeds)
        {
            while (feed.Next(TimeSpan.Zero, cancellation) is { } marker)
            {
                placer.Add(signal.TimeOf(marker), marker.Text, feed.Stream!.Name);
                if (trigger is { IsUnasked: true } && !Bookkeeping.Includes(SpanText.Read(new Marker(0, marker.Text))))
                    PassOverTrigger(feed.Stream.Name, trigger.Name);
            }
        }
    }

    private void PassOverTrigger(string stream, string channel)
    {
        trigger = null;
        codes.TakeBefore(long.MaxValue);
        var earlier = hasUsedTrigger
            ? " Its codes were used until now; a recording of this run will leave them out."
            : "";
        warnings.Add(MarkerStreams.TriggerPassedOver([stream], channel) + earlier);
    }

    private void PassCodes(long before)
    {
        foreach (var code in codes.TakeBefore(before).Span)
        {
            placed.Add(code);
            hasUsedTrigger = true;
        }
    }

    private bool IsConnected()
    {
        foreach (var feed in Feeds)
        {
            if (feed.IsConnected)
                return true;
        }
        return false;
    }

    // A backlog is read in an instant, which would make a marker that is a millisecond behind it seconds late.
    private void LetMarkersCatchUp(long sample)
    {
        if (sample - stride.Sample < StrideSeconds * rate)
            return;
        if (stride.At + PauseSeconds - LslClock.Now is > 0 and var pause && IsConnected())
            Thread.Sleep(TimeSpan.FromSeconds(pause));
        stride = (sample, LslClock.Now);
    }

    private bool Collect(MarkerFeed markers, double time, long sample, CancellationToken cancellation)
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
            replayed.Add(SpanText.Read(new Marker(sample, marker.Text)));
            placed.Add(replayed[^1]);
            if (ReplayTag.Has(marker.Stamp, StampBits.Last))
                return true;
        }
    }
}
