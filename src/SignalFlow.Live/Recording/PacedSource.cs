using SignalFlow.Lsl;

namespace SignalFlow.Live;

/// <summary>
/// A recording that gives each sample when it is due, with times on the LSL clock from the first read on.
/// At any speed the times stay as far apart as they were recorded, so a fast one runs ahead of the clock.
/// </summary>
/// <param name="start">When the first read is made. Recordings on one clock share it.</param>
internal sealed class PacedSource(SignalSource recording, double speed, Lazy<double> start) : SignalSource
{
    private const double BlockSeconds = 0.01;

    private readonly Scratch<double> times = new();

    public PacedSource(SignalSource recording, double speed)
        : this(recording, speed, new(() => LslClock.Now)) { }

    public override string Name => recording.Name;

    public override SignalInfo Info => recording.Info;

    public override long? SampleCount => recording.SampleCount;

    public override bool IsLive => true;

    /// <summary>All sources in real time. They stay the caller's.</summary>
    public static SourceSet InRealTime(SourceSet recordings)
    {
        var shared = new Lazy<double>(() => LslClock.Now);
        return recordings.Select(recording => new PacedSource(recording, 1, shared));
    }

    public override bool TryRead(int maxSamples, out SignalBlock block, CancellationToken cancellation = default)
    {
        if (
            !recording.TryRead(
                (int)Math.Clamp(BlockSeconds * speed * Info.Rate, 1, maxSamples),
                out block,
                cancellation
            )
        )
            return false;

        var shifted = times.Take(block.SampleCount);
        for (var t = 0; t < shifted.Length; t++)
            shifted.Span[t] = start.Value + block.Times.Span[t];
        while (block.SampleCount > 0 && start.Value + block.Times.Span[^1] / speed - LslClock.Now is > 0 and var wait)
        {
            cancellation.ThrowIfCancellationRequested();
            Thread.Sleep((int)Math.Ceiling(1000 * Math.Min(wait, 0.1)));
        }
        block = block with { Times = shifted };
        return true;
    }
}
