using System.Collections.Immutable;
using SignalFlow.Dsp;

namespace SignalFlow.Learning;

/// <summary>
/// What LDA and logistic regression both learn: probabilities that are the softmax of a linear function for each class.
/// </summary>
internal sealed class LinearModel : Classifier
{
    public LinearModel(ImmutableArray<int> classes, ImmutableArray<double> weights, ImmutableArray<double> biases)
        : base(classes, Stored.Width(weights, Stored.Length(classes), nameof(weights)))
    {
        Weights = weights;
        Biases = Stored.Finite(biases, classes.Length, nameof(biases));
    }

    public ImmutableArray<int> Classes => KnownClasses;

    /// <summary>A row for each class.</summary>
    public ImmutableArray<double> Weights { get; }

    public ImmutableArray<double> Biases { get; }

    internal override void Score(ReadOnlySpan<double> features, Span<double> scores)
    {
        for (var i = 0; i < scores.Length; i++)
            scores[i] = Matrices.Dot(Weights.AsSpan(i * FeatureCount, FeatureCount), features) + Biases[i];
        LogOdds.Softmax(scores);
    }
}
