using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>One level of the wavelet transform of interleaved channels, with one channel per lane.</summary>
internal sealed unsafe class WaveletLevel
{
    private readonly Wavelet wavelet;
    private readonly int length;
    private readonly int channels;
    private readonly VectorWidth width;

    // Where each row of the extended signal is in the real one, so that the edges need neither a copy nor a branch.
    private readonly int[] offsets;

    // The same for reconstruction, in which the rows of the extension are -1.
    private readonly int[] ownOffsets;

    /// <param name="periodic">PyWavelets' "periodization" instead of its "symmetric".</param>
    public WaveletLevel(Wavelet wavelet, int length, int channels, bool periodic, VectorWidth width = VectorWidth.Best)
    {
        (this.wavelet, this.length, this.channels, this.width) = (wavelet, length, channels, width);
        Rows = RowsAfter(wavelet, length, periodic);
        var period = periodic ? 2 * Rows : 2 * length;
        int[] times =
        [
            .. Enumerable.Range(periodic ? 1 - wavelet.Taps / 2 : 2 - wavelet.Taps, 2 * Rows + wavelet.Taps - 2),
        ];
        int[] wrapped = [.. times.Select(t => (t % period + period) % period)];
        offsets = [.. wrapped.Select(t => channels * Math.Min(t, periodic ? length - 1 : period - 1 - t))];
        ownOffsets = [.. (periodic ? wrapped : times).Select(t => t >= 0 && t < length ? channels * t : -1)];
    }

    /// <summary>The coefficients per channel in each half.</summary>
    public int Rows { get; }

    public static int RowsAfter(Wavelet wavelet, int length, bool periodic) =>
        (length + (periodic ? 1 : wavelet.Taps - 1)) / 2;

    public void Split(ReadOnlySpan<double> signal, Span<double> approximation, Span<double> detail)
    {
        Simd.Require(
            signal.Length == length * channels
                && approximation.Length == Rows * channels
                && detail.Length == approximation.Length
        );
        fixed (
            double* source = signal,
                low = approximation,
                high = detail
        )
        {
            var kernel = new Analysis(this, source, low, high);
            Simd.Across(ref kernel, channels, width);
        }
    }

    public void Merge(ReadOnlySpan<double> approximation, ReadOnlySpan<double> detail, Span<double> signal)
    {
        Simd.Require(
            signal.Length == length * channels
                && approximation.Length == Rows * channels
                && detail.Length == approximation.Length
        );
        signal.Clear();
        fixed (
            double* target = signal,
                low = approximation,
                high = detail
        )
        {
            var kernel = new Synthesis(this, target, low, high);
            Simd.Across(ref kernel, channels, width);
        }
    }

    private readonly struct Analysis(WaveletLevel level, double* signal, double* approximation, double* detail)
        : IColumnKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<T>(int start, int end)
            where T : unmanaged, ILanes<T>
        {
            nint taps = level.wavelet.Taps,
                step = level.channels,
                rows = level.Rows;
            fixed (
                double* low = level.wavelet.Low,
                    high = level.wavelet.High
            )
            fixed (int* offsets = level.offsets)
            {
                for (nint row = 0; row < rows; row++)
                {
                    nint c = start;
                    for (; c + 4 * T.Count <= end; c += 4 * T.Count)
                        Filter<T, Four>(
                            signal + c,
                            offsets + 2 * row,
                            low,
                            high,
                            taps,
                            approximation + row * step + c,
                            detail + row * step + c
                        );
                    for (; c < end; c += T.Count)
                        Filter<T, One>(
                            signal + c,
                            offsets + 2 * row,
                            low,
                            high,
                            taps,
                            approximation + row * step + c,
                            detail + row * step + c
                        );
                }
            }
        }

        // Four vectors at once give eight independent sums, which hides the latency of each.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Filter<T, TVectors>(
            double* source,
            int* offsets,
            double* low,
            double* high,
            nint taps,
            double* a,
            double* d
        )
            where T : unmanaged, ILanes<T>
            where TVectors : struct, IConstant
        {
            T a0 = default,
                a1 = default,
                a2 = default,
                a3 = default,
                d0 = default,
                d1 = default,
                d2 = default,
                d3 = default;
            for (nint k = 0; k < taps; k++)
            {
                var at = source + offsets[k];
                T l = T.All(low[k]),
                    h = T.All(high[k]),
                    x0 = T.Load(at);
                a0 = T.MultiplyAdd(x0, l, a0);
                d0 = T.MultiplyAdd(x0, h, d0);
                if (typeof(TVectors) == typeof(One))
                    continue;
                T x1 = T.Load(at + T.Count),
                    x2 = T.Load(at + 2 * T.Count),
                    x3 = T.Load(at + 3 * T.Count);
                a1 = T.MultiplyAdd(x1, l, a1);
                d1 = T.MultiplyAdd(x1, h, d1);
                a2 = T.MultiplyAdd(x2, l, a2);
                d2 = T.MultiplyAdd(x2, h, d2);
                a3 = T.MultiplyAdd(x3, l, a3);
                d3 = T.MultiplyAdd(x3, h, d3);
            }
            T.Store(a0, a);
            T.Store(d0, d);
            if (typeof(TVectors) == typeof(One))
                return;
            T.Store(a1, a + T.Count);
            T.Store(a2, a + 2 * T.Count);
            T.Store(a3, a + 3 * T.Count);
            T.Store(d1, d + T.Count);
            T.Store(d2, d + 2 * T.Count);
            T.Store(d3, d + 3 * T.Count);
        }
    }

    private readonly struct Synthesis(WaveletLevel level, double* signal, double* approximation, double* detail)
        : IColumnKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<T>(int start, int end)
            where T : unmanaged, ILanes<T>
        {
            var (low, high) = (level.wavelet.Low, level.wavelet.High);
            for (var row = 0; row < level.Rows; row++)
            {
                var offsets = level.ownOffsets.AsSpan(2 * row, low.Length);
                for (var c = start; c < end; c += T.Count)
                {
                    T a = T.Load(approximation + row * level.channels + c),
                        d = T.Load(detail + row * level.channels + c);
                    for (var k = 0; k < offsets.Length; k++)
                    {
                        var at = signal + offsets[k] + c;
                        if (offsets[k] >= 0)
                            T.Store(T.MultiplyAdd(a, T.All(low[k]), T.MultiplyAdd(d, T.All(high[k]), T.Load(at))), at);
                    }
                }
            }
        }
    }
}
