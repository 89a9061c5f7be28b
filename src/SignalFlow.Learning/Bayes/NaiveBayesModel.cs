using System.Collections.Immutable;
using System.Numerics.Tensors;
using SignalFlow.Dsp;

namespace SignalFlow.Learning;

/// <summary>Independent Gaussian features in each class. The scores are posterior probabilities.</summary>
internal sealed class NaiveBayesModel : Classifier
{
    private readonly double[] inverseDeviations;
    private readonly double[] logPeaks;

    public NaiveBayesModel(
        ImmutableArray<int> classes,
        ImmutableArray<double> priors,
        ImmutableArray<double> means,
        ImmutableArray<double> variances
    )
        : base(classes, Stored.Width(means, Stored.Length(classes), nameof(means)))
    {
        Priors = Stored.Positive(priors, classes.Length, nameof(priors));
        Means = means;
        Variances = Stored.Finite(variances, means.Length, nameof(variances));
        Stored.Require(variances.All(variance => variance >= 0), "a variance is negative");
        inverseDeviations = [.. variances.Select(variance => variance > 0 ? 1 / Math.Sqrt(variance) : 0)];
        logPeaks =
        [
            .. inverseDeviations
                .Chunk(FeatureCount)
                .Zip(priors, (row, prior) => Math.Log(prior) + row.Where(x => x > 0).Sum(Math.Log)),
        ];
    }

    public ImmutableArray<int> Classes => KnownClasses;

    public ImmutableArray<double> Priors { get; }

    /// <summary>A row for each class.</summary>
    public ImmutableArray<double> Means { get; }

    /// <summary>A row for each class. 0 marks a feature that was constant in training and is ignored.</summary>
    public ImmutableArray<double> Variances { get; }

    internal override void Score(ReadOnlySpan<double> features, Span<double> scores)
    {
        using var scratch = new Scratch<double>(FeatureCount);
        var deviations = scratch.Span;
        for (var i = 0; i < scores.Length; i++)
        {
            TensorPrimitives.Subtract(features, Means.AsSpan(i * FeatureCount, FeatureCount), deviations);
            TensorPrimitives.Multiply(deviations, inverseDeviations.Row(i, FeatureCount), deviations);
            scores[i] = logPeaks[i] - Matrices.Dot(deviations, deviations) / 2;
        }
        LogOdds.Softmax(scores);
    }
}
