namespace SignalFlow.Dsp;

/// <summary>The power of each channel in a band: the integral of its Hann periodogram, so a sine of amplitude A gives A² / 2.</summary>
internal sealed class BandPowerMeter
{
    private readonly PowerSpectrum spectrum;
    private readonly int channels;
    private readonly int firstBin;
    private readonly double[] weights;
    private readonly double[] power;

    public BandPowerMeter(int length, int channels, double rate, double low, double high, VectorWidth width = VectorWidth.Best)
    {
        var taper = PowerSpectrum.Hann(length);
        var scale = 1 / (length * taper.Sum(weight => weight * weight));
        (firstBin, var count) = Bins(length, rate, low, high);
        this.channels = channels;
        spectrum = new PowerSpectrum(taper, channels, removeMean: true, width);
        power = new double[spectrum.Bins * channels];
        // Every bin but 0 Hz and Nyquist stands for its negative frequency too.
        weights = [.. Enumerable.Range(firstBin, count).Select(k => k == 0 || 2 * k == length ? scale : 2 * scale)];
    }

    /// <summary>The bins from <paramref name="low"/> to <paramref name="high"/>, both included.</summary>
    public static (int First, int Count) Bins(int length, double rate, double low, double high)
    {
        var first = (int)Math.Ceiling(low * length / rate - 1e-9);
        var last = (int)Math.Min(length / 2, Math.Floor(high * length / rate + 1e-9));
        return (first, Math.Max(0, last - first + 1));
    }

    public void Compute(ReadOnlySpan<double> epoch, Span<double> result)
    {
        spectrum.Compute(epoch, power);
        var band = new MatrixView(power.AsSpan(firstBin * channels), weights.Length, channels, channels);
        MatrixProduct.Multiply(new MatrixView(weights, 1, weights.Length, weights.Length), band, result, channels);
    }
}
