using SignalFlow.Lsl;

namespace SignalFlow.Nodes;

/// <summary>
/// A recording that gives each sample when it is due, with times on the LSL clock from the first read on.
/// At any speed the times stay as far apart as they were recorded, so a fast one runs ahead of the clock.
/// </summary>
internal sealed class PacedSource(SignalSource recording, double speed) : SignalSource
{
    private const double BlockSeconds = 0.01;

    private readonly Scratch<double> times = new();
    private double? start;

    public override string Name => recording.Name;

    public override SignalInfo Info => recording.Info;

    public override long? SampleCount => recording.SampleCount;

    public override bool IsLive => true;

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
        start ??= LslClock.Now;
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
