using SignalFlow.Formats;
using SignalFlow.Lsl;

namespace SignalFlow.Live;

/// <summary>Samples without a break, valid until the next are taken.</summary>
/// <param name="Stamps">As a replay gave them; empty for any other sender.</param>
/// <param name="Times">On the local clock, without jitter.</param>
internal readonly record struct Samples(
    ReadOnlyMemory<double> Values,
    ReadOnlyMemory<double> Stamps,
    ReadOnlyMemory<double> Times,
    bool StartsSegment
);

/// <summary>
/// Takes what an inlet receives through the <see cref="StampClock"/>, and adds what only a live stream has: drops,
/// reconnects, and a clock offset that is measured as it goes.
/// </summary>
internal sealed class SampleFeed
{
    /// <summary>The share of a period by which times may follow a changing offset at each sample.</summary>
    private const double Slew = 0.05;

    private readonly Subscription inlet;
    private readonly WarningLog warnings;
    private readonly StampClock clock;
    private readonly ArrivedSamples arrived;
    private readonly LossFiller filler;
    private readonly int? counter;
    private readonly double rate;
    private readonly double delay;
    private readonly double[] values;
    private readonly double[] times;
    private readonly string droppedWarning;
    private LslStreamInfo stream;
    private ClockAnchor? anchor;

    // The last chunk, if it came after a drop or a reconnect. It waits until the samples before it are taken.
    private LslChunk? broken;
    private long reconnectedAt = -1;
    private bool breaksReplay;
    private long taken;
    private double lastTime;

    // The clock is given the stamps plus an offset that stays, so that it sees the steps that a recording has.
    private double firstOffset;
    private double slewed;

    /// <param name="delay">The seconds by which the device stamps late.</param>
    public SampleFeed(Subscription inlet, LslStreamInfo stream, SignalInfo signal, double delay, WarningLog warnings)
    {
        this.inlet = inlet;
        this.stream = stream;
        this.delay = delay;
        this.warnings = warnings;
        rate = signal.Rate;
        Replay = ReplayTag.Of(stream);
        var header = new XdfHeader(stream.Xml);
        counter = SampleCounter.Find([.. header.Channels()]);
        clock = new StampClock(rate, $"\"{stream.Name}\"", warnings, isExact: header.CanDropSamples);
        var capacity = (int)Math.Max(16, Math.Min(rate + 1, SignalBlock.MostValues / stream.ChannelCount));
        arrived = new ArrivedSamples(stream.ChannelCount, capacity);
        filler = new LossFiller(arrived, clock, signal.Channels, counter);
        values = new double[capacity * stream.ChannelCount];
        times = new double[capacity];
        droppedWarning =
            $"The graph fell too far behind \"{stream.Name}\", so the oldest samples were dropped. "
            + "Lighten it, or resample first.";
    }

    public ReplayTag? Replay { get; private set; }

    /// <summary>On the clock that <see cref="TimeOf"/> puts markers on.</summary>
    public SampleTimes Times => clock.Times;

    /// <summary>The samples that were pulled, whether or not they have been taken.</summary>
    public long Arrived { get; private set; }

    public long Dropped { get; private set; }

    public int Waiting => arrived.Count + inlet.Waiting;

    /// <summary>The rate that the stamps show, once there are enough of them to tell.</summary>
    public double? RealRate => Replay is null && taken >= 10 * rate ? clock.MeasuredRate : null;

    /// <summary>Why the stream can no longer be read.</summary>
    public string? Failure { get; private set; }

    private LslTimeCorrection? Correction { get; set; }

    /// <summary>
    /// How far the offset has moved since the first. A replay's times stay as far apart as its file's.
    /// </summary>
    private double OffsetChange => anchor is null ? 0 : anchor.Offset - firstOffset;

    /// <summary>Waits briefly for samples; there may be none.</summary>
    public Samples Take(int most, CancellationToken cancellation)
    {
        Times.ForgetBefore(taken - (long)(MarkerPlacer.MemorySeconds * rate));
        if (taken == Times.Count)
            Pull(cancellation);
        if (taken == Times.Count)
            return default;
        var count = Times.CopyTo(taken, times.AsSpan(0, Math.Min(most, times.Length)));
        var starts = Times.StartsSegment(taken);
        var stamps = Replay is null ? default : arrived.Stamps[..count];
        var block = values.AsMemory(0, count * stream.ChannelCount);
        filler.Read(taken, block.Span);
        foreach (ref var time in times.AsSpan(0, count))
        {
            slewed += Math.Clamp(OffsetChange - slewed, -Slew / rate, Slew / rate);
            time += slewed - delay;
        }
        if (starts && taken > 0)
            ReportBreak(times[0] - lastTime - 1 / rate);
        lastTime = times[count - 1];
        taken += count;
        return new Samples(block, stamps, times.AsMemory(0, count), starts);
    }

