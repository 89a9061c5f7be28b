using System.Numerics.Tensors;

namespace SignalFlow.Learning;

/// <summary>
/// The mean and population variance of each feature. The variance is exactly 0 where a feature varies by rounding
/// alone.
/// </summary>
internal sealed record Moments(double[] Means, double[] Variances)
{
    private const double Rounding = 1e-15;

    /// <param name="shares">Row weights that sum to 1; equal if empty.</param>
    public static Moments Of(ReadOnlySpan<double> values, int width, ReadOnlySpan<double> shares = default)
    {
        var rows = values.Length / width;
        var (means, variances, offset) = (new double[width], new double[width], new double[width]);

        // Measuring from the first row keeps a constant exact and a large offset harmless.
        for (var row = 0; row < rows; row++)
        {
            TensorPrimitives.Subtract(values.Slice(row * width, width), values[..width], offset);
            Matrices.AddScaled(means, shares.IsEmpty ? 1.0 / rows : shares[row], offset);
        }
        TensorPrimitives.Add(means, values[..width], means);
        for (var row = 0; row < rows; row++)
        {
            TensorPrimitives.Subtract(values.Slice(row * width, width), means, offset);
            TensorPrimitives.Multiply<double>(offset, offset, offset);
            Matrices.AddScaled(variances, shares.IsEmpty ? 1.0 / rows : shares[row], offset);
        }
        for (var j = 0; j < width; j++)
        {
            if (!double.IsNormal(variances[j]) || Math.Sqrt(variances[j]) <= Rounding * Math.Abs(means[j]))
                variances[j] = 0;
        }
        return new(means, variances);
    }

    public static Moments Of(Dataset data) => Of(data.Values, data.FeatureCount);

    /// <summary>
    /// A warning if <paramref name="gain"/> times the total variance is too small for a fit to tell rows apart.
    /// </summary>
    public string? WarnIfFaint(double gain, string otherCure) =>
        gain * Variances.Sum() < 1e-2
            ? $"The features vary too little to move this classifier. Standardise them first, or {otherCure}."
            : null;
}
