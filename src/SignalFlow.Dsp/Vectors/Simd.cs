using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SignalFlow.Dsp;

/// <summary>
/// Doubles per vector. Kernels take it as a parameter so that each width can be tested on any machine.
/// </summary>
internal enum VectorWidth
{
    Best = 0,
    Scalar = 1,
    Bits128 = 2,
    Bits256 = 4,
    Bits512 = 8,
}

/// <summary>Work on independent columns, such as channels.</summary>
internal interface IColumnKernel
{
    /// <summary>
    /// Handles columns from <paramref name="start"/> up to <paramref name="end"/>, a whole number of vectors.
    /// </summary>
    void Run<T>(int start, int end)
        where T : unmanaged, ILanes<T>;
}

internal static class Simd
{
    /// <summary>For kernels: optimised from their first call, not after the JIT has watched them.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public const int MaxLanes = 8;

    public static int Lanes(VectorWidth width) =>
        width != VectorWidth.Best ? (int)width
        : Vector512.IsHardwareAccelerated ? 8
        : Vector256.IsHardwareAccelerated ? 4
        : 2;

    public static int RoundUp(int count) => (count + MaxLanes - 1) / MaxLanes * MaxLanes;

    /// <summary>Covers the columns with the widest vectors, and what remains with narrower ones.</summary>
    [MethodImpl(Hot)]
    public static void Across<TKernel>(ref TKernel kernel, int columns, VectorWidth width)
        where TKernel : struct, IColumnKernel, allows ref struct
    {
        var (lanes, done) = (Lanes(width), 0);
        if (lanes >= 8 && columns >= 8)
            kernel.Run<Lanes8>(0, done = columns & ~7);
        if (lanes >= 4 && columns - done >= 4)
            kernel.Run<Lanes4>(done, done = columns & ~3);
        if (lanes >= 2 && columns - done >= 2)
            kernel.Run<Lanes2>(done, done = columns & ~1);
        if (columns > done)
            kernel.Run<Lanes1>(done, columns);
    }

    /// <summary>Kernels use pointers, so lengths are checked once, on the way in.</summary>
    public static void Require(bool condition, [CallerArgumentExpression(nameof(condition))] string? rule = null)
    {
        if (!condition)
            throw new ArgumentException($"A buffer has the wrong size: {rule}.");
    }
}

/// <summary>A number as a type, so that the JIT unrolls a kernel for it and keeps its variables in registers.</summary>
internal interface IConstant
{
    static abstract int Value { get; }
}

internal readonly struct One : IConstant
{
    public static int Value => 1;
}

internal readonly struct Two : IConstant
{
    public static int Value => 2;
}

internal readonly struct Three : IConstant
{
    public static int Value => 3;
}

internal readonly struct Four : IConstant
{
    public static int Value => 4;
}
