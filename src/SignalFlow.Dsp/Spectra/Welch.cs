using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>
/// The one-sided power spectral density of each channel, averaged over overlapping segments that each lose their mean,
/// as in SciPy's welch.
/// </summary>
internal sealed class Welch
{
    private readonly PowerSpectrum spectrum;
    private readonly int segment;
    private readonly int hop;
    private readonly int count;
    private readonly int channels;
    private readonly double scale;
    private readonly double[] power;

    /// <param name="taper">
    /// A weight per sample of a segment. A segment as long as the epoch gives the periodogram.
    /// </param>
    public Welch(int length, double[] taper, int hop, int channels, double rate, VectorWidth width = VectorWidth.Best)
    {
        (segment, this.hop, this.channels) = (taper.Length, hop, channels);
        count = (length - segment) / hop + 1;
        scale = 1 / (rate * count * taper.Sum(weight => weight * weight));
        spectrum = new PowerSpectrum(taper, channels, removeMean: true, width);
        power = new double[spectrum.Bins * channels];
    }

    /// <summary>The bins from <paramref name="low"/> to <paramref name="high"/>, for segments of this length.</summary>
    public static (int First, int Count) Bins(int length, double rate, double low, double high, bool includeHigh)
    {
        var first = (int)Math.Min(length, Math.Ceiling(low * length / rate - 1e-9));
        var last = (int)Math.Min(length / 2, Math.Floor(high * length / rate + (includeHigh ? 1e-9 : -1e-9)));
        return (first, Math.Max(0, last - first + 1));
    }

    /// <summary>
    /// Writes a row of channels per bin, from <paramref name="firstBin"/> on, for as many bins as there is room.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public void Compute(ReadOnlySpan<double> epoch, int firstBin, Span<double> density)
    {
        var band = power.AsSpan(firstBin * channels, density.Length);
        for (var s = 0; s < count; s++)
        {
            spectrum.Compute(epoch.Slice(s * hop * channels, segment * channels), power);
            if (s == 0)
                TensorPrimitives.Multiply(band, 2 * scale, density);
            else
                TensorPrimitives.MultiplyAdd(band, 2 * scale, density, density);
        }
        // Every bin but 0 Hz and Nyquist stands for its negative frequency too.
        if (firstBin == 0)
            TensorPrimitives.Multiply(density[..channels], 0.5, density[..channels]);
        if (2 * (firstBin + density.Length / channels - 1) == segment)
            TensorPrimitives.Multiply(density[^channels..], 0.5, density[^channels..]);
    }
}
