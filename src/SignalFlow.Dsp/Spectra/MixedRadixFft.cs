using System.Numerics;
using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>
/// A Cooley-Tukey transform by decimation in time, one channel per lane, for lengths whose prime factors are small.
/// </summary>
internal sealed unsafe class MixedRadixFft
{
    private const int MaxRadix = 61;

    // Parts of this size go through all their stages while they are in the first-level cache.
    private const int CachedBytes = 16 * 1024;

    // The first stage has no twiddles, so the radix that would need most of them goes first.
    private static readonly int[] QuickRadices = [5, 4, 3, 2];

    private readonly int length;
    private readonly Stage[] stages;

    // Where each butterfly of the first stage writes. They run in the order of the input, which suits prefetching.
    private readonly int[] places;

    public MixedRadixFft(int length)
    {
        this.length = length;
        var radices = Radices(length);
        stages = new Stage[radices.Count];
        for (int s = 0, span = 1; s < stages.Length; span *= radices[s++])
            stages[s] = new Stage(radices[s], span);
        places = [.. Enumerable.Range(0, length / radices[0]).Select(Place)];
    }

    /// <summary>exp(-2 pi i k / n).</summary>
    public static Complex Root(long k, long n) => new(double.CosPi(2.0 * k / n), -double.SinPi(2.0 * k / n));

    public static bool Suits(int length) => Radices(length)[^1] <= MaxRadix;

    /// <summary>The first length from this one on that has no prime factor above 5.</summary>
    public static int QuickLength(int least)
    {
        var best = long.MaxValue;
        for (long fives = 1; fives < best; fives *= 5)
        {
            for (var odd = fives; odd < best; odd *= 3)
                best = Math.Min(best, odd * (long)BitOperations.RoundUpToPowerOf2((ulong)((least + odd - 1) / odd)));
        }
        return checked((int)best);
    }

    /// <summary>Transforms one series, to prepare a filter.</summary>
    public Complex[] Transform(Complex[] series)
    {
        Simd.Require(series.Length == length);
        var result = new Complex[length];
        fixed (
            Complex* source = series,
                target = result
        )
            Run(new StoredPoints<Lanes1>((ComplexLanes<Lanes1>*)source), (ComplexLanes<Lanes1>*)target);
        return result;
    }

    /// <summary>Writes the transform in order. The input must not lie in <paramref name="data"/>.</summary>
    [MethodImpl(Simd.Hot)]
    public void Run<T, TPoints>(in TPoints input, ComplexLanes<T>* data)
        where T : unmanaged, ILanes<T>
        where TPoints : struct, IPoints<T>
    {
        switch (stages[0].Radix)
        {
            case 5:
                Read<T, TPoints, Butterfly5>(input, data);
                break;
            case 4:
                Read<T, TPoints, Butterfly4>(input, data);
                break;
            case 3:
                Read<T, TPoints, Butterfly3>(input, data);
                break;
            case 2:
                Read<T, TPoints, Butterfly2>(input, data);
                break;
            default:
                for (var i = 0; i < places.Length; i++)
                    data[places[i]] = input.At(i);
                break;
        }
        Finish(data, stages.Length - 1);
    }

    private static List<int> Radices(int length)
    {
        var found = new List<int>();
        foreach (var radix in QuickRadices)
        {
            for (; length % radix == 0; length /= radix)
                found.Add(radix);
        }
        if (found.Count == 0)
            found.Add(1);
        for (var factor = 7; length > 1; factor += 2)
        {
            for (; length % factor == 0; length /= factor)
                found.Add(factor);
        }
        return found;
    }

    /// <summary>The index with its digits reversed.</summary>
    private int Place(int index)
    {
        var place = 0;
        for (var s = stages.Length - 1; s >= 0; index /= stages[s--].Radix)
            place += index % stages[s].Radix * stages[s].Span;
        return place;
    }

    [MethodImpl(Simd.Hot)]
    private void Read<T, TPoints, TButterfly>(in TPoints input, ComplexLanes<T>* data)
        where T : unmanaged, ILanes<T>
        where TPoints : struct, IPoints<T>
        where TButterfly : IButterfly
    {
        var fifths = new Fifths<T>();
        var points = input;
        nint step = places.Length;
        nint index = 0;
        foreach (var place in places)
        {
            TButterfly.Run(points.At(index), points, index, step, data + place, 1, fifths);
            index++;
        }
    }

