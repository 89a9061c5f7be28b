namespace SignalFlow;

/// <summary>
/// Feeds one source of a run. It counts the samples, and holds early markers back until their samples come.
/// </summary>
/// <param name="port">Null where the part of the graph that runs does not need this source.</param>
/// <param name="checkpoint">
/// Called after every few seconds of samples. Blocks are cut there, so what it does cannot depend on their size.
/// </param>
internal sealed class SourceFeed(string id, SignalInfo signal, Port<SignalBlock>? port, Action<SourceFeed>? checkpoint)
{
    public const double CheckpointSeconds = 5;

    private readonly long interval = Interval(signal);
    private readonly int longestBlock = LongestBlock(signal);
    private readonly PendingMarkers markers = new();
    private readonly Scratch<double> times = new();
    private double skippedSeconds;
    private bool startsSegment = true;

    public string Id => id;

    public SignalInfo Signal => signal;

    public long SampleCount { get; private set; }

    /// <summary>The time of the last sample that every node has had.</summary>
    public double TimeReached { get; private set; } = double.NegativeInfinity;

    /// <summary>The run's seconds of signal at this source's last checkpoint.</summary>
    public double Progress { get; set; }

    public bool HasEnded { get; private set; }

    /// <summary>The most samples that the nodes of a run with checkpoints are given at once.</summary>
    public static int LongestBlock(SignalInfo signal) =>
        (int)Math.Clamp(SignalBlock.MostValues / signal.Size, 1, Interval(signal));

    /// <summary>Samples that follow the last ones, with times by the rate.</summary>
    public SignalBlock Timed(ReadOnlyMemory<double> samples)
    {
        var blockTimes = times.Take(samples.Length / signal.Size);
        var span = blockTimes.Span;
        for (var t = 0; t < span.Length; t++)
            span[t] = skippedSeconds + (SampleCount + t) / signal.Rate;
        return new SignalBlock { Samples = samples, Times = blockTimes };
    }

    public void Mark(Marker marker) => markers.Add(marker);

    public void Gap(double seconds)
    {
        startsSegment = true;
        skippedSeconds += seconds;
    }

    public void Push(in SignalBlock block)
    {
        foreach (var marker in block.Markers.Span)
            markers.Add(marker);
        if (checkpoint is null || block.SampleCount == 0)
        {
            Send(block);
            return;
        }
        for (var start = 0; start < block.SampleCount; )
        {
            var toCheckpoint = interval - SampleCount % interval;
            var count = (int)Math.Min(Math.Min(block.SampleCount - start, longestBlock), toCheckpoint);
            Send(block.Slice(start, count));
            start += count;
            if (SampleCount % interval == 0)
                checkpoint(this);
        }
    }

    public void End()
    {
        if (HasEnded)
            return;
        HasEnded = true;
        if (markers.Count > 0)
            Send(default);
        port?.Items.OnCompleted();
    }

    private static long Interval(SignalInfo signal) => (long)Math.Ceiling(CheckpointSeconds * signal.Rate);

    private void Send(in SignalBlock block)
    {
        var first = SampleCount;
        var isEmpty = block.SampleCount == 0;
        var starts = startsSegment || block.StartsSegment;
        SampleCount += block.SampleCount;
        startsSegment = starts && isEmpty;
        var due = markers.TakeBefore(SampleCount);
        port?.Items.OnNext(block with { FirstSample = first, StartsSegment = starts && !isEmpty, Markers = due });
        if (!isEmpty)
            TimeReached = block.Times.Span[^1];
    }
}
