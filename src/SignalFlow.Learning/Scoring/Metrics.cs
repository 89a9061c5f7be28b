namespace SignalFlow.Learning;

internal static class Metrics
{
    private const double Z95 = 1.959963984540054;

    /// <summary>Wilson's 95 % interval for a proportion among this many independent trials.</summary>
    public static (double Low, double High) Interval(double proportion, int trials)
    {
        var pull = Z95 * Z95 / trials;
        var half = Z95 * Math.Sqrt((proportion * (1 - proportion) + pull / 4) / trials);
        return (
            Math.Max(0, (proportion + pull / 2 - half) / (1 + pull)),
            Math.Min(1, (proportion + pull / 2 + half) / (1 + pull))
        );
    }

    /// <summary>Cohen's kappa. Rows are true classes; columns are the same classes and then any others.</summary>
    public static double Kappa(IReadOnlyList<IReadOnlyList<int>> confusion)
    {
        double total = confusion.Sum(row => row.Sum());
        var observed = confusion.Select((row, c) => row[c]).Sum() / total;
        var expected = confusion.Select((row, c) => row.Sum() / total * confusion.Sum(each => each[c]) / total).Sum();
        return expected < 1 ? (observed - expected) / (1 - expected) : 0;
    }

    /// <summary>The mean over the true classes that occur of the share that was decided right.</summary>
    public static double BalancedAccuracy(IReadOnlyList<IReadOnlyList<int>> confusion) =>
        confusion.Index().Where(row => row.Item.Sum() > 0).Average(row => (double)row.Item[row.Index] / row.Item.Sum());

    /// <summary>The bits that a choice tells about the true class.</summary>
    public static double MutualInformation(IReadOnlyList<IReadOnlyList<int>> confusion)
    {
        double total = confusion.Sum(row => row.Sum());
        double[] chosen = [.. confusion[0].Select((_, c) => confusion.Sum(row => row[c]))];
        var bits = 0.0;
        foreach (var row in confusion)
        {
            var size = row.Sum();
            foreach (var (c, count) in row.Index().Where(cell => cell.Item > 0))
                bits += count / total * Math.Log2(count * total / (size * chosen[c]));
        }
        return Math.Max(0, bits);
    }

    /// <summary>
    /// The area under the ROC curve: how often a positive case outscores a negative one, with ties as halves. Only
    /// cases of one fold are compared, since each fit has a scale of its own. Null where no fold has both kinds.
    /// </summary>
    public static double? Auc<TScore>(IEnumerable<IEnumerable<(TScore Score, bool IsPositive)>> folds)
    {
        var wins = 0.0;
        var pairs = 0.0;
        foreach (var fold in folds)
        {
            var negatives = 0.0;
            var positives = 0.0;
            foreach (var tied in fold.GroupBy(each => each.Score, each => each.IsPositive).OrderBy(tie => tie.Key))
            {
                var tiedPositives = tied.Count(isPositive => isPositive);
                var tiedNegatives = tied.Count() - tiedPositives;
                wins += tiedPositives * (negatives + tiedNegatives / 2.0);
                positives += tiedPositives;
                negatives += tiedNegatives;
            }
            pairs += positives * negatives;
        }
        return pairs > 0 ? wins / pairs : null;
    }

    /// <summary>
    /// The information transfer rate of Wolpaw et al. (2002), in bits per minute; 0 at or below chance.
    /// </summary>
    public static double BitsPerMinute(double accuracy, int classes, double secondsPerSelection)
    {
        if (classes < 2 || accuracy <= 1.0 / classes)
            return 0;
        var errors = accuracy < 1 ? (1 - accuracy) * Math.Log2((1 - accuracy) / (classes - 1)) : 0;
        return (Math.Log2(classes) + accuracy * Math.Log2(accuracy) + errors) * 60 / secondsPerSelection;
    }
}
