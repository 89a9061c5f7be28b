using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

/// <summary>Runs an IIR design on a signal or on epochs.</summary>
internal static class FilterBinding
{
    public const string ZeroPhaseHelp =
        "Filters forwards and backwards inside each epoch, which doubles the attenuation and shifts nothing. "
        + "For epochs only.";

    /// <param name="create">Is not called after an error, since the settings may then allow no design.</param>
    public static Binding Bind(BindContext context, Func<FilterDesign> create, bool zeroPhase)
    {
        var channels = context.Signal.Channels.Count;
        var design = context.HasErrors ? null : create();
        CheckZeroPhase(context, design, zeroPhase);
        if (design is null)
            return Unusable(context, context.Inputs[0]);
        return context.Inputs[0] is EpochsInfo epochs
            ? Binding.Map(epochs, epochs, () => new EpochFilter(design, epochs.Length, channels, zeroPhase).Process)
            : Binding.Of(context.Signal, context.Signal, () => new SignalFilter(new IirFilter(design, channels)));
    }

    /// <summary>After an error: describes the output, so that the nodes after it are still checked.</summary>
    public static Binding Unusable(BindContext context, StreamInfo output) =>
        Binding.Map(context.Inputs[0], output, () =>
            throw new InvalidOperationException("A graph with errors cannot run.")
        );

    public static void CheckZeroPhase(BindContext context, FilterDesign? design, bool zeroPhase)
    {
        if (!zeroPhase)
            return;
        if (context.Inputs[0] is not EpochsInfo epochs)
            context.Error(
                "zeroPhase",
                "On a signal it would need samples from the future, which a live run does not have. "
                    + "Move this node after the epoch or window node."
            );
        else if (design is not null && epochs.Length <= EpochFilter.Padding(design))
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
