using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

[Node(
    "waveletfilter",
    "Reconstructs each epoch from some bands of its discrete wavelet transform. "
        + "For bands side by side, join a node for each.",
    In = StreamKinds.Epochs,
    Out = StreamKinds.Epochs
)]
public sealed record WaveletFilter : DwtNode
{
    public override void Check(CheckContext context)
    {
        base.Check(context);
        if (Bands is null)
            context.Error(
                nameof(Bands),
                $"With all bands, the epochs would come out as they went in. List some of {Phrase.List(AllBands)}."
            );
    }

    public override Binding Bind(BindContext context)
    {
        var (epochs, wavelet) = (context.Input<EpochsInfo>(), context.WaveletFor(Wavelet, Levels));
        int[] removed = [.. Enumerable.Range(0, Levels + 1).Except(ChosenBands)];
        return Binding.Map(epochs, epochs, () =>
        {
            var transform = Start(wavelet, epochs);
            var buffer = new AlignedBuffer(transform.Size);
            return (from, to) =>
            {
                var coefficients = buffer.Span;
                transform.Decompose(from, coefficients);
                foreach (var band in removed)
                    transform.Band(coefficients, band).Clear();
                transform.Reconstruct(coefficients, to);
            };
        });
    }
}
