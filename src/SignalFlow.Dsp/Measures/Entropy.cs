using System.Numerics;
using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>Shannon entropies, in nats. A series without any weight or energy has entropy 0.</summary>
internal static unsafe class Entropy
{
    /// <summary>-p ln p for p = weight / total.</summary>
    public static double Term(double weight, double total)
    {
        var share = weight / total;
        return share is > 0 and < double.PositiveInfinity ? -share * Math.Log(share) : 0;
    }

    /// <summary>Of each weight's share of their sum.</summary>
    public readonly struct OfWeights : ISummary
    {
        private const double LeastTotal = 1e-300;

        [MethodImpl(Simd.Hot)]
        public static T Of<T>(in Series<T> series, T* work)
            where T : unmanaged, ILanes<T>
        {
            var scale = T.All(1) / T.Max(T.All(LeastTotal), series.Sum());
            T entropy = default;
            for (var i = 0; i < series.Length; i++)
            {
                var share = series[i] * scale;
                entropy = T.MultiplySubtract(share, LaneMath.Log(share), entropy);
            }
            return entropy;
        }
    }

    /// <summary>Of a histogram of the values, with ⌈√n⌉ equal bins from the lowest to the highest.</summary>
    public readonly struct OfAmplitudes : ISummary
    {
        [MethodImpl(Simd.Hot)]
        public static T Of<T>(in Series<T> series, T* work)
            where T : unmanaged, ILanes<T>
        {
            var bins = (int)Math.Ceiling(Math.Sqrt(series.Length));
            Histogram.Count(series, bins, work);
            return OfWeights.Of(new Series<T>(work, bins), work);
        }
    }

    /// <summary>
    /// Of the squared Walsh coefficients of the series, padded with zeros to a power of two. Their order by sequency
    /// makes no difference to it.
    /// </summary>
    public readonly struct OfSequencies : ISummary
    {
        [MethodImpl(Simd.Hot)]
        public static T Of<T>(in Series<T> series, T* work)
            where T : unmanaged, ILanes<T>
        {
            var size = (int)BitOperations.RoundUpToPowerOf2((uint)series.Length);
            series.CopyTo(work);
            for (var t = series.Length; t < size; t++)
                work[t] = default;
            for (nint half = 1; half < size; half *= 2)
            {
                for (nint i = 0; i < size / 2; i++)
                {
                    var pair = work + i + (i & -half);
                    var sum = pair[0] + pair[half];
                    pair[half] = pair[0] - pair[half];
                    pair[0] = sum;
                }
            }
            for (var t = 0; t < size; t++)
                work[t] *= work[t];
            return OfWeights.Of(new Series<T>(work, size), work);
        }
    }
}
