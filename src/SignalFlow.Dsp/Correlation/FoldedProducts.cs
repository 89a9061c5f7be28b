using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>
/// Folds an epoch into its even and odd parts, and takes their products with the references and with themselves. A
/// large epoch is always summed in two halves, so that the bits are the same whether or not a second core takes one.
/// </summary>
internal sealed unsafe class FoldedProducts : IParts
{
    /// <summary>In multiply-adds. With less, adding up the halves would show in the time.</summary>
    private const double LeastToHalve = 4e6;

    private readonly SineReferences references;
    private readonly int channels;
    private readonly int stride;
    private readonly int batchPairs;
    private readonly VectorWidth width;
    private readonly Part[] parts;
    private readonly double[] means;
    private readonly double[] scales;
    private double* epoch;
    private int epochStride;
    private bool withGram;

    public FoldedProducts(SineReferences references, int channels, VectorWidth width)
    {
        this.references = references;
        this.channels = channels;
        this.width = width;
        stride = CacheLayout.Stride(channels);
        // A batch stays in the second-level cache from being folded to its last product.
        batchPairs = Math.Min(references.EvenLength, Math.Max(128, 8192 / stride));
        parts = new Part[Cost < LeastToHalve ? 1 : 2];
        for (var p = 0; p < parts.Length; p++)
            parts[p] = new(
                new(2 * batchPairs * stride),
                new(channels * stride),
                new(channels * 2 * references.Columns)
            );
        means = new double[channels];
        scales = new double[channels];
    }

    /// <summary>To be set: what is taken from each channel, after its first sample.</summary>
    public Span<double> Means => means;

    /// <summary>To be set: what each channel is then multiplied by.</summary>
    public Span<double> Scales => scales;

    /// <summary>The lower triangle, in rows of <see cref="CacheLayout.Stride"/>. Folding doubles it.</summary>
    public Span<double> Gram => parts[0].Gram.Span;

    /// <summary>For each channel, the columns of the cosines and then those of the sines.</summary>
    public Span<double> Products => parts[0].Products.Span;

    private double Cost => 0.5 * references.Length * channels * (channels + 2.0 * references.Columns);

    /// <param name="needsGram">If not, <see cref="Gram"/> is left as it is.</param>
    public void Compute(MatrixView samples, bool needsGram)
    {
        Simd.Require(samples.Rows == references.Length && samples.Columns == channels && samples.HasWholeRows);
        epochStride = samples.RowStride;
        withGram = needsGram;
        fixed (double* start = samples.Values)
        {
            epoch = start;
            SecondCore.For(this, parts.Length, Cost);
        }
        if (parts is not [_, var second])
            return;
        TensorPrimitives.Add(Products, second.Products.Span, Products);
        if (withGram)
            TensorPrimitives.Add(Gram, second.Gram.Span, Gram);
    }

    void IParts.Run(int part, int worker)
    {
        var (folded, gram, products) = parts[part];
        products.Span.Clear();
        if (withGram)
            gram.Span.Clear();
        var end = references.EvenLength * (part + 1) / parts.Length;
        for (var first = references.EvenLength * part / parts.Length; first < end; first += batchPairs)
        {
            var evenRows = Math.Min(batchPairs, end - first);
            var oddRows = Math.Min(evenRows, references.OddLength - first);
            Fold(first, evenRows, folded.Span);
            var even = new MatrixView(folded.Span, evenRows, channels, stride);
            var odd = new MatrixView(folded.Span[(evenRows * stride)..], oddRows, channels, stride);
            references.AddProducts(even, odd, first, products.Span, width);
            if (withGram)
                MatrixProduct.AddGram(new(folded.Span, evenRows + oddRows, channels, stride), gram.Span, width);
        }
    }

    // Centres and scales the samples from `first` on and their mirror images, and writes their sums, then their
    // differences.
    private void Fold(int first, int pairs, Span<double> folded)
    {
        fixed (
            double* target = folded,
                mean = means,
                scale = scales
        )
        {
            for (int t = 0, tile = CacheLayout.TileRows(2 * channels); t < pairs; t += tile)
            {
                var split = new Split
                {
                    Firsts = epoch,
                    Means = mean,
                    Scales = scale,
                    Early = epoch + (first + t) * epochStride,
                    Late = epoch + (references.Length - 1 - first - t) * epochStride,
                    Even = target + t * stride,
                    Odd = target + (pairs + t) * stride,
                    Pairs = Math.Min(tile, pairs - t),
                    Step = epochStride,
                    Stride = stride,
                };
                Simd.Across(ref split, channels, width);
            }
        }
        // The middle sample of an odd length was paired with itself.
        if (first + pairs > references.OddLength)
        {
            foreach (ref var value in folded.Slice((pairs - 1) * stride, channels))
                value *= Math.Sqrt(0.5);
        }
    }

    private sealed record Part(AlignedBuffer Folded, AlignedBuffer Gram, AlignedBuffer Products);

    private struct Split : IColumnKernel
    {
        public double* Firsts,
            Means,
            Scales,
            Early,
            Late,
            Even,
            Odd;
        public nint Pairs,
            Step,
            Stride;

        [MethodImpl(Simd.Hot)]
        public readonly void Run<T>(int start, int end)
            where T : unmanaged, ILanes<T>
        {
            double* firsts = Firsts,
                means = Means,
                scales = Scales,
                forwards = Early,
                backwards = Late,
                even = Even,
                odd = Odd;
            for (var t = Pairs; t > 0; t--, forwards += Step, backwards -= Step, even += Stride, odd += Stride)
            {
                for (nint c = start; c < end; c += T.Count)
                {
                    T early = T.Load(forwards + c) - T.Load(firsts + c) - T.Load(means + c),
                        late = T.Load(backwards + c) - T.Load(firsts + c) - T.Load(means + c);
                    T.Store((early + late) * T.Load(scales + c), even + c);
                    T.Store((early - late) * T.Load(scales + c), odd + c);
                }
            }
        }
    }
}
