namespace SignalFlow.Dsp;

/// <summary>
/// The power of each channel in a band, edges included: the integral of its Hann periodogram, so a sine of amplitude A
/// gives A² / 2.
/// </summary>
internal sealed class BandPowerMeter
{
    private readonly Welch periodogram;
    private readonly int firstBin;
    private readonly double[] widths;
    private readonly double[] density;

    public BandPowerMeter(
        int length,
        int channels,
        double rate,
        double low,
        double high,
        VectorWidth width = VectorWidth.Best
    )
    {
        (firstBin, var count) = Welch.Bins(length, rate, low, high, includeHigh: true);
        periodogram = new Welch(length, PowerSpectrum.Hann(length), length, channels, rate, width);
        density = new double[count * channels];
        widths = [.. Enumerable.Repeat(rate / length, count)];
    }

    public void Compute(ReadOnlySpan<double> epoch, Span<double> power)
    {
        periodogram.Compute(epoch, firstBin, density);
        var (bins, channels) = (widths.Length, power.Length);
        MatrixProduct.Multiply(
            new MatrixView(widths, 1, bins, bins),
            new MatrixView(density, bins, channels, channels),
            power,
            channels
        );
    }
}
