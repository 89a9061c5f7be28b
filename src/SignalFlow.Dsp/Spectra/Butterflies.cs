using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>A Fourier transform of a few points, in registers.</summary>
internal unsafe interface IButterfly
{
    static abstract int Radix { get; }

    /// <summary>
    /// Transforms a, x[at + step], x[at + 2 step], … into y[0], y[span], …. It reads all before it writes any.
    /// </summary>
    static abstract void Run<T, TPoints>(
        ComplexLanes<T> a,
        in TPoints x,
        nint at,
        nint step,
        ComplexLanes<T>* y,
        nint span,
        in Fifths<T> fifths
    )
        where T : unmanaged, ILanes<T>
        where TPoints : struct, IPoints<T>;
}

internal readonly unsafe struct Butterfly2 : IButterfly
{
    public static int Radix => 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<T, TPoints>(
        ComplexLanes<T> a,
        in TPoints x,
        nint at,
        nint step,
        ComplexLanes<T>* y,
        nint span,
        in Fifths<T> fifths
    )
        where T : unmanaged, ILanes<T>
        where TPoints : struct, IPoints<T>
    {
        var b = x.At(at + step);
        y[0] = a + b;
        y[span] = a - b;
    }
}

internal readonly unsafe struct Butterfly3 : IButterfly
{
    private const double Sin120 = 0.8660254037844386;

    public static int Radix => 3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<T, TPoints>(
        ComplexLanes<T> a,
        in TPoints x,
        nint at,
        nint step,
        ComplexLanes<T>* y,
        nint span,
        in Fifths<T> fifths
    )
        where T : unmanaged, ILanes<T>
        where TPoints : struct, IPoints<T>
    {
        var b = x.At(at + step);
        var c = x.At(at + 2 * step);
        var sum = b + c;
        y[0] = a + sum;
        a.Plus(sum, T.All(-0.5)).Spread((b - c) * Sin120, out y[span], out y[2 * span]);
    }
}

internal readonly unsafe struct Butterfly4 : IButterfly
{
    public static int Radix => 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<T, TPoints>(
        ComplexLanes<T> a,
        in TPoints x,
        nint at,
        nint step,
        ComplexLanes<T>* y,
        nint span,
        in Fifths<T> fifths
    )
        where T : unmanaged, ILanes<T>
        where TPoints : struct, IPoints<T>
    {
        var b = x.At(at + step);
        var c = x.At(at + 2 * step);
        var d = x.At(at + 3 * step);
        var even = a + c;
        var odd = b + d;
        y[0] = even + odd;
        y[2 * span] = even - odd;
        (a - c).Spread(b - d, out y[span], out y[3 * span]);
    }
}

internal readonly unsafe struct Butterfly5 : IButterfly
{
    public static int Radix => 5;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<T, TPoints>(
        ComplexLanes<T> a,
        in TPoints x,
        nint at,
        nint step,
        ComplexLanes<T>* y,
        nint span,
        in Fifths<T> fifths
    )
        where T : unmanaged, ILanes<T>
        where TPoints : struct, IPoints<T>
    {
        var b = x.At(at + step);
        var e = x.At(at + 4 * step);
        var outerSum = b + e;
        var outer = b - e;
        var c = x.At(at + 2 * step);
        var d = x.At(at + 3 * step);
        var innerSum = c + d;
        var inner = c - d;
        y[0] = a + outerSum + innerSum;
        a.Plus(outerSum, fifths.Cos72)
            .Plus(innerSum, fifths.Cos144)
            .Spread((outer * fifths.Sin72).Plus(inner, fifths.Sin144), out y[span], out y[4 * span]);
        a.Plus(outerSum, fifths.Cos144)
            .Plus(innerSum, fifths.Cos72)
            .Spread((outer * fifths.Sin144).Minus(inner, fifths.Sin72), out y[2 * span], out y[3 * span]);
    }
}
