using System.Numerics.Tensors;

namespace SignalFlow.Dsp;

/// <summary>
/// Flattens an epoch's spectrum by keeping what an autoregressive model of it cannot predict. All channels share the
/// model, so that a spatial filter can still cancel what they have in common.
/// </summary>
internal sealed class Prewhitener(int order, int length, int channels)
{
    private readonly double[] centred = new double[length * channels];
    private readonly double[] lags = new double[order + 1];
    private readonly double[] coefficients = new double[order];

    /// <summary>The output lacks the first samples, one per order, which have too little past.</summary>
    public void Process(ReadOnlySpan<double> epoch, Span<double> output)
    {
        Detrender.Apply(epoch, centred, channels, linear: false);
        for (var lag = 0; lag <= order; lag++)
            lags[lag] = TensorPrimitives.Dot<double>(
                centred.AsSpan(lag * channels),
                centred.AsSpan(0, (length - lag) * channels)
            );
        Levinson.Solve(lags, coefficients);
        centred.AsSpan(order * channels, output.Length).CopyTo(output);
        for (var lag = 1; lag <= order; lag++)
            TensorPrimitives.MultiplyAdd(
                centred.AsSpan((order - lag) * channels, output.Length),
                -coefficients[lag - 1],
                output,
                output
            );
    }
}
