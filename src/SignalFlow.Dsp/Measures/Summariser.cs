using System.Numerics;
using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>One number that sums up a series, with one series per lane.</summary>
internal unsafe interface ISummary
{
    /// <param name="work">Has room up to the next power of two of the series' length.</param>
    static abstract T Of<T>(in Series<T> series, T* work)
        where T : unmanaged, ILanes<T>;
}

/// <summary>Sums up each of several interleaved series. One with a missing value gives NaN.</summary>
internal sealed unsafe class Summariser(int maxLength, int channels, VectorWidth width = VectorWidth.Best)
{
    private readonly AlignedBuffer buffer = new(
        (int)BitOperations.RoundUpToPowerOf2((uint)maxLength) * Math.Min(channels, Simd.MaxLanes)
    );

    /// <summary>Writes a value per channel.</summary>
    [MethodImpl(Simd.Hot)]
    public void Take<TSummary>(ReadOnlySpan<double> rows, Span<double> values)
        where TSummary : struct, ISummary
    {
        var length = rows.Length / channels;
        Simd.Require(length > 0 && length <= maxLength && values.Length == channels);
        fixed (
            double* source = rows,
                target = values,
                work = buffer.Span
        )
        {
            var kernel = new Kernel<TSummary>(source, length, channels, target, work);
            Simd.Across(ref kernel, channels, width);
        }
    }

    private readonly struct Kernel<TSummary>(double* source, int length, int channels, double* target, double* work)
        : IColumnKernel
        where TSummary : struct, ISummary
    {
        [MethodImpl(Simd.Hot)]
        public void Run<T>(int start, int end)
            where T : unmanaged, ILanes<T>
        {
            for (var c = start; c < end; c += T.Count)
                T.Store(TSummary.Of(new Series<T>(source + c, channels, length), (T*)work), target + c);
        }
    }
}
