using System.Numerics.Tensors;
using SignalFlow.Dsp;

namespace SignalFlow.Evaluation;

/// <summary>
/// Puts beside the channels a sharpened copy of each, without what it shares with the others (symmetric whitening).
/// Noise from the reference and from far away often hides a response that is local. It knows nothing of markers.
/// </summary>
internal sealed class SharpenedView
{
    /// <summary>The cost grows with the cube of the channels, so a denser cap goes without.</summary>
    private const int MostChannels = 64;

    /// <summary>Keeps a flat or duplicate channel from being raised without end.</summary>
    private const double Regularisation = 0.01;

    private const int LongestWait = 256;

    private readonly int channels;
    private readonly double[] slopes;
    private readonly double[] product;
    private readonly double[] covariance;
    private double[] whitening;
    private long seconds;

    public SharpenedView(int channels, int samplesPerSecond)
    {
        this.channels = channels;
        Width = channels is > 1 and <= MostChannels ? 2 * channels : channels;
        slopes = new double[samplesPerSecond * channels];
        product = new double[Width > channels ? channels * channels : 0];
        covariance = new double[product.Length];
        whitening = new double[product.Length];
    }

    /// <summary>The columns of a row: the channels, and then their copies if there are any.</summary>
    public int Width { get; }

    /// <summary>The columns of some channels.</summary>
    public int[] Columns(int[] chosen) => Width == channels ? chosen : [.. chosen, .. chosen.Select(c => c + channels)];

    /// <summary>Is called after each new sample.</summary>
    public void Update(RowRing samples)
    {
        var length = slopes.Length / channels;
        if (Width == channels || samples.Count % length != 0)
            return;
        // Differences weigh the rhythms more than the drift.
        for (var t = 1; t < length; t++)
            TensorPrimitives.Subtract(
                samples[samples.Count - t],
                samples[samples.Count - t - 1],
                slopes.AsSpan(t * channels)
            );
        var view = new MatrixView(slopes, length, channels, channels);
        MatrixProduct.Multiply(view.Transposed, view, product, channels);
        TensorPrimitives.Add(covariance, product, covariance);
        if (long.IsPow2(++seconds) || seconds % LongestWait == 0)
            Learn();
    }

    /// <summary>Fills the second half of each row from the first.</summary>
    public void Complete(Span<double> rows)
    {
        if (Width > channels)
            MatrixProduct.Multiply(
                new MatrixView(rows, rows.Length / Width, channels, Width),
                new MatrixView(whitening, channels, channels, channels),
                rows[channels..],
                Width
            );
    }

    private void Learn()
    {
        var mean = Matrix.Of(channels, channels, (a, b) => covariance[a * channels + b] / seconds);
        double[] powers = [.. Enumerable.Range(0, channels).Select(c => mean[c, c]).Where(power => power > 0).Order()];
        if (powers.Length > 0)
            whitening = mean.Apply(value =>
                1 / Math.Sqrt(Math.Abs(value) + Regularisation * powers[powers.Length / 2] / channels)
            ).Values;
    }
}
