using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>
/// The factors of radix 5. With AVX-512, spreading a constant over the lanes at each use takes a turn from the
/// arithmetic, so a loop keeps them in registers. Narrower processors have none to spare.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Fifths<T>()
    where T : unmanaged, ILanes<T>
{
    private const double C72 = 0.30901699437494742;
    private const double S72 = 0.95105651629515357;
    private const double C144 = -0.80901699437494742;
    private const double S144 = 0.58778525229247313;

    // The JIT does not take an array's items for constants.
    private static readonly double[] Factors = [C72, S72, C144, S144];

    private readonly T cos72 = T.All(Factors[0]);
    private readonly T sin72 = T.All(Factors[1]);
    private readonly T cos144 = T.All(Factors[2]);
    private readonly T sin144 = T.All(Factors[3]);

    public T Cos72
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => T.Count == Simd.MaxLanes ? cos72 : T.All(C72);
    }

    public T Sin72
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => T.Count == Simd.MaxLanes ? sin72 : T.All(S72);
    }

    public T Cos144
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => T.Count == Simd.MaxLanes ? cos144 : T.All(C144);
    }

    public T Sin144
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => T.Count == Simd.MaxLanes ? sin144 : T.All(S144);
    }
}
