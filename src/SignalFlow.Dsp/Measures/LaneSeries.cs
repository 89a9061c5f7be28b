using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>Loops over contiguous series, one per lane.</summary>
internal static unsafe class LaneSeries
{
    /// <summary>Copies neighbouring channels out of their rows.</summary>
    [MethodImpl(Simd.Hot)]
    public static void Gather<T>(double* source, nint channels, int length, T* series)
        where T : unmanaged, ILanes<T>
    {
        for (var end = series + length; series < end; series++, source += channels)
            *series = T.Load(source);
    }

    /// <summary>
    /// Writes the sum of a[t] b[t - lag] for each lag from 0. Lags go four at a time, so up to three more are read and
    /// written.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public static void LaggedProducts<T>(T* a, T* b, int length, int lags, T* products)
        where T : unmanaged, ILanes<T>
    {
        for (var lag = 0; lag < lags; lag += 4)
        {
            T sum0 = default,
                sum1 = default,
                sum2 = default,
                sum3 = default;
            for (T* x = a, y = b - lag, end = a + length; x < end; x++, y++)
            {
                var value = *x;
                sum0 = T.MultiplyAdd(value, y[0], sum0);
                sum1 = T.MultiplyAdd(value, y[-1], sum1);
                sum2 = T.MultiplyAdd(value, y[-2], sum2);
                sum3 = T.MultiplyAdd(value, y[-3], sum3);
            }
            products[lag] = sum0;
            products[lag + 1] = sum1;
            products[lag + 2] = sum2;
            products[lag + 3] = sum3;
        }
    }
}
