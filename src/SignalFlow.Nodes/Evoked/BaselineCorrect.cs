using System.Numerics.Tensors;
using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

[Node(
    "baselinecorrect",
    "Subtracts from each channel its mean over the first part of the epoch. "
        + "Start the epochs that long before their marker.",
    In = StreamKinds.Epochs,
    Out = StreamKinds.Epochs
)]
public sealed record BaselineCorrect : Node
{
    [Setting("The length of the baseline, from the epoch's first sample.", Unit = "s", Above = 0)]
    public required double Length { get; init; }

    public override Binding Bind(BindContext context)
    {
        var epochs = context.Input<EpochsInfo>();
        var count = Math.Round(Length * epochs.Rate);
        if (count < 1 || count > epochs.Length)
            throw context.Fail(
                nameof(Length),
                $"It is {Phrase.Number(count)} samples, and the epochs have {epochs.Length}. "
                    + $"Give from {Phrase.Number(1 / epochs.Rate)} to {Phrase.Number(epochs.Length / epochs.Rate)} s."
            );
        var channels = epochs.Channels.Count;
        return Binding.Map(epochs, epochs, () => (from, to) =>
            {
                // With the means in every row, one long subtraction does for many short ones.
                RowMeans.Of(from[..((int)count * channels)], to[..channels]);
                for (var filled = channels; filled < to.Length; filled *= 2)
                    to[..Math.Min(filled, to.Length - filled)].CopyTo(to[filled..]);
                TensorPrimitives.Subtract(from, to, to);
            });
    }
}
