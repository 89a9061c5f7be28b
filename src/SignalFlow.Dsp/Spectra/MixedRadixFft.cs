using System.Numerics;
using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>
/// An in-place Cooley-Tukey transform, one channel per lane, for lengths whose prime factors are small.
/// </summary>
internal sealed unsafe class MixedRadixFft
{
    public const int MaxRadix = 61;

    private readonly int length;
    private readonly int[] radices;
    private readonly Complex[] roots;

    public MixedRadixFft(int length)
    {
        this.length = length;
        radices = Radices(length);
        roots = [.. Enumerable.Range(0, length).Select(k => Root(k, length))];
        Places = [.. Enumerable.Range(0, length).Select(Place)];
    }

    /// <summary>Where each input must be put before <see cref="Run"/>. The output is in order.</summary>
    public int[] Places { get; }

    /// <summary>exp(-2 pi i k / n).</summary>
    public static Complex Root(long k, long n) => new(double.CosPi(2.0 * k / n), -double.SinPi(2.0 * k / n));

    public static bool Suits(int length) => Radices(length).All(radix => radix <= MaxRadix);

    [MethodImpl(Simd.Hot)]
    public void Run<T>(ComplexLanes<T>* data)
        where T : unmanaged, ILanes<T>
    {
        fixed (Complex* w = roots)
        {
            var span = 1;
            foreach (var radix in radices)
            {
                switch (radix)
                {
                    case 2:
                        Radix2(data, w, span);
                        break;
                    case 4:
                        Radix4(data, w, span);
                        break;
                    case 5:
                        Radix5(data, w, span);
                        break;
                    default:
                        OddRadix(data, w, span, radix);
                        break;
                }
                span *= radix;
            }
        }
    }

    private static int[] Radices(int length)
    {
        var found = new List<int>();
        for (; length % 4 == 0; length /= 4)
            found.Add(4);
        for (var factor = 2; length > 1; factor++)
        {
            for (; length % factor == 0; length /= factor)
                found.Add(factor);
        }
        return [.. found];
    }

    private int Place(int index)
    {
        var (place, span) = (0, length);
        for (var stage = radices.Length - 1; stage >= 0; index /= radices[stage--])
            place += index % radices[stage] * (span /= radices[stage]);
        return place;
    }

    [MethodImpl(Simd.Hot)]
    private void Radix2<T>(ComplexLanes<T>* data, Complex* w, nint span)
        where T : unmanaged, ILanes<T>
    {
        nint step = length / (2 * span);
        for (var block = data; block < data + length; block += 2 * span)
        {
            for (nint j = 0; j < span; j++)
            {
                ComplexLanes<T> a = block[j],
                    b = block[j + span] * w[j * step];
                block[j] = a + b;
                block[j + span] = a - b;
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    private void Radix4<T>(ComplexLanes<T>* data, Complex* w, nint span)
        where T : unmanaged, ILanes<T>
    {
        nint step = length / (4 * span);
        for (var block = data; block < data + length; block += 4 * span)
        {
            for (nint j = 0, k = 0; j < span; j++, k += step)
            {
                var x = block + j;
                ComplexLanes<T> a = x[0],
                    b = x[span] * w[k],
                    c = x[2 * span] * w[2 * k],
                    d = x[3 * span] * w[3 * k];
                ComplexLanes<T> even = a + c,
                    odd = b + d;
                x[0] = even + odd;
                x[2 * span] = even - odd;
                (a - c).Spread(b - d, out x[span], out x[3 * span]);
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    private void Radix5<T>(ComplexLanes<T>* data, Complex* w, nint span)
        where T : unmanaged, ILanes<T>
    {
        nint step = length / (5 * span);
        double cos1 = w[length / 5].Real,
            sin1 = -w[length / 5].Imaginary,
            cos2 = w[2 * length / 5].Real,
            sin2 = -w[2 * length / 5].Imaginary;
        for (var block = data; block < data + length; block += 5 * span)
        {
            for (nint j = 0, k = 0; j < span; j++, k += step)
            {
                var x = block + j;
                ComplexLanes<T> a = x[0],
                    b = x[span] * w[k],
                    c = x[2 * span] * w[2 * k],
                    d = x[3 * span] * w[3 * k],
                    e = x[4 * span] * w[4 * k];
                ComplexLanes<T> sum1 = b + e,
                    sum2 = c + d,
                    difference1 = b - e,
                    difference2 = c - d;
                x[0] = a + sum1 + sum2;
                (a + sum1 * cos1 + sum2 * cos2).Spread(
                    difference1 * sin1 + difference2 * sin2,
                    out x[span],
                    out x[4 * span]
                );
                (a + sum1 * cos2 + sum2 * cos1).Spread(
                    difference1 * sin2 - difference2 * sin1,
                    out x[2 * span],
                    out x[3 * span]
                );
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    private void OddRadix<T>(ComplexLanes<T>* data, Complex* w, nint span, int radix)
        where T : unmanaged, ILanes<T>
    {
        var (step, half, turn) = (length / (radix * span), radix / 2, length / radix);
        var sums = stackalloc ComplexLanes<T>[half + 1];
        var differences = stackalloc ComplexLanes<T>[half + 1];
        for (var block = data; block < data + length; block += radix * span)
        {
            for (nint j = 0, k = 0; j < span; j++, k += step)
            {
                var x = block + j;
                var first = x[0];
                for (var q = 1; q <= half; q++)
                {
                    ComplexLanes<T> a = x[q * span] * w[q * k],
                        b = x[(radix - q) * span] * w[(radix - q) * k];
                    sums[q] = a + b;
                    differences[q] = a - b;
                    x[0] += sums[q];
                }
                for (var p = 1; p <= half; p++)
                {
                    ComplexLanes<T> even = first,
                        odd = default;
                    for (int q = 1, angle = p; q <= half; q++, angle += angle + p >= radix ? p - radix : p)
                    {
                        even += sums[q] * w[angle * turn].Real;
                        odd -= differences[q] * w[angle * turn].Imaginary;
                    }
                    even.Spread(odd, out x[p * span], out x[(radix - p) * span]);
                }
            }
        }
    }
}
