using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>
/// The square of what rounding leaves of a series' sum once its mean is gone, which is all that an untapered spectrum
/// holds at 0 Hz. Its logarithm is a number like any other to a classifier, and stored models weigh it. So the values
/// are added in one fixed order, whatever the FFT does: that of an FFT by radix 4 and then by rising primes.
/// </summary>
internal sealed unsafe class RoundingAtZero(Welch welch)
{
    private readonly Summariser summariser = new(welch.SegmentLength, welch.Layout.Channels);
    private readonly double[] squares = new double[welch.Layout.Channels];

    /// <summary>False for a length that 0.1.0 transformed by Bluestein's method, which rounds differently.</summary>
    public bool IsAsReleased { get; } = MixedRadixFft.Suits(welch.SegmentLength);

    /// <summary>Writes the density's row of 0 Hz.</summary>
    public void Compute(ReadOnlySpan<double> epoch, Span<double> density)
    {
        density.Clear();
        for (var s = 0; s < welch.Layout.Segments; s++)
        {
            summariser.Take<SquaredSum>(welch.Segment(epoch, s), squares);
            PlainSums.AddScaled(density, squares, welch.Scale);
        }
    }

    private readonly struct SquaredSum : ISummary
    {
        [MethodImpl(Simd.Hot)]
        public static T Of<T>(in Series<T> series, T* work)
            where T : unmanaged, ILanes<T>
        {
            var length = series.Length;
            T first = series[0],
                mean = default;
            for (var t = 0; t < length; t++)
                mean += series[t] - first;
            mean /= T.All(length);
            for (var t = 0; t < length; t++)
                work[t] = series[t] - first - mean;

            // The even and the odd samples of an even length meet last.
            var last = length % 2 == 0 ? 2 : 1;
            for (; length / last % 4 == 0; length /= 4)
                AddFours(work, length / 4);
            for (var radix = 2; length > last; radix++)
            {
                for (; length / last % radix == 0; length /= radix)
                    Add(work, length / radix, radix);
            }
            Add(work, 1, last);
            return work[0] * work[0];
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void AddFours<T>(T* values, nint span)
            where T : unmanaged, ILanes<T>
        {
            for (var x = values; x < values + span; x++)
                *x = (x[0] + x[2 * span]) + (x[span] + x[3 * span]);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Add<T>(T* values, nint span, int radix)
            where T : unmanaged, ILanes<T>
        {
            for (var x = values; x < values + span; x++)
            {
                if (radix == 2)
                    *x += x[span];
                for (var q = 1; 2 * q < radix; q++)
                    *x += x[q * span] + x[(radix - q) * span];
            }
        }
    }
}
