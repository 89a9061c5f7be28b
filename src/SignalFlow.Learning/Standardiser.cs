using System.Collections.Immutable;
using System.Numerics.Tensors;
using System.Text.Json.Serialization;
using SignalFlow.Dsp;

namespace SignalFlow.Learning;

/// <summary>
/// Brings each feature to mean 0 and standard deviation 1. A constant feature is only shifted. It is immutable.
/// </summary>
public sealed class Standardiser
{
    [JsonConstructor]
    internal Standardiser(ImmutableArray<double> means, ImmutableArray<double> scales)
    {
        Stored.Width(means, 1, nameof(means));
        Means = means;
        Scales = Stored.Positive(scales, means.Length, nameof(scales));
    }

    /// <summary>The values in each row.</summary>
    [JsonIgnore]
    public int FeatureCount => Means.Length;

    [JsonInclude]
    internal ImmutableArray<double> Means { get; }

    [JsonInclude]
    internal ImmutableArray<double> Scales { get; }

    /// <summary>Measures each feature's mean and population standard deviation.</summary>
    /// <param name="values">One row after another.</param>
    /// <param name="featureCount">The values in each row.</param>
    /// <exception cref="ArgumentException">The values are not whole rows.</exception>
    /// <exception cref="LearningException">There are no values, or one is not finite or is beyond ±1e100.</exception>
    public static Standardiser Fit(ReadOnlySpan<double> values, int featureCount)
    {
        Dataset.CheckValues(values, featureCount);
        var (means, variances) = Moments.Of(values, featureCount);
        return new([.. means], [.. variances.Select(variance => variance > 0 ? Math.Sqrt(variance) : 1)]);
    }

    /// <summary>Measures each feature's mean and population standard deviation.</summary>
    /// <param name="data">The training rows. Their labels play no part.</param>
    public static Standardiser Fit(Dataset data)
    {
        ArgumentNullException.ThrowIfNull(data);
        return Fit(data.Values, data.FeatureCount);
    }

    /// <summary>Standardises one row, without allocating.</summary>
    /// <param name="features"><see cref="FeatureCount"/> values.</param>
    /// <param name="result">As long as the features. It may be the same memory.</param>
    /// <exception cref="ArgumentException">A length is wrong, or the spans overlap in part.</exception>
    public void Apply(ReadOnlySpan<double> features, Span<double> result)
    {
        ArgumentChecks.Length(features, FeatureCount);
        ArgumentChecks.Length(result, FeatureCount);
        ArgumentChecks.SameOrApart(features, result);
        TensorPrimitives.Subtract(features, Means.AsSpan(), result);
        TensorPrimitives.Divide(result, Scales.AsSpan(), result);
    }

    /// <summary>Gives the rows standardised, with the same labels.</summary>
    /// <param name="data">Rows of <see cref="FeatureCount"/> values.</param>
    /// <exception cref="ArgumentException">The rows have another number of features.</exception>
    public Dataset Apply(Dataset data)
    {
        ArgumentNullException.ThrowIfNull(data);
        if (data.FeatureCount != FeatureCount)
            throw new ArgumentException(
                $"It must have {FeatureCount} features, and has {data.FeatureCount}.",
                nameof(data)
            );
        var values = new double[data.Values.Length];
        for (var row = 0; row < data.RowCount; row++)
            Apply(data.Row(row), values.AsSpan(row * FeatureCount, FeatureCount));
        return new(values, FeatureCount, data.Labels);
    }
}
