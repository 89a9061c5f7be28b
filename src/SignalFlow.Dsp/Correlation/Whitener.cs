using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>
/// Finds the combinations of channels that are orthonormal, from their Gram matrix, by Cholesky factorisation with
/// pivoting.
/// A channel that the others explain (flat, duplicated, or the last one after CAR) gets none.
/// </summary>
internal sealed class Whitener(int channels)
{
    /// <summary>The share of a channel's energy below which what is left of it is rounding error.</summary>
    private const double Tolerance = 1e-12;

    private readonly double[] factor = new double[channels * channels];
    private readonly double[] weights = new double[channels * channels];
    private readonly double[] unexplained = new double[channels];

    /// <summary>A row of channel weights per independent direction, valid until the next call.</summary>
    [MethodImpl(Simd.Hot)]
    public MatrixView Compute(ReadOnlySpan<double> gram, int stride)
    {
        for (var c = 0; c < channels; c++)
            unexplained[c] = gram[c * stride + c];
        var rank = 0;
        for (; NextPivot(gram, stride) is >= 0 and var pivot; rank++)
        {
            Span<double> row = factor.AsSpan(rank * channels, channels),
                direction = weights.AsSpan(rank * channels, channels);
            gram.Slice(pivot * stride, channels).CopyTo(row);
            direction.Clear();
            direction[pivot] = 1;
            for (var earlier = 0; earlier < rank * channels; earlier += channels)
            {
                var shared = factor[earlier + pivot];
                for (var c = 0; c < channels; c++)
                {
                    row[c] -= shared * factor[earlier + c];
                    direction[c] -= shared * weights[earlier + c];
                }
            }
            var scale = 1 / Math.Sqrt(unexplained[pivot]);
            for (var c = 0; c < channels; c++)
            {
                row[c] *= scale;
                direction[c] *= scale;
                unexplained[c] -= row[c] * row[c];
            }
            unexplained[pivot] = 0;
        }
        return new MatrixView(weights, rank, channels, channels);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextPivot(ReadOnlySpan<double> gram, int stride)
    {
        var (pivot, largest) = (-1, Tolerance);
        for (var c = 0; c < channels; c++)
        {
            if (unexplained[c] > largest * gram[c * stride + c])
                (pivot, largest) = (c, unexplained[c] / gram[c * stride + c]);
        }
        return pivot;
    }
}
