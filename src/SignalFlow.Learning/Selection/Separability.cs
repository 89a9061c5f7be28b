namespace SignalFlow.Learning;

/// <summary>How well each feature alone tells the classes apart. A constant feature scores 0.</summary>
internal static class Separability
{
    // A class in which a feature is constant gets this share of the feature's whole variance, so that scores stay
    // finite.
    private const double LeastVariance = 1e-9;

    /// <summary>The variance between the class means over the variance within the classes.</summary>
    public static double[] Fisher(Dataset data)
    {
        var (whole, classes, counts) = (Moments.Of(data), ByClass(data), data.Counts.ToArray());
        return EachFeature(whole, (j, floor) =>
            classes.Zip(counts, (own, count) => count * Math.Pow(own.Means[j] - whole.Means[j], 2)).Sum()
            / classes.Zip(counts, (own, count) => count * Math.Max(own.Variances[j], floor)).Sum()
        );
    }

    /// <summary>
    /// The Bhattacharyya distance between two classes' Gaussians, averaged over the pairs of classes.
    /// </summary>
    public static double[] Bhattacharyya(Dataset data)
    {
        var classes = ByClass(data);
        var pairs = classes.SelectMany((a, index) => classes.Skip(index + 1).Select(b => (A: a, B: b))).ToList();
        return EachFeature(Moments.Of(data), (j, floor) => pairs.Average(pair =>
            {
                var (u, v) = (Math.Max(pair.A.Variances[j], floor), Math.Max(pair.B.Variances[j], floor));
                return Math.Pow(pair.A.Means[j] - pair.B.Means[j], 2) / (4 * (u + v))
                    + Math.Log((u + v) / (2 * Math.Sqrt(u) * Math.Sqrt(v))) / 2;
            }));
    }

    private static Moments[] ByClass(Dataset data) =>
        Array.ConvertAll(data.RowsByClass(), rows => Moments.Of(data.Gather(rows), data.FeatureCount));

    private static double[] EachFeature(Moments whole, Func<int, double, double> score) =>
        [.. whole.Variances.Select((variance, j) => variance > 0 ? score(j, LeastVariance * variance) : 0)];
}
