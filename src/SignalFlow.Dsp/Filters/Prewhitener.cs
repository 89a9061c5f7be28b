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
    private readonly double[] taps = new double[order + 1];
    private readonly double[] earlier = new double[order + 1];

    /// <summary>The output lacks the first samples, one per order, which have too little past.</summary>
    public void Process(ReadOnlySpan<double> epoch, Span<double> output)
    {
        Detrender.Apply(epoch, centred, channels, linear: false);
        for (var lag = 0; lag <= order; lag++)
            lags[lag] = TensorPrimitives.Dot<double>(
                centred.AsSpan(lag * channels),
                centred.AsSpan(0, (length - lag) * channels)
            );
        SolveYuleWalker();
        output.Clear();
        for (var lag = 0; lag <= order; lag++)
            TensorPrimitives.MultiplyAdd(
                centred.AsSpan((order - lag) * channels, output.Length),
                taps[lag],
                output,
                output
            );
    }

    // The recursion of Levinson and Durbin. It stops once nothing is left to predict.
    private void SolveYuleWalker()
    {
        Array.Clear(taps);
        taps[0] = 1;
        var error = lags[0];
        for (var m = 1; m <= order && error > 1e-14 * lags[0]; m++)
        {
            var reflection = 0.0;
            for (var k = 0; k < m; k++)
                reflection -= taps[k] * lags[m - k] / error;
            taps.CopyTo(earlier, 0);
            for (var k = 1; k <= m; k++)
                taps[k] += reflection * earlier[m - k];
            error *= 1 - reflection * reflection;
        }
    }
}
