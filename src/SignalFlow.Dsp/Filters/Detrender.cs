using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

internal static unsafe class Detrender
{
    /// <summary>Subtracts each interleaved channel's mean, or its least-squares line.</summary>
    public static void Apply(
        ReadOnlySpan<double> epoch,
        Span<double> output,
        int channels,
        bool linear,
        VectorWidth width = VectorWidth.Best
    )
    {
        Simd.Require(epoch.Length > 0 && epoch.Length % channels == 0 && output.Length == epoch.Length);
        fixed (
            double* source = epoch,
                target = output
        )
        {
            var kernel = new Kernel(source, target, epoch.Length / channels, channels, linear);
            Simd.Across(ref kernel, channels, width);
        }
    }

    private readonly struct Kernel(double* source, double* target, int length, int channels, bool linear)
        : IColumnKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<T>(int start, int end)
            where T : unmanaged, ILanes<T>
        {
            var middle = (length - 1) / 2.0;
            var spread = length * ((double)length * length - 1) / 12;
            for (var c = start; c < end; c += T.Count)
            {
                // Sums are taken from the first sample, so that a flat channel comes out as exact zeros.
                T first = T.Load(source + c),
                    sum = default,
                    moment = default;
                for (var t = 0; t < length; t++)
                {
                    var x = T.Load(source + t * channels + c) - first;
                    sum += x;
                    moment = T.MultiplyAdd(x, T.All(t - middle), moment);
                }
                T mean = sum / T.All(length),
                    slope = linear && length > 1 ? moment / T.All(spread) : default;
                for (var t = 0; t < length; t++)
                    T.Store(
                        T.Load(source + t * channels + c) - first - T.MultiplyAdd(slope, T.All(t - middle), mean),
                        target + t * channels + c
                    );
            }
        }
    }
}
