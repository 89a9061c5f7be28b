using System.Runtime.CompilerServices;
using SignalFlow.Dsp;
using SignalFlow.Evaluation;

namespace SignalFlow.Benchmarks;

/// <summary>The most that one core can compute and copy, to hold the kernels against.</summary>
internal static class MachineLimits
{
    private const int Rounds = 10_000;
    private const int Chains = 12;

    public static object Measure()
    {
        var lanes = Simd.Lanes(VectorWidth.Best);
        Func<double, double> multiplyAdds = lanes switch
        {
            8 => MultiplyAdds<Lanes8>,
            4 => MultiplyAdds<Lanes4>,
            _ => MultiplyAdds<Lanes2>,
        };
        var (from, to) = (new double[1 << 17], new double[1 << 17]);
        Array.Fill(from, 1);
        return new
        {
            bits = 64 * lanes,
            multiplyAddsPerSecond = (double)Rounds
                * Chains
                * lanes
                / Timing.SecondsPerCall(() => multiplyAdds(0.5), 0.3, CancellationToken.None),
            // A megabyte in and one out, as in the largest workload.
            valuesCopiedPerSecond = from.Length
                / Timing.SecondsPerCall(() => from.CopyTo(to.AsSpan()), 0.3, CancellationToken.None),
        };
    }

    // Enough independent chains to fill every unit despite the latency of each.
    [MethodImpl(Simd.Hot)]
    private static double MultiplyAdds<T>(double factor)
        where T : unmanaged, ILanes<T>
    {
        T x = T.All(factor),
            a = T.All(1),
            b = a + a,
            c = b + a,
            d = c + a,
            e = d + a,
            f = e + a,
            g = f + a,
            h = g + a,
            i = h + a,
            j = i + a,
            k = j + a,
            l = k + a;
        for (var round = 0; round < Rounds; round++)
        {
            (a, b, c, d) = (
                T.MultiplyAdd(x, x, a),
                T.MultiplyAdd(x, x, b),
                T.MultiplyAdd(x, x, c),
                T.MultiplyAdd(x, x, d)
            );
            (e, f, g, h) = (
                T.MultiplyAdd(x, x, e),
                T.MultiplyAdd(x, x, f),
                T.MultiplyAdd(x, x, g),
                T.MultiplyAdd(x, x, h)
            );
            (i, j, k, l) = (
                T.MultiplyAdd(x, x, i),
                T.MultiplyAdd(x, x, j),
                T.MultiplyAdd(x, x, k),
                T.MultiplyAdd(x, x, l)
            );
        }
        return T.Sum(a + b + c + d + e + f + g + h + i + j + k + l);
    }
}
