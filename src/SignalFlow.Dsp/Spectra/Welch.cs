using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>
/// The one-sided power spectral density of each channel, averaged over overlapping segments that each lose their mean,
/// as in SciPy's <c>welch</c>. An instance serves one thread at a time.
/// </summary>
public sealed class Welch
{
    private readonly PowerSpectrum spectrum;
    private readonly int length;
    private readonly int hop;
    private readonly int count;
    private readonly int channels;

    /// <summary>Makes an estimator with Hann-tapered segments. Samples after the last whole one are not used.</summary>
    /// <param name="length">The samples in each epoch.</param>
    /// <param name="channels">The values in each sample.</param>
    /// <param name="rate">Samples per second.</param>
    /// <param name="segment">The samples in each segment, from 2 to the epoch's length.</param>
    /// <param name="overlap">The samples that neighbouring segments share. SciPy's default is half a segment.</param>
    /// <exception cref="ArgumentException">A size or the rate is out of range.</exception>
    public Welch(int length, int channels, double rate, int segment, int overlap)
        : this(length, CheckedHann(length, channels, rate, segment, overlap), segment - overlap, channels, rate) { }

    /// <param name="taper">
    /// A weight per sample of a segment. A segment as long as the epoch gives the periodogram.
    /// </param>
    internal Welch(int length, double[] taper, int hop, int channels, double rate, VectorWidth width = VectorWidth.Best)
    {
        this.length = length;
        this.hop = hop;
        this.channels = channels;
        SegmentLength = taper.Length;
        BinWidth = rate / SegmentLength;
        count = (length - SegmentLength) / hop + 1;
        Scale = 1 / (rate * count * taper.Sum(weight => weight * weight));
        spectrum = new PowerSpectrum(taper, channels, removeMean: true, width);
    }

    /// <summary>The number of frequencies, from 0 Hz up to half the rate.</summary>
    public int BinCount => spectrum.Bins;

    /// <summary>The step from one frequency to the next, in Hz.</summary>
    public double BinWidth { get; }

    internal int SegmentLength { get; }

    /// <summary>From a segment's squared magnitude to its share of the two-sided density.</summary>
    internal double Scale { get; }

    internal (int Length, int Channels, int Hop, int Segments) Layout => (length, channels, hop, count);

    /// <summary>Makes an estimator with one untapered segment, as SciPy's <c>periodogram</c>.</summary>
    /// <param name="length">The samples in each epoch; at least 2.</param>
    /// <param name="channels">The values in each sample.</param>
    /// <param name="rate">Samples per second.</param>
    /// <exception cref="ArgumentException">A size or the rate is out of range.</exception>
    public static Welch Periodogram(int length, int channels, double rate)
    {
        CheckEpoch(length, channels, rate);
        return new Welch(length, [.. Enumerable.Repeat(1.0, length)], length, channels, rate);
    }

    /// <summary>Estimates one epoch's density, in its unit squared per Hz, without allocating.</summary>
    /// <param name="epoch">One sample after another, each with a value per channel.</param>
    /// <param name="density">Gets <see cref="BinCount"/> rows, each with a value per channel.</param>
    /// <exception cref="ArgumentException">A length is wrong, or the spans overlap.</exception>
    public void Compute(ReadOnlySpan<double> epoch, Span<double> density)
    {
        ArgumentChecks.Length(epoch, length * channels);
        ArgumentChecks.Length(density, BinCount * channels);
        ArgumentChecks.Apart(epoch, density);
        Compute(epoch, 0, density);
    }

    /// <summary>The bins from <paramref name="low"/> to <paramref name="high"/>, for segments of this length.</summary>
    internal static (int First, int Count) Bins(int length, double rate, double low, double high, bool includeHigh)
    {
        var first = (int)Math.Min(length, Math.Ceiling(low * length / rate - 1e-9));
        var last = (int)Math.Min(length / 2, Math.Floor(high * length / rate + (includeHigh ? 1e-9 : -1e-9)));
        return (first, Math.Max(0, last - first + 1));
    }

    /// <summary>
    /// Writes a row of channels per bin, from <paramref name="firstBin"/> on, for as many bins as there is room.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    internal void Compute(ReadOnlySpan<double> epoch, int firstBin, Span<double> density)
    {
        for (var s = 0; s < count; s++)
            ComputeSegment(epoch, s, firstBin, add: s > 0, density);
        Finish(firstBin, density);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ReadOnlySpan<double> Segment(ReadOnlySpan<double> epoch, int index) =>
        epoch.Slice(index * hop * channels, SegmentLength * channels);

    /// <summary>Writes or adds one segment's share of the density. <see cref="Finish"/> follows the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void ComputeSegment(ReadOnlySpan<double> epoch, int index, int firstBin, bool add, Span<double> density) =>
        spectrum.Compute(Segment(epoch, index), firstBin, 2 * Scale, add, density);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Finish(int firstBin, Span<double> density)
    {
        // Every bin but 0 Hz and Nyquist stands for its negative frequency too.
        if (firstBin == 0)
            Halve(density[..channels]);
        if (2 * (firstBin + density.Length / channels - 1) == SegmentLength)
            Halve(density[^channels..]);
    }

    [MethodImpl(Simd.Hot)]
    private static void Halve(Span<double> values)
    {
        foreach (ref var value in values)
            value *= 0.5;
    }

    internal static void CheckEpoch(int length, int channels, double rate)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(length, 2);
        ArgumentChecks.Shape(length, channels);
        ArgumentChecks.Positive(rate);
    }

    private static double[] CheckedHann(int length, int channels, double rate, int segment, int overlap)
    {
        CheckEpoch(length, channels, rate);
        ArgumentChecks.InRange(segment, 2, length);
        ArgumentChecks.InRange(overlap, 0, segment - 1);
        return PowerSpectrum.Hann(segment);
    }
}
