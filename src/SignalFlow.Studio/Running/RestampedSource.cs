using SignalFlow.Live;
using SignalFlow.Lsl;

namespace SignalFlow.Studio;

/// <summary>
/// Puts a plugin's device on the LSL clock, where the page's cues are, if it counts its time from somewhere else.
/// </summary>
internal sealed class RestampedSource(SignalSource device) : WrappedSource(device)
{
    private readonly Scratch<double> times = new();
    private double? offset;

    public override bool TryRead(int maxSamples, out SignalBlock block, CancellationToken cancellation = default)
    {
        if (!Inner.TryRead(maxSamples, out block, cancellation))
            return false;
        if (block.SampleCount == 0)
            return true;
        offset ??= OffsetOf(block.Times.Span[^1]);
        var shifted = times.Take(block.SampleCount);
        for (var t = 0; t < shifted.Length; t++)
            shifted.Span[t] = block.Times.Span[t] + offset.Value;
        block = block with { Times = shifted };
        return true;
    }

    private double OffsetOf(double newest)
    {
        var age = LslClock.Now - newest;
        if (Math.Abs(age) <= Marker.MaxLateSeconds)
            return 0;
        Warnings.Add(
            $"{Name} is not on the LSL clock, so cues are placed by when its first samples arrived. "
                + "Its delay and its drift stay in."
        );
        return age;
    }
}