    /// <summary>Takes one block of stage <paramref name="last"/> from the second stage through that one.</summary>
    [MethodImpl(Simd.Hot)]
    private void Finish<T>(ComplexLanes<T>* block, int last)
        where T : unmanaged, ILanes<T>
    {
        var end = block + stages[last].Radix * stages[last].Span;
        var next = 1;
        if (last > 1 && end - block > CachedBytes / sizeof(ComplexLanes<T>))
        {
            for (var part = block; part < end; part += stages[last].Span)
                Finish(part, last - 1);
            next = last;
        }
        for (; next <= last; next++)
            Combine(stages[next], block, end);
    }

    [MethodImpl(Simd.Hot)]
    private static void Combine<T>(Stage stage, ComplexLanes<T>* data, ComplexLanes<T>* end)
        where T : unmanaged, ILanes<T>
    {
        fixed (Complex* w = stage.Twiddles)
        {
            switch (stage.Radix)
            {
                case 5:
                    Combine<T, Butterfly5>(data, end, w, stage.Span);
                    break;
                case 4:
                    Combine<T, Butterfly4>(data, end, w, stage.Span);
                    break;
                case 3:
                    Combine<T, Butterfly3>(data, end, w, stage.Span);
                    break;
                case 2:
                    Combine<T, Butterfly2>(data, end, w, stage.Span);
                    break;
                default:
                    CombineOdd(data, end, w, stage.Span, stage.Roots);
                    break;
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    private static void Combine<T, TButterfly>(ComplexLanes<T>* data, ComplexLanes<T>* end, Complex* w, nint span)
        where T : unmanaged, ILanes<T>
        where TButterfly : IButterfly
    {
        var fifths = new Fifths<T>();
        for (var block = data; block < end; block += TButterfly.Radix * span)
        {
            var twiddle = w;
            for (ComplexLanes<T>* x = block, stop = block + span; x < stop; x++, twiddle++)
                TButterfly.Run(*x, new Twiddled<T>(x, twiddle), 0, span, x, span, fifths);
        }
    }

    [MethodImpl(Simd.Hot)]
    private static void CombineOdd<T>(
        ComplexLanes<T>* data,
        ComplexLanes<T>* end,
        Complex* w,
        nint span,
        Complex[] roots
    )
        where T : unmanaged, ILanes<T>
    {
        var radix = roots.Length;
        var half = radix / 2;
        var sums = stackalloc ComplexLanes<T>[half + 1];
        var differences = stackalloc ComplexLanes<T>[half + 1];
        for (var block = data; block < end; block += radix * span)
        {
            for (nint j = 0; j < span; j++)
            {
                var x = block + j;
                var first = x[0];
                for (var q = 1; q <= half; q++)
                {
                    ComplexLanes<T> a = x[q * span] * w[j + q * span],
                        b = x[(radix - q) * span] * w[j + (radix - q) * span];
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
                        even += sums[q] * roots[angle].Real;
                        odd -= differences[q] * roots[angle].Imaginary;
                    }
                    even.Spread(odd, out x[p * span], out x[(radix - p) * span]);
                }
            }
        }
    }

    /// <summary>Joins <see cref="Radix"/> transforms of length <see cref="Span"/> into one.</summary>
    private sealed class Stage
    {
        public readonly int Radix;
        public readonly int Span;
        public readonly Complex[] Roots;

        // A factor for each point of a block.
        public readonly Complex[] Twiddles;

        public Stage(int radix, int span)
        {
            Radix = radix;
            Span = span;
            Roots = new Complex[radix];
            Twiddles = new Complex[radix * span];
            for (var q = 0; q < radix; q++)
            {
                Roots[q] = Root(q, radix);
                for (var j = 0; j < span; j++)
                    Twiddles[q * span + j] = Root(q * j, Twiddles.Length);
            }
        }
    }

    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Twiddled<T>(ComplexLanes<T>* data, Complex* twiddles) : IPoints<T>
        where T : unmanaged, ILanes<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ComplexLanes<T> At(nint index) => data[index] * twiddles[index];
    }
}
