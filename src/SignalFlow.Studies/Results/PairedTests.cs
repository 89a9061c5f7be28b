using MathNet.Numerics;

namespace SignalFlow.Studies;

/// <summary>Two-sided tests of whether paired differences are centred on zero.</summary>
internal static class PairedTests
{
    private const int MostForExact = 50;

    /// <summary>The sample standard deviation; null for fewer than two values.</summary>
    public static double? Deviation(IReadOnlyList<double> values)
    {
        var mean = values.DefaultIfEmpty().Average();
        return values.Count < 2
            ? null
            : Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / (values.Count - 1));
    }

    /// <summary>Student's t-test; null where the differences do not vary, which leaves it undefined.</summary>
    public static (double T, double P)? Student(IReadOnlyList<double> differences)
    {
        if (Deviation(differences) is not (> 1e-12 and var deviation))
            return null;
        var (t, freedom) = (differences.Average() / deviation * Math.Sqrt(differences.Count), differences.Count - 1.0);
        return (t, SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + t * t)));
    }

    /// <summary>
    /// Wilcoxon's signed-rank test, without the zeros and with mean ranks for ties. Exact up to 50 differences, ties or
    /// not.
    /// </summary>
    public static (double W, double P) SignedRank(IReadOnlyList<double> differences)
    {
        // Accuracies are fractions, and 22/24 - 21/24 must tie with 23/24 - 22/24 whatever their last bits are.
        double[] sorted =
        [
            .. differences.Select(each => Math.Round(each, 12)).Where(each => each != 0).OrderBy(Math.Abs),
        ];
        double[] sizes = [.. sorted.Select(Math.Abs)];
        // Doubled, so that mean ranks are whole.
        int[] ranks = [.. sizes.Select(size => Array.IndexOf(sizes, size) + Array.LastIndexOf(sizes, size) + 2)];
        var (total, positive) = (
            ranks.Sum(rank => (long)rank),
            ranks.Where((_, i) => sorted[i] > 0).Sum(rank => (long)rank)
        );
        var smaller = Math.Min(positive, total - positive);
        var p =
            ranks.Length <= MostForExact
                ? 2 * ChanceOfAtMost((int)smaller, ranks)
                : SpecialFunctions.Erfc(
                    (total / 2.0 - smaller) / Math.Sqrt(ranks.Sum(rank => (double)rank * rank) / 2)
                );
        return (smaller / 2.0, Math.Min(1, p));
    }

    /// <summary>Holm's correction of a family of p-values, in their order. Nulls are no part of the family.</summary>
    public static double?[] Holm(IReadOnlyList<double?> values)
    {
        var corrected = new double?[values.Count];
        var ranked = values.Index().Where(each => each.Item is not null).OrderBy(each => each.Item).ToList();
        var highest = 0.0;
        foreach (var (rank, (index, p)) in ranked.Index())
            corrected[index] = highest = Math.Min(1, Math.Max(highest, (ranked.Count - rank) * p!.Value));
        return corrected;
    }

    // The distribution of a sum to which each rank is added on the toss of a coin.
    private static double ChanceOfAtMost(int limit, int[] ranks)
    {
        var chances = new double[limit + 1];
        chances[0] = 1;
        foreach (var rank in ranks)
        {
            for (var sum = limit; sum >= 0; sum--)
                chances[sum] = (chances[sum] + (sum >= rank ? chances[sum - rank] : 0)) / 2;
        }
        return chances.Sum();
    }
}
