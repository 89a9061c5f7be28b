using System.Numerics.Tensors;
using SignalFlow.Dsp;

namespace SignalFlow.Learning;

/// <summary>The shrinkage of Ledoit and Wolf (2004), worked out on standardised features.</summary>
internal static class LedoitWolf
{
    /// <summary>How far to shrink the covariance of centred rows, and the diagonal to shrink it towards.</summary>
    /// <param name="shares">Row weights that sum to 1.</param>
    /// <param name="standIns">Variances that give a unit to features that are constant in these rows.</param>
    public static (double Amount, double[] Target) Estimate(
        double[] centred,
        double[] shares,
        double[] variances,
        double[] standIns,
        CancellationToken cancellation
    )
    {
        var width = variances.Length;
        var units = Array.ConvertAll(variances, variance => variance > 0 ? 1 / Math.Sqrt(variance) : 0);
        var scaled = new double[centred.Length];
        var fourthMoment = 0.0;
        for (var i = 0; i < shares.Length; i++)
        {
            var row = scaled.Row(i, width);
            TensorPrimitives.Multiply(centred.Row(i, width), units, row);
            var squaredLength = Matrices.Dot(row, row);
            fourthMoment += shares[i] * squaredLength * squaredLength;
            Matrices.Scale(row, Math.Sqrt(shares[i]));
        }

        var squaredNorm = Ridge.SmallerGram(new Matrix(shares.Length, width, scaled), cancellation).Energy;
        double trace = variances.Count(variance => variance > 0);
        var level = trace / width;
        var distance = squaredNorm - level * trace;
        var noise = (fourthMoment - squaredNorm) * Matrices.Dot(shares, shares);
        var amount = distance > 0 ? Math.Clamp(noise / distance, 0, 1) : 0;
        return (amount, [.. variances.Zip(standIns, (own, standIn) => level * (own > 0 ? own : standIn))]);
    }
}
