using System.Numerics.Tensors;

namespace SignalFlow.Dsp;

/// <summary>
/// Estimates a in x[t] = a[0] x[t - 1] + a[1] x[t - 2] + … + noise. No mean is removed, and terms that the series
/// cannot settle are 0.
/// </summary>
internal sealed class Autoregression(int length, int order)
{
    private readonly double[] forward = new double[length];
    private readonly double[] backward = new double[length];
    private LeastSquares? regression;

    /// <summary>Minimises the error of predicting each sample that has a whole past: the covariance method.</summary>
    public void ByLeastSquares(ReadOnlySpan<double> series, Span<double> coefficients)
    {
        regression ??= new(length - order, order);
        for (var lag = 1; lag <= order; lag++)
            series[(order - lag)..^lag].CopyTo(regression.Column(lag - 1));
        series[order..].CopyTo(regression.Target);
        regression.Solve(coefficients);
    }

    public void ByBurg(ReadOnlySpan<double> series, Span<double> coefficients)
    {
        series.CopyTo(forward);
        series.CopyTo(backward);
        for (var known = 0; known < order; known++)
        {
            Span<double> ahead = forward.AsSpan(known + 1),
                behind = backward.AsSpan(0, length - known - 1);
            var energy = TensorPrimitives.SumOfSquares<double>(ahead) + TensorPrimitives.SumOfSquares<double>(behind);
            var reflection = energy > 0 ? 2 * TensorPrimitives.Dot<double>(ahead, behind) / energy : 0;
            for (var t = 0; t < ahead.Length; t++)
                (ahead[t], behind[t]) = (ahead[t] - reflection * behind[t], behind[t] - reflection * ahead[t]);
            Levinson.Extend(coefficients, known, reflection);
        }
    }

    /// <summary>Solves the equations of the biased autocorrelation, by Levinson's recursion.</summary>
    public void ByYuleWalker(ReadOnlySpan<double> series, Span<double> coefficients)
    {
        var correlation = forward;
        for (var lag = 0; lag <= order; lag++)
            correlation[lag] = TensorPrimitives.Dot(series[lag..], series[..^lag]);
        Levinson.Solve(correlation, coefficients[..order]);
    }
}
