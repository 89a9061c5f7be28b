namespace SignalFlow.Nodes;

[Node(
    "reject",
    "Leaves out, and counts, epochs in which a channel swings too far or too little, "
        + "as in a blink or with a loose electrode.",
    In = StreamKinds.Epochs,
    Out = StreamKinds.Epochs
)]
public sealed record Reject : Node
{
    [Setting("The largest peak-to-peak amplitude to accept.", Unit = "uV", Above = 0)]
    public double? Max { get; init; }

    [Setting("The smallest peak-to-peak amplitude to accept.", Unit = "uV", Above = 0)]
    public double? Min { get; init; }

    [Setting("The channels to watch. All if left out.")]
    public IReadOnlyList<string>? Channels { get; init; }

    public override void Check(CheckContext context)
    {
        if (Max is null && Min is null)
            context.Error(null, "It has no limit. Give \"max\", such as 150 for blinks, or \"min\" for flat channels.");
        if (Min >= Max)
            context.Error(nameof(Min), "It is not below \"max\", so every epoch would be rejected. Lower it.");
    }

    public override Binding Bind(BindContext context)
    {
        var epochs = context.Input<EpochsInfo>();
        var watched = context.ChannelsOrAll(nameof(Channels), Channels);
        return Binding.Of(epochs, epochs, () =>
            new Rejecter(epochs.Channels.Count, watched, Min ?? 0, Max ?? double.PositiveInfinity)
        );
    }

    private sealed class Rejecter(int channels, int[] watched, double min, double max) : Processor<Epoch, Epoch>
    {
        private readonly string tooLarge = $"Rejected epochs that swing by more than {Phrase.Number(max)} uV.";
        private readonly string tooSmall =
            $"Rejected epochs with a channel that swings by less than {Phrase.Number(min)} uV.";

        public override void Process(Epoch item)
        {
            var samples = item.Samples.Span;
            foreach (var c in watched)
            {
                double lowest = samples[c],
                    highest = samples[c];
                for (var at = c; at < samples.Length; at += channels)
                    (lowest, highest) = (double.MinNative(lowest, samples[at]), double.MaxNative(highest, samples[at]));
                if (highest - lowest > max || highest - lowest < min)
                {
                    Drop(highest - lowest > max ? tooLarge : tooSmall);
                    return;
                }
            }
            Emit(item);
        }
    }
}
