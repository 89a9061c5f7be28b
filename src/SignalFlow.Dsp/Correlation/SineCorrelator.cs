namespace SignalFlow.Dsp;

/// <summary>
/// The largest canonical correlation between an epoch and the sines and cosines of each frequency and its harmonics
/// (Lin, Zhang, Wu and Gao 2006). Flat or repeated channels do no harm. An instance serves one thread at a time.
/// </summary>
public sealed unsafe class SineCorrelator
{
    private const int MostHarmonics = 20;

    /// <summary>A channel that varies this much less than the liveliest holds only rounding error.</summary>
    private const double FlatRatio = 1e-12;

    /// <summary>Below this sum of squares, those of quieter channels could underflow unless they are scaled.</summary>
    private const double LeastEnergy = 1e-200;

    private readonly SineReferences references;
    private readonly int channels;
    private readonly VectorWidth width;
    private readonly int stride;
    private readonly FoldedProducts folded;
    private readonly Cholesky cholesky;
    private readonly AlignedBuffer whitened;
    private readonly AlignedBuffer work;
    private readonly double[] squares;

    /// <summary>Makes a correlator for epochs of one shape.</summary>
    /// <param name="frequencies">In Hz. Every harmonic must be below half the rate.</param>
    /// <param name="harmonics">How many multiples of each frequency to use, counting itself; from 1 to 20.</param>
    /// <param name="length">The samples in each epoch; more than channels + 2 × harmonics.</param>
    /// <param name="channels">The values in each sample.</param>
    /// <param name="rate">Samples per second.</param>
    /// <exception cref="ArgumentException">An argument is out of range.</exception>
    public SineCorrelator(ReadOnlySpan<double> frequencies, int harmonics, int length, int channels, double rate)
        : this(CheckedReferences(frequencies, harmonics, length, channels, rate), channels) { }

    internal SineCorrelator(SineReferences references, int channels, VectorWidth width = VectorWidth.Best)
    {
        this.references = references;
        this.channels = channels;
        this.width = width;
        stride = CacheLayout.Stride(channels);
        folded = new(references, channels, width);
        cholesky = new(channels, Whitener.Tolerance);
        whitened = new(channels * 2 * references.Columns);
        work = new(LargestSingularValue.WorkLength(Math.Min(channels, 2 * references.Harmonics)));
        squares = new double[references.Stride];
    }

    /// <summary>Correlates one epoch with every frequency, without allocating.</summary>
    /// <param name="epoch">One sample after another, each with a finite value per channel.</param>
    /// <param name="correlations">Gets a value from 0 to 1 per frequency.</param>
    /// <exception cref="ArgumentException">A length is wrong.</exception>
    public void Compute(ReadOnlySpan<double> epoch, Span<double> correlations)
    {
        ArgumentChecks.Length(epoch, references.Length * channels);
        Compute(new MatrixView(epoch, references.Length, channels, channels), correlations);
    }

    /// <summary>Correlates an epoch that may be some of the channels of a wider one.</summary>
    internal void Compute(MatrixView epoch, Span<double> correlations)
    {
        ArgumentChecks.Length(correlations, references.Frequencies);
        ChannelSpread.Measure(epoch, folded.Means, folded.Scales, width);
        var largest = folded.Scales[Highest.IndexIn(folded.Scales)];
        foreach (ref var scale in folded.Scales)
            scale = scale > FlatRatio * largest && double.IsNormal(scale) ? 1 / scale : 0;
        folded.Compute(epoch, needsGram: true);
        Correlate(correlations);
    }

    /// <summary>Correlates one of a run of overlapping windows, which share the work on their Gram matrices.</summary>
    /// <param name="place">As <see cref="SlidingGram.Compute"/> takes it.</param>
    internal void Compute(MatrixView epoch, SlidingGram shared, long place, Span<double> correlations)
    {
        ArgumentChecks.Length(correlations, references.Frequencies);
        var energies = folded.Gram;
        shared.Compute(epoch, place, energies, folded.Means);
        var largest = 0.0;
        for (var c = 0; c < channels; c++)
            largest = Math.Max(largest, energies[c * stride + c]);
        if (largest < LeastEnergy)
        {
            Compute(epoch, correlations);
            return;
        }
        for (var c = 0; c < channels; c++)
        {
            // The factorisation leaves out a channel without energy.
            if (energies[c * stride + c] <= FlatRatio * FlatRatio * largest)
                energies[c * stride + c] = 0;
        }
        // These sums of squares were not doubled by folding, as the references expect.
        folded.Scales.Fill(Math.Sqrt(0.5));
        folded.Compute(epoch, needsGram: false);
        Correlate(correlations);
    }

    private void Correlate(Span<double> correlations)
    {
        MatrixProduct.MirrorLower(folded.Gram, channels, stride);
        cholesky.Factor(folded.Gram, stride);
        if (cholesky.Rank == 0)
        {
            correlations.Clear();
            return;
        }
        cholesky.Whiten(folded.Products, whitened.Span, width);
        var columns = references.Columns;
        fixed (
            double* matrices = whitened.Span,
                scratch = work.Span,
                result = squares
        )
        {
            var rank = cholesky.Rank;
            var waves = 2 * references.Harmonics;
            var kernel =
                rank <= waves
                    ? new LargestSingularValue(matrices, rank, 2 * columns, waves, references.Stride, scratch, result)
                    : new LargestSingularValue(matrices, waves, references.Stride, rank, 2 * columns, scratch, result);
            Simd.Across(ref kernel, references.Stride, width);
        }
        for (var f = 0; f < correlations.Length; f++)
            correlations[f] = Math.Sqrt(Math.Clamp(squares[f], 0, 1));
    }

    private static SineReferences CheckedReferences(
        ReadOnlySpan<double> frequencies,
        int harmonics,
        int length,
        int channels,
        double rate
    )
    {
        ArgumentChecks.Shape(length, channels);
        ArgumentChecks.Positive(rate);
        ArgumentChecks.InRange(harmonics, 1, MostHarmonics);
        if (frequencies.IsEmpty)
            throw new ArgumentException("There is no frequency to correlate with.", nameof(frequencies));
        foreach (var frequency in frequencies)
        {
            ArgumentChecks.BelowNyquist(frequency, rate, nameof(frequencies));
            ArgumentChecks.BelowNyquist(frequency * harmonics, rate, nameof(harmonics));
        }
        var tooFew = channels + 2 * harmonics;
        if (length <= tooFew)
            ArgumentChecks.Fail(nameof(length), $"With {tooFew} samples or fewer, every frequency correlates fully.");
        ArgumentChecks.Size(
            (double)length * harmonics * (frequencies.Length + (double)Simd.MaxLanes),
            nameof(frequencies)
        );
        return new SineReferences(frequencies.ToArray(), harmonics, length, rate);
    }
}
