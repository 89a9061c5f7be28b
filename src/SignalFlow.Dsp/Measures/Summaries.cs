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
        var length = series.Length;
        SortEvenAndOdd(work, length);
        return (Ranked(work, length, (length - 1) / 2) + Ranked(work, length, length / 2)) * T.All(0.5) + missing;
    }

    /// <summary>
    /// Batcher's merge exchange, without its last merge. Its steps do not depend on the values, so all lanes take them
    /// together.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private static void SortEvenAndOdd<T>(T* series, int length)
        where T : unmanaged, ILanes<T>
    {
        var top = (int)BitOperations.RoundUpToPowerOf2((uint)length) / 2;
        for (var bit = top; bit > 1; bit /= 2)
        {
            Exchange(series, length, bit, 0, bit);
            for (var reach = top; reach > bit; reach /= 2)
                Exchange(series, length, bit, bit, reach - bit);
        }
    }

    /// <summary>
    /// The value that would stand at <paramref name="rank"/>, up to the middle. Of all ways to take rank + 1 values
    /// from the starts of the even and the odd places, the right one has the lowest maximum.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Ranked<T>(T* series, int length, int rank)
        where T : unmanaged, ILanes<T>
    {
        var lowest = T.All(double.PositiveInfinity);
        for (var even = 0; even < 2 * rank; even += 2)
            lowest = T.Min(lowest, T.Max(series[even], series[2 * rank - 1 - even]));
        // These take from one side alone.
        for (var at = 2 * rank; at < Math.Min(length, 2 * rank + 2); at++)
            lowest = T.Min(lowest, series[at]);
        return lowest;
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
