using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SignalFlow.Dsp;

/// <summary>Some samples, and the Gram matrix that they have once they are centred on their own means.</summary>
/// <param name="gram">Gets the lower triangle, in rows of <see cref="CacheLayout.Stride"/>.</param>
internal sealed class GramPiece(int capacity, int channels, Memory<double> gram, VectorWidth width)
{
    public const int BatchRows = 128;

    private readonly AlignedBuffer held = new(capacity * channels);
    private readonly double[] means = new double[channels];
    private readonly double[] ranges = new double[channels];

    public int Rows { get; private set; }

    /// <summary>How many samples it has multiplied so far.</summary>
    public long Multiplied { get; private set; }

    /// <summary>A channel's mean less some value near it, without the rounding error of a large offset.</summary>
    public double MeanLess(double origin, int channel) => held.Span[channel] - origin + means[channel];

    /// <summary>Does nothing if it holds these samples already, to the bit.</summary>
    /// <param name="batch">Room for <see cref="BatchRows"/> rows of <see cref="CacheLayout.Stride"/>.</param>
    [MethodImpl(Simd.Hot)]
    public void Take(MatrixView samples, Span<double> batch)
    {
        if (Holds(samples))
            return;
        RowCopy.Copy(samples, held.Span, channels, width);
        Rows = samples.Rows;
        Multiplied += Rows;
        ChannelSpread.Measure(new(held.Span, Rows, channels, channels), means, ranges, width);
        gram.Span.Clear();
        var stride = CacheLayout.Stride(channels);
        for (var first = 0; first < Rows; first += BatchRows)
        {
            var rows = Math.Min(BatchRows, Rows - first);
            ChannelSpread.Centre(held.Span, first, rows, means, batch, stride, width);
            MatrixProduct.AddGram(new(batch, rows, channels, stride), gram.Span, width);
        }
    }

    [MethodImpl(Simd.Hot)]
    private bool Holds(MatrixView samples)
    {
        if (samples.Rows != Rows)
            return false;
        for (var t = 0; t < Rows; t++)
        {
            var own = held.Span.Slice(t * channels, channels);
            if (!MemoryMarshal.AsBytes(samples.Row(t)).SequenceEqual(MemoryMarshal.AsBytes(own)))
                return false;
        }
        return true;
    }
}
