using System.Collections;
using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

[Node(
    "csp",
    "Common spatial patterns: learns the combinations of channels whose power differs most between classes, "
        + "and gives their log variances. "
        + "Band-pass the signal first. After a filterbank it is filter-bank CSP.",
    In = StreamKinds.Epochs,
    Out = StreamKinds.Features
)]
public sealed record Csp : LearningNode
{
    [Setting(
        "The filters per band, shared out among the classes; at most as many as there are channels. "
            + "Twice the number of classes is usual.",
        Min = 1,
        Max = 1024
    )]
    public int Components { get; init; } = 4;

    protected override Type ModelType => typeof(Learned);

    public override StreamInfo Describe(BindContext context) =>
        new FeaturesInfo(
            context
                .Bands()
                .SelectMany(band =>
                    Enumerable
                        .Range(1, CountFor(band))
                        .Select(k => new FeatureInfo($"csp{k} {band.Name}".TrimEnd()) { Group = band.Name ?? "csp" })
                )
        );

    protected override object FitModel(FitContext context, IList examples)
    {
        var classes = context.ByClass(examples);
        return new Learned([
            .. context
                .Bands()
                .Select(band =>
                {
                    var buffer = band.NewBuffer();
                    Matrix Mean(Epoch[] epochs) =>
                        1.0
                        / epochs.Length
                        / buffer.Rows
                        * Matrix.Sum(epochs.Select(epoch => band.Centred(epoch.Samples.Span, buffer).Gram()));
                    context.Cancellation.ThrowIfCancellationRequested();
                    return CommonSpatialPatterns.Fit([.. classes.Select(Mean)], CountFor(band)).Values;
                }),
        ]);
    }

    protected override Binding BindModel(BindContext context, object model)
    {
        var (epochs, bands) = (context.Input<EpochsInfo>(), context.Bands());
        Matrix[] filters =
        [
            .. bands.Zip(context.Counted(((Learned)model).Filters, bands.Length), (band, values) =>
                context.Stored(values, band.Size, CountFor(band))
            ),
        ];
        return Binding.Map(epochs, Describe(context), () =>
        {
            var (buffers, filtered) = (
                Array.ConvertAll(bands, band => band.NewBuffer()),
                new double[epochs.Length * filters.Max(each => each.Columns)]
            );
            return (samples, powers) =>
            {
                powers.Clear();
                for (int b = 0, first = 0; b < bands.Length; first += filters[b++].Columns)
                {
                    var count = filters[b].Columns;
                    MatrixProduct.Multiply(
                        bands[b].Centred(samples, buffers[b]).View,
                        filters[b].View,
                        filtered,
                        count
                    );
                    for (var at = 0; at < epochs.Length * count; at += count)
                    {
                        for (var k = 0; k < count; k++)
                            powers[first + k] += filtered[at + k] * filtered[at + k];
                    }
                }
                foreach (ref var power in powers)
                    power /= epochs.Length;
                Logarithm.OfPowers(powers);
            };
        });
    }

    private int CountFor(Band band) => Math.Min(Components, band.Size);

    /// <param name="Filters">Per band, a row for each channel and a column for each filter.</param>
    internal sealed record Learned(double[][] Filters);
}
