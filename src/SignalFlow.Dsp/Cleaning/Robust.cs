using System.Numerics.Tensors;

namespace SignalFlow.Dsp;

/// <summary>Statistics of a series that a minority of wild values does not move.</summary>
internal static class Robust
{
    // Of a normal distribution: the median distance from the centre, in deviations, and the share that lies more than
    // one deviation below it.
    private const double MedianDistance = 0.6745;
    private const double LowerTail = 0.1587;

    public static double Median(IEnumerable<double> values) => Quantile(Sorted(values), 0.5);

    /// <summary>Interpolated between neighbours, as NumPy does by default.</summary>
    public static double Quantile(ReadOnlySpan<double> sorted, double share)
    {
        var place = share * (sorted.Length - 1);
        var below = (int)place;
        return double.Lerp(sorted[below], sorted[Math.Min(below + 1, sorted.Length - 1)], place - below);
    }

    /// <summary>The standard deviation of a series around zero, from the median of its magnitudes.</summary>
    public static double Deviation(IEnumerable<double> values) => Median(values.Select(Math.Abs)) / MedianDistance;

    /// <summary>
    /// The normal distribution that fits the lower half of the values, since artefacts only add power.
    /// </summary>
    public static (double Mean, double Deviation) FromLowerHalf(IEnumerable<double> values)
    {
        var sorted = Sorted(values);
        var median = Quantile(sorted, 0.5);
        return (median, median - Quantile(sorted, LowerTail));
    }

    /// <summary>The matrix with the least sum of distances to the others, by Weiszfeld's iteration.</summary>
    public static Matrix GeometricMedian(IReadOnlyList<Matrix> points, CancellationToken cancellation)
    {
        const int MostSteps = 100;
        const double Settled = 1e-5;
        var median = Matrix.Mean(points);
        for (var step = 0; step < MostSteps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            var least = Settled * Math.Sqrt(median.Energy);
            double[] weights = [.. points.Select(point => 1 / Math.Max(least, Distance(point, median)))];
            var last = median;
            median = 1 / weights.Sum() * Matrix.Sum(points, weights);
            if (Distance(last, median) <= least)
                break;
        }
        return median;
    }

    private static double Distance(Matrix a, Matrix b) => TensorPrimitives.Distance<double>(a.Values, b.Values);

    private static double[] Sorted(IEnumerable<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted;
    }
}
