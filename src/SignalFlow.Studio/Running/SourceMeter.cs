using SignalFlow.Live;
using SignalFlow.Lsl;

namespace SignalFlow.Studio;

/// <summary>Counts what one source of a run gives, and notices when a live one goes quiet.</summary>
internal sealed class SourceMeter(SignalSource source)
{
    private const double LostAfterSeconds = 3;
    private const double UnrelatedSeconds = 3600;

    private double lastArrival = LslClock.Now;

    public long Samples { get; private set; }

    public double Rate => source.Info.Rate;

    /// <summary>
    /// The age of its newest sample once every node had had it; null unless it is live on the LSL clock.
    /// </summary>
    public double? Lag { get; private set; }

    public long Dropped => WrappedSource.Innermost(source) is LslSource stream ? stream.Status.Dropped : 0;

    /// <summary>May be asked from any thread. A slow stream, such as a battery's, may miss two samples.</summary>
    public bool IsLost =>
        source.IsLive && LslClock.Now - Volatile.Read(ref lastArrival) > Math.Max(LostAfterSeconds, 3 / Rate);

    public void Count(in SignalBlock block)
    {
        var now = LslClock.Now;
        Volatile.Write(ref lastArrival, now);
        Samples += block.SampleCount;
        var age = now - block.Times.Span[^1];
        Lag = source.IsLive && Math.Abs(age) < UnrelatedSeconds ? age : null;
    }
}
