using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

/// <summary>Runs an IIR design on a signal or on epochs.</summary>
internal static class FilterBinding
{
    public const string ZeroPhaseHelp =
        "Filters forwards and backwards inside each epoch, which doubles the attenuation and shifts nothing. "
        + "For epochs only.";

    public static Binding Bind(BindContext context, FilterDesign design, bool zeroPhase)
    {
        var channels = context.Signal.Channels.Count;
        CheckZeroPhase(context, design, zeroPhase);
        return context.Inputs[0] is EpochsInfo epochs
            ? Binding.Map(epochs, epochs, () => new EpochFilter(design, epochs.Length, channels, zeroPhase).Process)
            : Binding.Of(context.Signal, context.Signal, () => new SignalFilter(new IirFilter(design, channels)));
    }

    public static void CheckZeroPhase(BindContext context, FilterDesign design, bool zeroPhase)
    {
        if (!zeroPhase)
            return;
        if (context.Inputs[0] is not EpochsInfo epochs)
            context.Error(
                "zeroPhase",
                "On a signal it would need samples from the future, which a live run does not have. "
                    + "Move this node after the epoch or window node."
            );
        else if (epochs.Length <= EpochFilter.Padding(design))
            context.Error(
                "zeroPhase",
                $"It needs epochs of more than {EpochFilter.Padding(design)} samples, "
                    + $"and these have {epochs.Length}. Lengthen them, or lower the filter's order."
            );
    }

    private sealed class SignalFilter(IirFilter filter) : Processor<SignalBlock, SignalBlock>
    {
        private readonly Scratch<double> buffer = new();

        public override void Process(SignalBlock item)
        {
            if (item.StartsSegment)
                filter.Restart();
            var samples = buffer.Take(item.Samples.Length);
            filter.Process(item.Samples.Span, samples.Span);
            Emit(item with { Samples = samples });
        }
    }
}
