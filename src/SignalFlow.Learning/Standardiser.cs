using System.Collections.Immutable;
using System.Numerics.Tensors;

namespace SignalFlow.Learning;

/// <summary>Brings each feature to mean 0 and standard deviation 1. A constant feature is only shifted.</summary>
internal sealed class Standardiser
{
    public Standardiser(ImmutableArray<double> means, ImmutableArray<double> scales)
    {
        Stored.Width(means, 1, nameof(means));
        Means = means;
        Scales = Stored.Positive(scales, means.Length, nameof(scales));
    }

    public ImmutableArray<double> Means { get; }

    public ImmutableArray<double> Scales { get; }

    internal int FeatureCount => Means.Length;

    /// <summary>Learns from <paramref name="values"/>, which holds one row after another.</summary>
    public static Standardiser Fit(ReadOnlySpan<double> values, int featureCount)
    {
        Dataset.CheckValues(values, featureCount);
        var (means, variances) = Moments.Of(values, featureCount);
        return new([.. means], [.. variances.Select(variance => variance > 0 ? Math.Sqrt(variance) : 1)]);
    }

    /// <summary>Standardises one row. The result may be the same memory.</summary>
    public void Apply(ReadOnlySpan<double> features, Span<double> result)
    {
        TensorPrimitives.Subtract(features, Means.AsSpan(), result);
        TensorPrimitives.Divide(result[..FeatureCount], Scales.AsSpan(), result);
    }

    public Dataset Apply(Dataset data)
    {
        var values = new double[data.Values.Length];
        for (var row = 0; row < data.RowCount; row++)
            Apply(data.Row(row), values.AsSpan(row * FeatureCount, FeatureCount));
        return new(values, FeatureCount, data.Labels);
    }
}
