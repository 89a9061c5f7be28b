using SignalFlow;

namespace MyNodes;

[Node(
    "linelength",
    "The mean distance between samples, per channel.",
    In = StreamKinds.Epochs,
    Out = StreamKinds.Features
)]
public sealed record LineLength : Node
{
    [Setting("How many samples apart.", Min = 1)]
    public int Lag { get; init; } = 1;

    public override Binding Bind(BindContext context)
    {
        var epochs = context.Input<EpochsInfo>();
        if (Lag >= epochs.Length)
            context.Error(nameof(Lag), $"The epochs have {epochs.Length} samples. Lower it.");

        var output = new FeaturesInfo(epochs.Channels.Select(c => new FeatureInfo(c.Name) { Channel = c.Name }));
        return Binding.Map(epochs, output, () => (samples, values) =>
            {
                // Samples are interleaved: channel c of sample t is at t * channels + c.
                var back = Lag * values.Length;
                values.Clear();
                for (var i = back; i < samples.Length; i++)
                    values[i % values.Length] += Math.Abs(samples[i] - samples[i - back]) / (epochs.Length - Lag);
            });
    }
}
