using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace SignalFlow.Dsp;

/// <summary>Counts the values of one series per lane in equal bins from its lowest value to its highest.</summary>
internal static unsafe class Histogram
{
    // The fraction of a double has a bit for each of these, and one for the upper edge of the last.
    private const int MaxBitBins = 51;

    private const int Lag = 16;
    private const double LeastRange = 1e-300;

    /// <summary>Writes the count in each bin. The first is NaN where a value is missing.</summary>
    /// <param name="counts">Has room for the whole series.</param>
    [MethodImpl(Simd.Hot)]
    public static void Count<T>(in Series<T> series, int bins, T* counts)
        where T : unmanaged, ILanes<T>
    {
        var (lowest, highest, missing) = Extremes(series);
        var scale = new Scale<T>(lowest, T.Max(highest - lowest, T.All(LeastRange)), bins);
        if (bins <= MaxBitBins)
        {
            var digits = stackalloc T[int.Log2(series.Length) + 1];
            AddBits(series, scale, counts, digits);
            ReadDigits(digits, int.Log2(series.Length) + 1, bins, counts);
        }
        else
        {
            var rows = (int)BitOperations.RoundUpToPowerOf2((uint)bins);
            var table = stackalloc int[rows * T.Count];
            CountSingly(series, scale, bins, counts, table, (rows - 1) * T.Count);
        }
        counts[0] += missing;
    }

    /// <summary>Missing is NaN where a value is not finite, and else 0.</summary>
    [MethodImpl(Simd.Hot)]
    private static (T Lowest, T Highest, T Missing) Extremes<T>(Series<T> series)
        where T : unmanaged, ILanes<T>
    {
        T lowest = series[0],
            highest = lowest,
            missing = lowest * default(T);
        for (nint t = series.Length - 1; t > 0; t -= 2)
        {
            lowest = T.Min(lowest, T.Min(series[t], series[t - 1]));
            highest = T.Max(highest, T.Max(series[t], series[t - 1]));
            missing = T.MultiplyAdd(series[t] + series[t - 1], default, missing);
        }
        return (lowest, highest, missing);
    }

    /// <summary>
    /// Counts in all bins at once. Each value becomes a word with only its bin's bit set, and the words are summed bit
    /// by bit: bit b of digit d is binary digit d of the count in bin b.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private static void AddBits<T>(in Series<T> input, in Scale<T> scaling, T* carries, T* digits)
        where T : unmanaged, ILanes<T>
    {
        var series = input;
        var scale = scaling;
        var sum = series.Length % 2 == 1 ? Bit(scale.Place(series[series.Length - 1])) : default;
        nint count = series.Length / 2;
        for (nint i = 0; i < count; i++)
            carries[i] = Add(ref sum, Bit(scale.Place(series[2 * i])), Bit(scale.Place(series[2 * i + 1])));
        for (*digits++ = sum; count > 0; *digits++ = sum)
        {
            sum = count % 2 == 1 ? carries[count - 1] : default;
            count /= 2;
            for (nint i = 0; i < count; i++)
                carries[i] = Add(ref sum, carries[2 * i], carries[2 * i + 1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Bit<T>(T place)
        where T : unmanaged, ILanes<T> => T.PowerOfTwo(place) + T.All(DoubleBits.Whole);

    /// <summary>A full adder for each bit. It returns the carries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Add<T>(ref T sum, T a, T b)
        where T : unmanaged, ILanes<T>
    {
        var odd = a ^ b;
        var carry = T.Select(odd, sum, a);
        sum ^= odd;
        return carry;
    }

    [MethodImpl(Simd.Hot)]
    private static void ReadDigits<T>(T* digits, int length, int bins, T* counts)
        where T : unmanaged, ILanes<T>
    {
        var whole = T.All(DoubleBits.Whole);
        for (var bin = 0; bin <= bins; bin++)
        {
            var bit = T.All(BitConverter.Int64BitsToDouble(1L << bin));
            T count = default;
            for (var digit = digits + length - 1; digit >= digits; digit--)
                count = T.MultiplyAdd(count, T.All(2), T.Select(bit, *digit, whole) - whole);
            count *= T.All(1.0 / (1L << bin));
            if (bin < bins)
                counts[bin] = count;
            else
                counts[bin - 1] += count;
        }
    }

    /// <param name="mask">Keeps even the bits of a NaN inside the table.</param>
    [MethodImpl(Simd.Hot)]
    private static void CountSingly<T>(
        in Series<T> input,
        in Scale<T> scaling,
        int bins,
        T* work,
        int* table,
        long mask
    )
        where T : unmanaged, ILanes<T>
    {
        var series = input;
        var scale = scaling;
        var last = T.All(bins - 1);
        // Counting runs behind, so that it never waits for the bins.
        for (nint t = 0; t < series.Length + Lag; t++)
        {
            if (t < series.Length)
            {
                var bin = T.Min(T.Floor(scale.Place(series[t])), last);
                work[t] = T.MultiplyAdd(bin, T.All(T.Count), T.All(DoubleBits.Whole));
            }
            if (t >= Lag)
                Increment<T>((long*)(work + t - Lag), mask, table);
        }
        for (var i = 0; i < bins * T.Count; i++)
            ((double*)work)[i] = table[i];
    }

    // Written out, since the JIT does not unroll a loop of eight.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Increment<T>(long* places, long mask, int* counts)
        where T : unmanaged, ILanes<T>
    {
        counts[places[0] & mask]++;
        if (T.Count > 1)
            counts[(places[1] & mask) + 1]++;
        if (T.Count > 2)
        {
            counts[(places[2] & mask) + 2]++;
            counts[(places[3] & mask) + 3]++;
        }
        if (T.Count > 4)
        {
            counts[(places[4] & mask) + 4]++;
            counts[(places[5] & mask) + 5]++;
            counts[(places[6] & mask) + 6]++;
            counts[(places[7] & mask) + 7]++;
        }
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Scale<T>(T lowest, T range, int bins)
        where T : unmanaged, ILanes<T>
    {
        private readonly T count = T.All(bins);
        private readonly T reciprocal = T.All(1) / range;

        private static bool IsFused
        {
            [MethodImpl(MethodImplOptions.AggressiveInlining)]
            get => T.Count == Simd.MaxLanes ? Avx512F.IsSupported : Fma.IsSupported;
        }

        /// <summary>In widths of a bin from the lowest value.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Place(T value)
        {
            var stretched = (value - lowest) * count;
            if (!IsFused)
                return stretched / range;
            // The reciprocal alone would round whole-numbered samples on the edge of a bin into the one below.
            // Corrected by the exact remainder, it gives the bits of the slower division.
            var rough = stretched * reciprocal;
            return T.MultiplyAdd(T.MultiplySubtract(rough, range, stretched), reciprocal, rough);
        }
    }
}
