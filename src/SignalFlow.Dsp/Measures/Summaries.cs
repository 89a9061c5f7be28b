using System.Numerics;
using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

internal readonly unsafe struct MeanSummary : ISummary
{
    [MethodImpl(Simd.Hot)]
    public static T Of<T>(in Series<T> series, T* work)
        where T : unmanaged, ILanes<T> => series.Sum() / T.All(series.Length);
}

/// <summary>Divides by n.</summary>
internal readonly unsafe struct VarianceSummary : ISummary
{
    [MethodImpl(Simd.Hot)]
    public static T Of<T>(in Series<T> series, T* work)
        where T : unmanaged, ILanes<T>
    {
        // Taken from the first sample, so that a flat series gives exactly 0.
        var first = series[0];
        for (var t = 0; t < series.Length; t++)
            work[t] = series[t] - first;
        var shifted = new Series<T>(work, series.Length);
        var count = T.All(series.Length);
        return shifted.Squares(shifted.Sum() / count) / count;
    }
}

internal readonly unsafe struct EnergySummary : ISummary
{
    [MethodImpl(Simd.Hot)]
    public static T Of<T>(in Series<T> series, T* work)
        where T : unmanaged, ILanes<T> => series.Squares(default);
}

internal readonly unsafe struct MedianSummary : ISummary
{
    [MethodImpl(Simd.Hot)]
    public static T Of<T>(in Series<T> series, T* work)
        where T : unmanaged, ILanes<T>
    {
        // Comparisons would pass over a NaN.
        var missing = series.Sum() * default(T);
        series.CopyTo(work);
        Sort(work, series.Length);
        return (work[(series.Length - 1) / 2] + work[series.Length / 2]) * T.All(0.5) + missing;
    }

    /// <summary>
    /// Batcher's merge exchange. Its steps do not depend on the values, so all lanes take them together.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private static void Sort<T>(T* series, int length)
        where T : unmanaged, ILanes<T>
    {
        var top = (int)BitOperations.RoundUpToPowerOf2((uint)length) / 2;
        for (var bit = top; bit > 0; bit /= 2)
        {
            Exchange(series, length, bit, 0, bit);
            for (var reach = top; reach > bit; reach /= 2)
                Exchange(series, length, bit, bit, reach - bit);
        }
    }

    /// <summary>Orders the pairs at a distance whose lower index has <paramref name="bit"/> as in the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Exchange<T>(T* series, nint length, nint bit, nint first, nint distance)
        where T : unmanaged, ILanes<T>
    {
        var partners = series + distance;
        for (nint i = 0, at = first; at < length - distance; i++, at = first + i + (i & -bit))
        {
            var low = series[at];
            var high = partners[at];
            series[at] = T.Min(low, high);
            partners[at] = T.Max(low, high);
        }
    }
}
