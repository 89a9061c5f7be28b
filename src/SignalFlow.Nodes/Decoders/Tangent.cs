using System.Collections;
using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

[Node(
    "tangent",
    "Covariance features: each band's covariance in the Riemannian tangent "
        + "space at the mean of the training epochs, a value per pair of channels. "
        + "Follow it with logistic or lda.",
    In = StreamKinds.Epochs,
    Out = StreamKinds.Features
)]
public sealed record Tangent : LearningNode
{
    [Setting(Decoding.ShrinkageHelp, Min = 0, Max = 1)]
    public double Shrinkage { get; init; } = 0.01;

    public override bool NeedsLabels => false;

    protected override Type ModelType => typeof(Learned);

    public override StreamInfo Describe(BindContext context) =>
        new FeaturesInfo(
            context
                .Bands()
                .SelectMany(band =>
                    band.Channels.SelectMany(
                        (first, i) =>
                            band
                                .Channels.Skip(i)
                                .Select(second => new FeatureInfo($"{first.Name} x {second.Name}")
                                {
                                    Channel = first == second ? first.Name : null,
                                    Group = band.Name ?? "tangent",
                                })
                    )
                )
        );

    protected override object FitModel(FitContext context, IList examples) =>
        new Learned([
            .. context
                .Bands()
                .Select(band =>
                    TangentSpace.Mean(band.Covariances(examples.Cast<Epoch>(), Shrinkage), context.Cancellation).Values
                ),
        ]);

    protected override Binding BindModel(BindContext context, object model)
    {
        var bands = context.Bands();
        Matrix[] means =
        [
            .. bands.Zip(context.Counted(((Learned)model).Means, bands.Length), (band, values) =>
                context.Stored(values, band.Size, band.Size)
            ),
        ];
        return Binding.Map(context.Inputs[0], Describe(context), () =>
        {
            var parts = bands
                .Zip(means, (band, mean) =>
                    (
                        Band: band,
                        Buffer: band.NewBuffer(),
                        Covariance: new double[mean.Values.Length],
                        Space: new TangentSpace(mean)
                    )
                )
                .ToArray();
            return (samples, values) =>
            {
                foreach (var (band, buffer, covariance, space) in parts)
                {
                    Covariance.Shrunk(band.Centred(samples, buffer).View, Shrinkage, covariance);
                    space.Project(covariance, values);
                    values = values[(band.Size * (band.Size + 1) / 2)..];
                }
            };
        });
    }

    /// <param name="Means">A covariance per band.</param>
    internal sealed record Learned(double[][] Means);
}
