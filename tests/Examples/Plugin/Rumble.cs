using SignalFlow;
using SignalFlow.Dsp;

namespace MyNodes;

[Node("rumble", "Removes slow drift.", In = StreamKinds.Signal, Out = StreamKinds.Signal)]
public sealed record Rumble : Node
{
    [Setting("The cutoff.", Unit = "Hz", Above = 0)]
    public double Below { get; init; } = 2;

    public override Binding Bind(BindContext context)
    {
        var signal = context.Signal;
        context.BelowNyquist(nameof(Below), Below);
        context.StopIfErrors();
        var design = FilterDesign.Butterworth(order: 2, low: Below, high: null, stop: false, signal.Rate);
        return Binding.Of(signal, signal, () => new HighPass(new IirFilter(design, signal.Channels.Count)));
    }

    private sealed class HighPass(IirFilter filter) : Processor<SignalBlock, SignalBlock>
    {
        private readonly Scratch<double> buffer = new();

        public override void Process(SignalBlock item)
        {
            if (item.StartsSegment)
                filter.Restart();
            var filtered = buffer.Take(item.Samples.Length);
            filter.Process(item.Samples.Span, filtered.Span);
            Emit(item with { Samples = filtered });
        }
    }
}
