using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

[Node(
    "prewhiten",
    "Flattens the spectrum of each epoch, so that strong slow rhythms do not outweigh faster flicker. "
        + "It gives what an autoregressive model of the epoch, shared by its channels, cannot predict.",
    In = StreamKinds.Epochs,
    Out = StreamKinds.Epochs
)]
public sealed record Prewhiten : Node
{
    [Setting(
        "The order of the model, and the samples lost at the start. 1 removes the tilt. "
            + "Higher orders also lift what a band-pass took out, so filter after them.",
        Min = 1,
        Max = 100
    )]
    public int Order { get; init; } = 1;

    public override Binding Bind(BindContext context)
    {
        var epochs = context.Input<EpochsInfo>();
        if (epochs.Length <= 2 * Order)
            throw context.Fail(
                nameof(Order),
                $"It needs epochs of more than {2 * Order} samples, and these have {epochs.Length}. "
                    + "Lower it, or lengthen them."
            );
        return Binding.Map(epochs, new EpochsInfo(epochs.Signal, epochs.Length - Order), () =>
            new Prewhitener(Order, epochs.Length, epochs.Channels.Count).Process
        );
    }
}
