using SignalFlow.Lsl;

namespace SignalFlow.Live;

/// <summary>Samples without a break, valid until the next are taken.</summary>
/// <param name="Stamps">As the sender gave them.</param>
/// <param name="Times">On the local clock, without jitter.</param>
internal readonly record struct Samples(
    ReadOnlyMemory<double> Values,
    ReadOnlyMemory<double> Stamps,
    ReadOnlyMemory<double> Times,
    bool StartsSegment
);

/// <summary>
/// Cuts what an inlet receives into segments, gives each sample its local time, and reports the gaps.
/// </summary>
internal sealed class SampleFeed
{
    /// <summary>How long a sender gets to make up for a jump in its stamps, as one does after a stall.</summary>
    private const double CatchUpSeconds = 1.5;

    private const double ResetSeconds = 5;
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(0.05);

    private readonly Subscription inlet;
    private readonly WarningLog warnings;
    private readonly SampleClock clock;
    private readonly int channels;
    private readonly double period;
    private readonly double[] values,
        stamps,
        times;
    private readonly string droppedWarning;
    private LslStreamInfo stream;
    private int head,
        tail;

    // A chunk that came after a drop or a reconnect, and the place of its first sample.
    private (int At, LslChunk Chunk)? broken;
    private double lastStamp;

    public SampleFeed(Subscription inlet, LslStreamInfo stream, double rate, WarningLog warnings)
    {
        (this.inlet, this.stream, this.warnings, channels, period) = (
            inlet,
            stream,
            warnings,
            stream.ChannelCount,
            1 / rate
        );
        (clock, Replay) = (new SampleClock(rate), ReplayTag.Of(stream));
        var capacity = (int)Math.Max(16, Math.Min(4 * rate, (1 << 21) / channels));
        (values, stamps, times) = (new double[capacity * channels], new double[capacity], new double[capacity]);
        droppedWarning =
            $"The graph fell too far behind \"{stream.Name}\", so the oldest samples were dropped. "
            + "Lighten it, or resample first.";
    }

    public ReplayTag? Replay { get; private set; }

    public LslTimeCorrection? Correction { get; private set; }

    /// <summary>What was added to the sender's time to get local time.</summary>
    public double Offset { get; private set; }

    /// <summary>The time of the last sample taken; NaN before the first.</summary>
    public double LastTime { get; private set; } = double.NaN;

    public long Dropped { get; private set; }

    public int Waiting => Math.Max(0, tail - head) + inlet.Waiting;

    public double? RealRate => clock.RealRate;

    /// <summary>Why the stream can no longer be read.</summary>
    public string? Failure { get; private set; }

    /// <summary>A jump in the stamps that is shorter than this is jitter.</summary>
    private double GapSeconds => clock.IsEven ? 0.02 : 0.25;

    /// <summary>Waits briefly for samples; there may be none.</summary>
    public Samples Take(int most, CancellationToken cancellation)
    {
        if (head == tail)
        {
            (head, tail) = (0, 0);
            if (!Pull(Math.Min(most, stamps.Length), cancellation))
                return default;
        }
        var isFirst = double.IsNaN(LastTime);
        var (isBroken, chunk) = broken is { } pending && pending.At == head ? (true, pending.Chunk) : default;
        if (isBroken && !Resume(chunk))
            return default;
        var starts = isFirst || isBroken || (MayStartSegment(head) && (Replay is not null || !IsMadeUp(cancellation)));
        if (starts)
            clock.Restart();
        // A replay keeps one offset, so that its times are as far apart as the file's.
        if (Replay is null || isFirst || chunk.Reconnected)
            Offset = Subscription.OffsetOf(Correction);

        var (first, end, before) = (head, Math.Min(broken?.At ?? tail, head + Math.Min(most, tail - head)), LastTime);
        do
        {
            lastStamp = stamps[head];
            times[head] = (Replay is null ? clock.Next(lastStamp) : ReplayTag.TimeOf(lastStamp)) + Offset;
        } while (++head < end && !MayStartSegment(head));
        LastTime = times[head - 1];
        if (starts && !isFirst && chunk is not { Dropped: > 0, Reconnected: false })
            ReportGap(times[first] - before - period, chunk.Reconnected);
        var count = head - first;
        return new Samples(
            values.AsMemory(first * channels, count * channels),
            stamps.AsMemory(first, count),
            times.AsMemory(first, count),
            starts
        );
    }

    private bool Pull(int room, CancellationToken cancellation)
    {
        var chunk = inlet.Pull(
            values.AsSpan(tail * channels, room * channels),
            stamps.AsSpan(tail, room),
            Tick,
            cancellation
        );
        if (chunk.Reconnected || chunk.Dropped > 0)
            broken = (tail, chunk);
        else if (chunk.Count > 0)
            Correction = chunk.Correction;
        tail += chunk.Count;
        return chunk.Count > 0;
    }

    private bool Resume(LslChunk chunk)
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
            (stream, Replay) = (next, ReplayTag.Of(next));
        }
        (broken, Correction, Dropped) = (null, chunk.Correction, Dropped + chunk.Dropped);
        if (chunk.Dropped > 0)
            warnings.Add(droppedWarning, "sample", chunk.Dropped);
        return true;
    }

    private static IEnumerable<(string, string)> Montage(LslStreamInfo stream) =>
        stream.Channels.Select(channel => (channel.Label, channel.Unit));

    private bool MayStartSegment(int at) =>
        Replay is not null
            ? ReplayTag.Has(stamps[at], StampBits.StartsSegment) || stamps[at] - lastStamp > 1.5 * period
            : stamps[at] - clock.Reached > GapSeconds + 2 * period || lastStamp - stamps[at] > ResetSeconds;

    // Samples that were only held up come in a burst, whose stamps get back on schedule. After a gap they stay late.
    private bool IsMadeUp(CancellationToken cancellation)
    {
        if (stamps[head] < lastStamp)
            return false;
        var deadline = LslClock.Now + CatchUpSeconds;
        for (var ahead = 1; ; ahead++)
        {
            while (head + ahead == tail && broken is null && ahead < stamps.Length && LslClock.Now < deadline)
            {
                MoveToFront();
                Pull(stamps.Length - tail, cancellation);
            }
            if (head + ahead == (broken?.At ?? tail))
                return ahead == stamps.Length && stamps[tail - 1] - stamps[head] < ahead * period / 2;
            if (stamps[head + ahead] - clock.Reached - (ahead + 1) * period < GapSeconds / 2 + period)
                return true;
            if (stamps[head + ahead] - stamps[head] > CatchUpSeconds)
                return false;
        }
    }

    private void MoveToFront()
    {
        if (head == 0)
            return;
        Array.Copy(values, head * channels, values, 0, (tail - head) * channels);
        Array.Copy(stamps, head, stamps, 0, tail - head);
        (head, tail) = (0, tail - head);
    }

    private void ReportGap(double seconds, bool reconnected)
    {
        var gap = seconds > 0 ? $"a gap of {Phrase.Number(Math.Round(seconds, 2))} s" : "a step back in time";
        if (reconnected)
            warnings.Add($"\"{stream.Name}\" is back after {gap}, and resumes as a new segment.", "time");
        else if (Replay is null || seconds > period / 2)
            warnings.Add($"The time stamps of \"{stream.Name}\" show {gap}. A new segment starts there.", "time");
    }
}
