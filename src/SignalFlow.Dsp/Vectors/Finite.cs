using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>
/// Tells samples from missing values. A value so large that its square could overflow counts as missing, like NaN and
/// infinity.
/// </summary>
internal static unsafe class Finite
{
    private const double Limit = 1e100;

    public static bool Is(double value) => Math.Abs(value) < Limit;

    [MethodImpl(Simd.Hot)]
    public static bool All(ReadOnlySpan<double> values, VectorWidth width = VectorWidth.Best)
    {
        fixed (double* start = values)
        {
            var scan = new Scan(start);
            Simd.Across(ref scan, values.Length, width);
            return !scan.FoundMissing;
        }
    }

    private struct Scan(double* values) : IColumnKernel
    {
        public bool FoundMissing { get; private set; }

        [MethodImpl(Simd.Hot)]
        public void Run<T>(int start, int end)
            where T : unmanaged, ILanes<T>
        {
            var limit = T.All(Limit);
            for (double* at = values + start, stop = values + end; at < stop; at += T.Count)
            {
                if (!T.AllLess(T.Abs(T.Load(at)), limit))
                {
                    FoundMissing = true;
                    return;
                }
            }
        }
    }
}
