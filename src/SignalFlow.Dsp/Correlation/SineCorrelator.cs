using System.Runtime.CompilerServices;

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

    private readonly SineReferences references;
    private readonly int channels;
    private readonly VectorWidth width;
    private readonly int stride;
    private readonly Whitener whitener;
    private readonly AlignedBuffer folded;
    private readonly AlignedBuffer gram;
    private readonly AlignedBuffer products;
    private readonly AlignedBuffer whitened;
    private readonly AlignedBuffer work;
    private readonly double[] means;
    private readonly double[] scales;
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
        stride = Simd.RoundUp(channels);
        whitener = new(channels);
        folded = new(references.Length * stride);
        gram = new(channels * stride);
        products = new(channels * 2 * references.Columns);
        whitened = new(channels * 2 * references.Columns);
        work = new(LargestSingularValue.WorkLength(Math.Min(channels, 2 * references.Harmonics)));
        means = new double[channels];
        scales = new double[channels];
        squares = new double[references.Stride];
    }

    /// <summary>Correlates one epoch with every frequency, without allocating.</summary>
    /// <param name="epoch">One sample after another, each with a finite value per channel.</param>
    /// <param name="correlations">Gets a value from 0 to 1 per frequency.</param>
    /// <exception cref="ArgumentException">A length is wrong.</exception>
    [MethodImpl(Simd.Hot)]
    public void Compute(ReadOnlySpan<double> epoch, Span<double> correlations)
    {
        ArgumentChecks.Length(epoch, references.Length * channels);
        ArgumentChecks.Length(correlations, references.Frequencies);
        Fold(epoch);
        var (evenRows, columns) = (references.EvenLength, references.Columns);
        var all = new MatrixView(folded.Span, references.Length, channels, stride);
        MatrixProduct.Multiply(
            all.Transposed,
            new MatrixView(folded.Span, references.Length, stride, stride),
            gram.Span,
            stride,
            width
        );
        var weights = whitener.Compute(gram.Span, stride);

        var even = new MatrixView(folded.Span, evenRows, channels, stride);
        var odd = new MatrixView(folded.Span[(evenRows * stride)..], references.OddLength, channels, stride);
        MatrixProduct.Multiply(even.Transposed, references.Even, products.Span, 2 * columns, width);
        MatrixProduct.Multiply(odd.Transposed, references.Odd, products.Span[columns..], 2 * columns, width);
        MatrixProduct.Multiply(
            weights,
            new MatrixView(products.Span, channels, 2 * columns, 2 * columns),
            whitened.Span,
            2 * columns,
            width
        );

        fixed (
            double* matrices = whitened.Span,
                scratch = work.Span,
                result = squares
        )
        {
            var (rank, waves) = (weights.Rows, 2 * references.Harmonics);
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

    // Centres each channel, scales it to about 1, and splits it into its even and odd parts.
    [MethodImpl(Simd.Hot)]
    private void Fold(ReadOnlySpan<double> epoch)
    {
        fixed (
            double* source = epoch,
                target = folded.Span,
                mean = means,
                scale = scales
        )
        {
            var measure = new Measure(source, references.Length, channels, mean, scale);
            Simd.Across(ref measure, channels, width);
            var largest = 0.0;
            for (var c = 0; c < channels; c++)
                largest = Math.Max(largest, scale[c]);
            for (var c = 0; c < channels; c++)
                scale[c] = scale[c] > FlatRatio * largest && double.IsNormal(scale[c]) ? 1 / scale[c] : 0;
            var split = new Split(source, references.Length, channels, mean, scale, target, stride);
            Simd.Across(ref split, channels, width);
        }
    }

    /// <summary>
    /// Each channel's mean and range, both from its first sample, so that a flat channel gives exact zeros.
    /// </summary>
    private readonly struct Measure(double* source, int length, int channels, double* means, double* ranges)
        : IColumnKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<T>(int start, int end)
            where T : unmanaged, ILanes<T>
        {
            for (var c = start; c < end; c += T.Count)
            {
                T first = T.Load(source + c),
                    sum = default,
                    range = default;
                for (var t = 0; t < length; t++)
                {
                    var x = T.Load(source + t * channels + c) - first;
                    sum += x;
                    range = T.Max(range, T.Abs(x));
                }
                T.Store(sum / T.All(length), means + c);
                T.Store(range, ranges + c);
            }
        }
    }

    private readonly struct Split(
        double* source,
        int length,
        int channels,
        double* means,
        double* scales,
        double* target,
        int stride
    ) : IColumnKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<T>(int start, int end)
            where T : unmanaged, ILanes<T>
        {
            var (pairs, odd) = (length / 2, (length + 1) / 2 * stride);
            for (var c = start; c < end; c += T.Count)
            {
                T first = T.Load(source + c),
                    mean = T.Load(means + c),
                    scale = T.Load(scales + c);
                for (var t = 0; t < pairs; t++)
                {
                    T early = T.Load(source + t * channels + c) - first - mean,
                        late = T.Load(source + (length - 1 - t) * channels + c) - first - mean;
                    T.Store((early + late) * scale, target + t * stride + c);
                    T.Store((early - late) * scale, target + odd + t * stride + c);
                }
                if (length % 2 == 1)
                    T.Store(
                        (T.Load(source + pairs * channels + c) - first - mean) * scale * T.All(Math.Sqrt(2)),
                        target + pairs * stride + c
                    );
            }
        }
    }
}
