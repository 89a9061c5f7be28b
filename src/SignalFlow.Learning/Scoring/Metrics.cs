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
