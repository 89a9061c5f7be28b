using SignalFlow;
using SignalFlow.Learning;
using SignalFlow.Nodes;

namespace MyNodes;

[Node(
    "nearestmean",
    "Chooses the class whose mean is nearest.",
    In = StreamKinds.Features,
    Out = StreamKinds.Decisions
)]
public sealed record NearestMean : ClassifierNode<double[][]>
{
    [Setting("The exponent of the distance: 2 is Euclid's.", Min = 0.1, Max = 10)]
    public double Power { get; init; } = 2;

    public override double[][] Fit(Dataset data, CancellationToken cancellation)
    {
        return [.. data.Classes.Select(MeanOf)];

        double[] MeanOf(int label)
        {
            var rows = Enumerable.Range(0, data.RowCount).Where(row => data.Labels[row] == label).ToList();
            return [.. Enumerable.Range(0, data.FeatureCount).Select(f => rows.Average(row => data.Row(row)[f]))];
        }
    }

    public override void Score(double[][] model, ReadOnlySpan<double> features, Span<double> scores)
    {
        for (var c = 0; c < model.Length; c++)
        {
            var distance = 0.0;
            for (var f = 0; f < features.Length; f++)
                distance += Math.Pow(Math.Abs(features[f] - model[c][f]), Power);
            scores[c] = 1 / (1 + distance);
        }
    }
}
