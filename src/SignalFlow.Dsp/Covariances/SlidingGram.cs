using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>
/// The Gram matrix of the centred samples of overlapping windows. A window is cut at fixed places of its segment into
/// pieces, each centred on its own, which are then pooled (Chan, Golub and LeVeque 1979). A piece is reused only if its
/// samples are the same to the bit, so no result depends on the windows before it.
/// </summary>
internal sealed unsafe class SlidingGram : IParts
{
    /// <summary>With fewer channels, comparing a piece costs about as much as multiplying it.</summary>
    private const int FewestChannels = 32;

    /// <summary>With fewer samples, pooling a piece does.</summary>
    private const int FewestSamples = 32;

    /// <summary>Each piece holds a matrix, so this bounds the memory.</summary>
    private const int MostPeriods = 10;

    /// <summary>A longer period makes two pieces, so that a second core can take one of the new ones.</summary>
    private const int LongestWhole = 256;

    private readonly int length;
    private readonly int channels;
    private readonly int stride;
    private readonly int period;
    private readonly int piecesPerPeriod;
    private readonly VectorWidth width;
    private readonly GramPiece[] pieces;
    private readonly AlignedBuffer grams;
    private readonly double[] ones;
    private readonly AlignedBuffer[] batches;
    private double* window;
    private int windowStride;
    private long place;

    /// <param name="period">A whole number of steps, in samples.</param>
    private SlidingGram(int length, int channels, int period, VectorWidth width)
    {
        this.length = length;
        this.channels = channels;
        this.period = period;
        this.width = width;
        stride = CacheLayout.Stride(channels);
        piecesPerPeriod = period > LongestWhole ? 2 : 1;
        var shortest = period / piecesPerPeriod;
        pieces = new GramPiece[(length + 2 * shortest - 2) / shortest];
        grams = new(pieces.Length * GramSize);
        for (var p = 0; p < pieces.Length; p++)
            pieces[p] = new(shortest + 1, channels, grams.Memory.Slice(p * GramSize, GramSize), width);
        ones = new double[pieces.Length];
        Array.Fill(ones, 1);
        batches = [new(GramPiece.BatchRows * stride), new(GramPiece.BatchRows * stride)];
    }

    /// <summary>How many samples have been multiplied so far, and not found in a piece.</summary>
    public long Multiplied => pieces.Sum(piece => piece.Multiplied);

    private int GramSize => channels * stride;

    /// <summary>Null where windows of this shape share too little.</summary>
    /// <param name="step">The samples from one window to the next, which need not be a whole number; or 0.</param>
    public static SlidingGram? For(int length, int channels, double step, VectorWidth width = VectorWidth.Best)
    {
        if (channels < FewestChannels || !(step >= 1))
            return null;
        var least = Math.Max(FewestSamples, (double)length / MostPeriods);
        var period = Math.Round(Math.Ceiling(least / step - 1e-9) * step);
        return 2 * period <= length ? new(length, channels, (int)period, width) : null;
    }

    /// <param name="firstPlace">Of the window's first sample, counted from that of the segment's first window.</param>
    /// <param name="gram">Gets the lower triangle, in rows of <see cref="CacheLayout.Stride"/>.</param>
    /// <param name="means">Gets each channel's mean, less its first sample.</param>
    [MethodImpl(Simd.Hot)]
    public void Compute(MatrixView samples, long firstPlace, Span<double> gram, Span<double> means)
    {
        Simd.Require(samples.Rows == length && samples.Columns == channels && samples.HasWholeRows);
        var origins = samples.Row(0);
        windowStride = samples.RowStride;
        place = firstPlace;
        var count = (int)(PieceAt(place + length - 1) - PieceAt(place) + 1);
        fixed (double* start = samples.Values)
        {
            window = start;
            SecondCore.For(this, count, 0.5 * period * channels * channels);
        }
        AddUpPieces(count, gram);

        means.Clear();
        for (var p = 0; p < count; p++)
        {
            var piece = pieces[SlotOf(p)];
            for (var c = 0; c < channels; c++)
                means[c] += piece.MeanLess(origins[c], c) * piece.Rows / length;
        }

        // What the pieces' own centring took away: the spread of their means about the window's.
        var batch = batches[0].Span;
        for (var p = 0; p < count; p++)
        {
            var piece = pieces[SlotOf(p)];
            var weight = Math.Sqrt(piece.Rows);
            for (var c = 0; c < channels; c++)
                batch[p * stride + c] = (piece.MeanLess(origins[c], c) - means[c]) * weight;
        }
        MatrixProduct.AddGram(new(batch, count, channels, stride), gram, width);
    }

    void IParts.Run(int part, int worker)
    {
        var piece = PieceAt(place) + part;
        var first = (int)Math.Max(0, StartOf(piece) - place);
        var end = (int)Math.Min(length, StartOf(piece + 1) - place);
        var whole = new ReadOnlySpan<double>(window, (length - 1) * windowStride + channels);
        var samples = new MatrixView(whole[(first * windowStride)..], end - first, channels, windowStride);
        pieces[SlotOf(part)].Take(samples, batches[worker].Span);
    }

    private long StartOf(long piece) => piece * period / piecesPerPeriod;

    private long PieceAt(long sample) => ((sample + 1) * piecesPerPeriod - 1) / period;

    /// <param name="part">Counted from the window's first piece.</param>
    private int SlotOf(int part) => (int)((PieceAt(place) + part) % pieces.Length);

    // The slots are a ring, so the window's pieces lie in two runs.
    [MethodImpl(Simd.Hot)]
    private void AddUpPieces(int count, Span<double> gram)
    {
        var slot = SlotOf(0);
        var early = Math.Min(count, pieces.Length - slot);
        var late = count - early;
        for (var c = 0; c < channels; c++)
        {
            var rows = grams.Span[(c * stride)..];
            var sum = gram[(c * stride)..];
            var columns = Simd.RoundUp(c + 1);
            var earlyRows = new MatrixView(rows[(slot * GramSize)..], early, columns, GramSize);
            MatrixProduct.Multiply(new(ones, 1, early, early), earlyRows, sum, stride, width);
            MatrixProduct.Add(new(ones, 1, late, late), new(rows, late, columns, GramSize), sum, stride, width);
        }
    }
}
