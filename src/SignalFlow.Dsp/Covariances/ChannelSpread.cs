using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>
/// Each channel's mean and range, both from its first sample, so that a large offset costs no digits and a flat channel
/// gives exact zeros.
/// </summary>
internal static unsafe class ChannelSpread
{
    public static void Measure(MatrixView samples, Span<double> means, Span<double> ranges, VectorWidth width)
    {
        var channels = means.Length;
        Simd.Require(ranges.Length == channels && samples.Columns == channels && samples.HasWholeRows);
        var length = samples.Rows;
        means.Clear();
        ranges.Clear();
        fixed (
            double* first = samples.Values,
                sums = means,
                largest = ranges
        )
        {
            for (int t = 0, tile = CacheLayout.TileRows(channels); t < length; t += tile)
            {
                var kernel = new Kernel(
                    first,
                    first + t * samples.RowStride,
                    Math.Min(tile, length - t),
                    samples.RowStride,
                    sums,
                    largest
                );
                Simd.Across(ref kernel, channels, width);
            }
        }
        foreach (ref var mean in means)
            mean /= length;
    }

    /// <summary>Writes some of the samples without the means that <see cref="Measure"/> gave for all.</summary>
    public static void Centre(
        ReadOnlySpan<double> samples,
        int firstRow,
        int rows,
        ReadOnlySpan<double> means,
        Span<double> centred,
        int stride,
        VectorWidth width
    )
    {
        var channels = means.Length;
        Simd.Require(
            (firstRow + rows) * channels <= samples.Length && new MatrixView(centred, rows, channels, stride).Fits
        );
        fixed (
            double* first = samples,
                mean = means,
                target = centred
        )
        {
            var kernel = new Centring(first, mean, first + firstRow * channels, channels, target, stride, rows);
            Simd.Across(ref kernel, channels, width);
        }
    }

    private readonly struct Centring(
        double* firsts,
        double* means,
        double* source,
        nint channels,
        double* target,
        nint stride,
        int rows
    ) : IColumnKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<T>(int start, int end)
            where T : unmanaged, ILanes<T>
        {
            double* from = source,
                to = target;
            for (var left = rows; left > 0; left--, from += channels, to += stride)
            {
                for (nint c = start; c < end; c += T.Count)
                    T.Store(T.Load(from + c) - T.Load(firsts + c) - T.Load(means + c), to + c);
            }
        }
    }

    private readonly struct Kernel(double* firsts, double* source, int rows, nint stride, double* sums, double* ranges)
        : IColumnKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<T>(int start, int end)
            where T : unmanaged, ILanes<T>
        {
            var step = stride;
            for (var c = start; c < end; c += T.Count)
            {
                T first = T.Load(firsts + c),
                    sum = T.Load(sums + c),
                    range = T.Load(ranges + c);
                for (double* at = source + c, stop = at + rows * step; at < stop; at += step)
                {
                    var x = T.Load(at) - first;
                    sum += x;
                    range = T.Max(range, T.Abs(x));
                }
                T.Store(sum, sums + c);
                T.Store(range, ranges + c);
            }
        }
    }
}
