using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

[Node(
    "bandpower",
    "The log power of each channel in a band. It is the natural logarithm of the "
        + "integral of the Hann periodogram, so a sine of amplitude A gives ln(A²/2).",
    In = StreamKinds.Epochs,
    Out = StreamKinds.Features
)]
public sealed record BandPower : Node
{
    [Setting("The lower edge, included.", Unit = "Hz", Min = 0)]
    public required double Low { get; init; }

    [Setting("The upper edge, included.", Unit = "Hz", Above = 0)]
    public required double High { get; init; }

    public override void Check(CheckContext context) => context.CheckBand(Low, High);

    public override Binding Bind(BindContext context)
    {
        var epochs = context.Input<EpochsInfo>();
        if (epochs.Length < 2)
            context.Error("in", "An epoch of one sample has no spectrum. Lengthen the epochs.");
        context.SpectrumBins(epochs.Length, Low, High, includeHigh: true);
        var group = $"{Phrase.Number(Low)}-{Phrase.Number(High)} Hz";
        var output = new FeaturesInfo(
            epochs.Channels.Select(channel => new FeatureInfo(channel.Name) { Channel = channel.Name, Group = group })
        );
        return Binding.Map(epochs, output, () =>
        {
            var meter = new BandPowerMeter(epochs.Length, epochs.Channels.Count, epochs.Rate, Low, High);
            return (samples, values) =>
            {
                meter.Compute(samples, values);
                Logarithm.OfPowers(values);
            };
        });
    }
}
