using System.Numerics;
using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>One complex number per lane.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct ComplexLanes<T>(T real, T imaginary)
    where T : unmanaged, ILanes<T>
{
    public readonly T Real = real;
    public readonly T Imaginary = imaginary;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<T> operator +(ComplexLanes<T> a, ComplexLanes<T> b) =>
        new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<T> operator -(ComplexLanes<T> a, ComplexLanes<T> b) =>
        new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<T> operator *(ComplexLanes<T> a, double b) =>
        new(a.Real * T.All(b), a.Imaginary * T.All(b));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<T> operator *(ComplexLanes<T> a, T b) => new(a.Real * b, a.Imaginary * b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes<T> operator *(ComplexLanes<T> a, in Complex b)
    {
        T real = T.All(b.Real),
            imaginary = T.All(b.Imaginary);
        return new(
            T.MultiplySubtract(a.Imaginary, imaginary, a.Real * real),
            T.MultiplyAdd(a.Real, imaginary, a.Imaginary * real)
        );
    }

    /// <summary>this + b * factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes<T> Plus(ComplexLanes<T> b, T factor) =>
        new(T.MultiplyAdd(b.Real, factor, Real), T.MultiplyAdd(b.Imaginary, factor, Imaginary));

    /// <summary>this - b * factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes<T> Minus(ComplexLanes<T> b, T factor) =>
        new(T.MultiplySubtract(b.Real, factor, Real), T.MultiplySubtract(b.Imaginary, factor, Imaginary));

    /// <summary>Writes this - i b and this + i b, the pair that every butterfly ends with.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Spread(ComplexLanes<T> b, out ComplexLanes<T> minus, out ComplexLanes<T> plus)
    {
        minus = new(Real + b.Imaginary, Imaginary - b.Real);
        plus = new(Real - b.Imaginary, Imaginary + b.Real);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes<T> Conjugate() => new(Real, default(T) - Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Power() => T.MultiplyAdd(Real, Real, Imaginary * Imaginary);
}
