using System.Collections;
using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

[Node(
    "mdm",
    "Riemannian minimum distance to mean: chooses the class whose mean covariance is nearest the epoch's. "
        + "The scores are the softmax of minus the squared distances, summed over the bands.",
    In = StreamKinds.Epochs,
    Out = StreamKinds.Decisions
)]
public sealed record Mdm : LearningNode
{
    [Setting(Decoding.ShrinkageHelp, Min = 0, Max = 1)]
    public double Shrinkage { get; init; } = 0.01;

    protected override Type ModelType => typeof(Learned);

    public override StreamInfo Describe(BindContext context)
    {
        context.Bands();
        return new DecisionsInfo([]);
    }

    protected override object FitModel(FitContext context, IList examples)
    {
        var classes = context.ByClass(examples);
        return new Learned(
            [.. context.Classes],
            [
                .. context
                    .Bands()
                    .Select(band =>
                        Array.ConvertAll(classes, epochs =>
                            TangentSpace.Mean(band.Covariances(epochs, Shrinkage), context.Cancellation).Values
                        )
                    ),
            ]
        );
    }

    protected override Binding BindModel(BindContext context, object model)
    {
        var (bands, learned) = (context.Bands(), (Learned)model);
        var classes = context.Counted(learned.Classes, learned.Classes.Length);
        Matrix[][] means =
        [
            .. bands.Zip(context.Counted(learned.Means, bands.Length), (band, each) =>
                Array.ConvertAll(context.Counted(each, classes.Length), values =>
                    context.Stored(values, band.Size, band.Size)
                )
            ),
        ];
        return Binding.Map(context.Inputs[0], new DecisionsInfo(classes), () =>
        {
            var parts = bands
                .Zip(means, (band, each) =>
                    (
                        Band: band,
                        Buffer: band.NewBuffer(),
                        Covariance: new double[band.Size * band.Size],
                        Spaces: Array.ConvertAll(each, mean => new TangentSpace(mean))
                    )
                )
                .ToArray();
            return (samples, scores) =>
            {
                scores.Clear();
                foreach (var (band, buffer, covariance, spaces) in parts)
                {
                    Covariance.Shrunk(band.Centred(samples, buffer).View, Shrinkage, covariance);
                    for (var c = 0; c < spaces.Length; c++)
                        scores[c] -= spaces[c].SquaredDistance(covariance);
                }
                LogOdds.Softmax(scores);
            };
        });
    }

    /// <param name="Means">Per band, a covariance for each class.</param>
    internal sealed record Learned(string[] Classes, double[][][] Means);
}
