using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>One series per lane, read where it lies: in rows that are <paramref name="step"/> values apart.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly unsafe struct Series<T>(double* source, nint step, int length)
    where T : unmanaged, ILanes<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Series(T* values, int length)
        : this((double*)values, T.Count, length) { }

    public int Length => length;

    public T this[nint t]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => T.Load(source + t * step);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void CopyTo(T* target) => LaneSeries.Gather(source, step, length, target);

    [MethodImpl(Simd.Hot)]
    public T Sum()
    {
        T even = default,
            odd = default;
        for (nint t = 1; t < length; t += 2)
        {
            even += this[t - 1];
            odd += this[t];
        }
        return length % 2 == 0 ? even + odd : even + odd + this[length - 1];
    }

    /// <summary>The sum of squared distances from a centre.</summary>
    [MethodImpl(Simd.Hot)]
    public T Squares(T centre)
    {
        T even = default,
            odd = default;
        for (nint t = 1; t < length; t += 2)
        {
            even = T.MultiplyAdd(this[t - 1] - centre, this[t - 1] - centre, even);
            odd = T.MultiplyAdd(this[t] - centre, this[t] - centre, odd);
        }
        if (length % 2 == 0)
            return even + odd;
        var last = this[length - 1] - centre;
        return T.MultiplyAdd(last, last, even + odd);
    }
}
