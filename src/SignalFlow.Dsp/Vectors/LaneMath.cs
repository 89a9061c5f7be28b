using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

internal static class LaneMath
{
    private const double Root2 = 1.4142135623730951;
    private const double Ln2 = 0.6931471805599453;

    /// <summary>
    /// The natural logarithm of a normal positive number, to a few times 1e-16 or of its size. Zero gives about -709,
    /// so 0 ln 0 is 0. It is inlined, where the runtime's own would start unoptimised.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Log<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        // With x √2 = m 2^e, ln x = e ln 2 + 2 artanh s, where s = (m - √2) / (m + √2) is at most 0.172 in size.
        var scaled = x * T.All(Root2);
        var m = T.Significand(scaled);
        var s = (m - T.All(Root2)) / (m + T.All(Root2));
        var square = s * s;
        // The series 2 + 2 s² / 3 + 2 s⁴ / 5 + …, refitted at Chebyshev's nodes so that seven terms do for nine.
        var series = T.MultiplyAdd(square, T.All(0.16729384179296386), T.All(0.18131491205453776));
        series = T.MultiplyAdd(square, series, T.All(0.22223118268982409));
        series = T.MultiplyAdd(square, series, T.All(0.2857142084466348));
        series = T.MultiplyAdd(square, series, T.All(0.40000000028497984));
        series = T.MultiplyAdd(square, series, T.All(0.6666666666663668));
        series = T.MultiplyAdd(square, series, T.All(2));
        return T.MultiplyAdd(s, series, T.Exponent(scaled) * T.All(Ln2));
    }
}
