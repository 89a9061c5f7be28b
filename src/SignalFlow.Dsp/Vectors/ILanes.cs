namespace SignalFlow.Dsp;

/// <summary>
/// A vector of doubles. A kernel is written once against this and compiled for each width.
/// <see cref="System.Numerics.Vector{T}"/> would not do: it stops at four lanes.
/// </summary>
internal unsafe interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator ^(T a, T b);

    static abstract T All(double value);

    static abstract T Load(double* source);

    static abstract T Gather(double* source, int* indices);

    /// <summary>a * b + c, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>c - a * b, fused on x86 where the processor can.</summary>
    static abstract T MultiplySubtract(T a, T b, T c);

    static abstract T Abs(T a);

    static abstract T Floor(T a);

    /// <summary>The e of a positive number m 2^e, with m from 1 to below 2.</summary>
    static abstract T Exponent(T a);

    /// <summary>The m of a positive number m 2^e, from 1 to below 2.</summary>
    static abstract T Significand(T a);

    /// <summary>2^⌊e⌋, for e from -1022 to 1023.</summary>
    static abstract T PowerOfTwo(T e);

    /// <summary>The bits of a where those of the mask are set, and those of b elsewhere.</summary>
    static abstract T Select(T mask, T a, T b);

    static abstract T Min(T a, T b);

    static abstract T Max(T a, T b);

    /// <summary>False where any lane is NaN.</summary>
    static abstract bool AllLess(T a, T b);

    static abstract double Sum(T a);

    static abstract void Store(T a, double* target);
}
