using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>Subtracts the mean of some channels, or of all, from every channel.</summary>
/// <param name="reference">The channels to average; null for all.</param>
internal sealed unsafe class AverageReference(int channels, int[]? reference, VectorWidth width = VectorWidth.Best)
{
    public void Apply(ReadOnlySpan<double> input, Span<double> output)
    {
        Simd.Require(input.Length % channels == 0 && output.Length == input.Length);
        var lanes = Math.Min(Simd.Lanes(width), channels);
        if (lanes >= 8)
            Apply<Lanes8>(input, output);
        else if (lanes >= 4)
            Apply<Lanes4>(input, output);
        else if (lanes >= 2)
            Apply<Lanes2>(input, output);
        else
            Apply<Lanes1>(input, output);
    }

    [MethodImpl(Simd.Hot)]
    private void Apply<T>(ReadOnlySpan<double> input, Span<double> output)
        where T : unmanaged, ILanes<T>
    {
        var (count, whole) = (channels, channels / T.Count * T.Count);
        fixed (
            double* source = input,
                target = output
        )
        {
            for (var at = 0; at < input.Length; at += count)
            {
                double* row = source + at,
                    result = target + at;
                var mean = reference is null
                    ? Sum<T>(row, whole, count) / count
                    : Sum(input.Slice(at, count), reference) / reference.Length;
                var means = T.All(mean);
                for (var c = 0; c < whole; c += T.Count)
                    T.Store(T.Load(row + c) - means, result + c);
                for (var c = whole; c < count; c++)
                    result[c] = row[c] - mean;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum<T>(double* row, int whole, int count)
        where T : unmanaged, ILanes<T>
    {
        T sums = default;
        for (var c = 0; c < whole; c += T.Count)
            sums += T.Load(row + c);
        var sum = T.Sum(sums);
        for (var c = whole; c < count; c++)
            sum += row[c];
        return sum;
    }

    private static double Sum(ReadOnlySpan<double> row, int[] chosen)
    {
        var sum = 0.0;
        foreach (var c in chosen)
            sum += row[c];
        return sum;
    }
}
