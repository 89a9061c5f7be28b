using System.Numerics.Tensors;

namespace SignalFlow.Dsp;

/// <summary>Shannon entropies, in nats. A series without any weight or energy has entropy 0.</summary>
internal static class Entropy
{
    /// <summary>-p ln p for p = weight / total.</summary>
    public static double Term(double weight, double total)
    {
        var share = weight / total;
        return share is > 0 and < double.PositiveInfinity ? -share * Math.Log(share) : 0;
    }

    public static double OfWeights(ReadOnlySpan<double> weights)
    {
        double total = TensorPrimitives.Sum(weights),
            entropy = 0;
        foreach (var weight in weights)
            entropy += Term(weight, total);
        return entropy;
    }

    /// <summary>Of a histogram of the values, with ⌈√n⌉ equal bins from the lowest to the highest.</summary>
    /// <param name="work">As long as the series.</param>
    public static double OfAmplitudes(ReadOnlySpan<double> series, Span<double> work)
    {
        var counts = work[..(int)Math.Ceiling(Math.Sqrt(series.Length))];
        var (lowest, highest) = (TensorPrimitives.Min(series), TensorPrimitives.Max(series));
        counts.Clear();
        foreach (var value in series)
            counts[Math.Clamp((int)((value - lowest) * counts.Length / (highest - lowest)), 0, counts.Length - 1)]++;
        return OfWeights(counts);
    }

    /// <summary>Of the squared Walsh coefficients. Their order by sequency makes no difference to it.</summary>
    /// <param name="work">The series is padded with zeros to this length, a power of two.</param>
    public static double OfSequencies(ReadOnlySpan<double> series, Span<double> work)
    {
        series.CopyTo(work);
        work[series.Length..].Clear();
        for (var half = 1; half < work.Length; half *= 2)
        {
            for (var block = 0; block < work.Length; block += 2 * half)
            {
                for (var i = block; i < block + half; i++)
                    (work[i], work[i + half]) = (work[i] + work[i + half], work[i] - work[i + half]);
            }
        }
        TensorPrimitives.Multiply(work, work, work);
        return OfWeights(work);
    }
}