    /// <summary>Stops waiting for later stamps, and says whether that left samples to take.</summary>
    public bool Flush()
    {
        clock.Flush();
        return taken < Times.Count;
    }

    /// <summary>The time that a marker's sample has in <see cref="Times"/>.</summary>
    public double TimeOf(in StampedMarker marker)
    {
        if (ClockKinds.AreShared(anchor?.Kind ?? ClockKind.Lsl, marker.Anchor.Kind))
            return marker.Stamp + firstOffset + delay;
        if (anchor is { IsByArrival: true })
            warnings.Add(ClockKinds.TiedByArrival(stream.Name));
        var offset = marker.Anchor.Kind == ClockKind.Unix ? marker.Anchor.Offset : LslOffsetOf(marker.Correction);
        return marker.Stamp + offset - OffsetChange + delay;
    }

    // Two streams of one machine share a clock, and two measurements of it would differ by their noise.
    private double LslOffsetOf(LslTimeCorrection? correction)
    {
        var isOtherMachine =
            (correction, Correction) is ({ } a, { } b)
            && Math.Abs(a.Offset - b.Offset) > (a.Uncertainty + b.Uncertainty) / 2;
        if (isOtherMachine || Correction is null)
            return Subscription.OffsetOf(correction);
        return anchor is null ? firstOffset : Subscription.OffsetOf(Correction);
    }

    private void Pull(CancellationToken cancellation)
    {
        var chunk = broken ?? arrived.Pull(inlet, cancellation);
        if (chunk.Count == 0)
            return;
        if (chunk.Reconnected || chunk.Dropped > 0)
        {
            broken = chunk;
            if (Flush() || !Resume(chunk))
                return;
        }
        Correction = chunk.Correction;
        var first = arrived.Count - chunk.Count;
        var stamps = arrived.Stamps.Span;
        if (Arrived == 0 || chunk.Reconnected)
        {
            anchor = Replay is null ? new ClockAnchor(stamps[^1], Correction) : null;
            firstOffset = anchor?.Offset ?? Subscription.OffsetOf(Correction);
            slewed = 0;
        }
        anchor?.Observe(stamps[^1], Correction);
        Arrived += chunk.Count;
        for (var t = first; t < stamps.Length; t++)
        {
            if (Replay is not null)
                AddReplayed(stamps[t]);
            else if (counter is { } channel)
                clock.Add(stamps[t] + firstOffset, arrived.Value(t, channel));
            else
                clock.Add(stamps[t] + firstOffset);
        }
    }

    // A replay's file has been through the clock already, and it says where the segments start.
    private void AddReplayed(double stamp)
    {
        var time = ReplayTag.TimeOf(stamp) + firstOffset;
        var starts =
            Times.Count == 0
            || breaksReplay
            || ReplayTag.Has(stamp, StampBits.StartsSegment)
            || time - Times.Newest > 1.5 / rate;
        Times.Add(time, 1 / rate, starts);
        breaksReplay = false;
    }

    private bool Resume(in LslChunk chunk)
    {
        var next = chunk.Source!;
        if (next != stream)
        {
            if (next.NominalRate != stream.NominalRate || !Montage(next).SequenceEqual(Montage(stream)))
            {
                Failure =
                    $"The LSL stream {stream} came back with another rate or other channels, as {next}, "
                    + "so the run ends here. Start it again.";
                return false;
            }
            stream = next;
            Replay = ReplayTag.Of(next);
        }
        broken = null;
        breaksReplay = true;
        clock.Break(isNewClock: chunk.Reconnected);
        if (chunk.Reconnected)
            reconnectedAt = taken;
        Dropped += chunk.Dropped;
        if (chunk.Dropped > 0)
            warnings.Add(droppedWarning, "sample", chunk.Dropped);
        return true;
    }

    private static IEnumerable<(string, string)> Montage(LslStreamInfo stream) =>
        stream.Channels.Select(channel => (channel.Label, channel.Unit));

    private void ReportBreak(double seconds)
    {
        var gap = seconds > 0 ? $"a gap of {Phrase.Number(Math.Round(seconds, 2))} s" : "a step back in time";
        if (taken == reconnectedAt)
            warnings.Add($"\"{stream.Name}\" is back after {gap}, and resumes as a new segment.", "time");
        else if (Replay is not null && seconds > 0.5 / rate)
            warnings.Add($"The time stamps of \"{stream.Name}\" show {gap}. A new segment starts there.", "time");
    }
}
