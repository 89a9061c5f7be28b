using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

internal static unsafe class Logarithm
{
    /// <summary>A flat channel gets the logarithm of this, not minus infinity.</summary>
    private const double LeastPower = 1e-100;

    /// <summary>Fewer values would not repay the time that it takes to compile the kernel.</summary>
    private const int LeastForKernel = 64;

    [MethodImpl(Simd.Hot)]
    public static void OfPowers(Span<double> powers, VectorWidth width = VectorWidth.Best)
    {
        // The kernel takes whole vectors, so that it is compiled for one width. It would hide a missing value.
        var whole = powers[..(powers.Length / Simd.MaxLanes * Simd.MaxLanes)];
        if (whole.Length >= LeastForKernel && Finite.All(whole, width))
        {
            fixed (double* values = whole)
            {
                var kernel = new Kernel(values);
                Simd.Across(ref kernel, whole.Length, width);
            }
            powers = powers[whole.Length..];
        }
        foreach (ref var power in powers)
            power = Math.Log(Math.Max(power, LeastPower));
    }

    private readonly struct Kernel(double* values) : IColumnKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<T>(int start, int end)
            where T : unmanaged, ILanes<T>
        {
            for (double* at = values + start, stop = values + end; at < stop; at += T.Count)
                T.Store(LaneMath.Log(T.Max(T.Load(at), T.All(LeastPower))), at);
        }
    }
}
