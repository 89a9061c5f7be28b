using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>
/// The largest canonical correlation between an epoch and the references of each frequency (Lin, Zhang, Wu and Gao
/// 2006).
/// </summary>
internal sealed unsafe class SineCorrelator(
    SineReferences references,
    int channels,
    VectorWidth width = VectorWidth.Best
)
{
    /// <summary>A channel that varies this much less than the liveliest holds only rounding error.</summary>
    private const double FlatRatio = 1e-12;

    private readonly int stride = Simd.RoundUp(channels);
    private readonly Whitener whitener = new(channels);
    private readonly AlignedBuffer folded = new(references.Length * Simd.RoundUp(channels));
    private readonly AlignedBuffer gram = new(channels * Simd.RoundUp(channels));
    private readonly AlignedBuffer products = new(channels * 2 * references.Columns);
    private readonly AlignedBuffer whitened = new(channels * 2 * references.Columns);
    private readonly AlignedBuffer work = new(
        LargestSingularValue.WorkLength(Math.Min(channels, 2 * references.Harmonics))
    );
    private readonly double[] means = new double[channels];
    private readonly double[] scales = new double[channels];
    private readonly double[] squares = new double[references.Stride];

    [MethodImpl(Simd.Hot)]
    public void Compute(ReadOnlySpan<double> epoch, Span<double> correlations)
    {
        Simd.Require(epoch.Length == references.Length * channels && correlations.Length == references.Frequencies);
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
