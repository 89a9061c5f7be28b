namespace SignalFlow.Dsp;

/// <summary>
/// The periodogram of each channel, without its mean, at frequencies that need not be bins of an FFT. Values are
/// one-sided and per hertz.
/// </summary>
internal sealed class TonePower
{
    private readonly int length;
    private readonly int channels;
    private readonly double scale;
    private readonly double[] waves;
    private readonly double[] centred;
    private readonly double[] parts;

    public TonePower(IReadOnlyList<double> frequencies, int length, int channels, double rate)
    {
        (this.length, this.channels, scale) = (length, channels, 2 / (rate * length));
        (waves, centred, parts) = (
            new double[2 * frequencies.Count * length],
            new double[length * channels],
            new double[2 * frequencies.Count * channels]
        );
        for (var f = 0; f < frequencies.Count; f++)
        {
            for (var t = 0; t < length; t++)
                (waves[f * length + t], waves[(frequencies.Count + f) * length + t]) = double.SinCosPi(
                    2 * frequencies[f] * t / rate
                );
        }
    }

    /// <summary>A row of channels per frequency, valid until the next call.</summary>
    public ReadOnlySpan<double> Compute(ReadOnlySpan<double> epoch)
    {
        Detrender.Apply(epoch, centred, channels, linear: false);
        MatrixProduct.Multiply(
            new MatrixView(waves, waves.Length / length, length, length),
            new MatrixView(centred, length, channels, channels),
            parts,
            channels
        );
        var count = parts.Length / 2;
        for (var i = 0; i < count; i++)
            parts[i] = scale * (parts[i] * parts[i] + parts[count + i] * parts[count + i]);
        return parts.AsSpan(0, count);
    }
}
