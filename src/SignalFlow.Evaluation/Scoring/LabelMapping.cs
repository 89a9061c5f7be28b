using SignalFlow.Learning;

namespace SignalFlow.Evaluation;

/// <summary>Notices decisions that follow the markers well, but under other names.</summary>
internal static class LabelMapping
{
    private const double FalseAlarms = 0.01;

    /// <param name="trials">The independent trials among the decisions.</param>
    public static void Check(IReadOnlyList<string> classes, int[][] confusion, int trials, WarningLog warnings)
    {
        var size = classes.Count;
        // Of mappings that fit alike, the one that moves the fewest classes wins.
        var best = Assignment.Best(size, (row, column) =>
            (size + 1L) * confusion[row][column] + (row == column ? 1 : 0)
        );
        var moved = Enumerable.Range(0, size).Where(row => best[row] != row && confusion[row].Sum() > 0).ToList();
        double total = confusion.Sum(row => row.Sum());
        double affected = moved.Sum(row => confusion[row].Sum());
        var now = moved.Sum(row => confusion[row][row]);
        var then = moved.Sum(row => confusion[row][best[row]]);
        if (moved.Count == 0 || then < 2 * now || then - now < affected / 4)
            return;

        // Some mapping always fits noise. Chernoff's bound, times the number of mappings, says how often this well.
        var byChance = moved.Sum(row =>
            confusion[row].Sum() / affected * confusion.Sum(each => each[best[row]]) / total
        );
        var evidence = affected * trials / total * Divergence(then / affected, byChance);
        var logMappings = Enumerable.Range(0, moved.Count).Sum(taken => Math.Log(size - taken));
        if (then / affected <= byChance || evidence < logMappings - Math.Log(FalseAlarms))
            return;

        var correct = confusion.Select((row, c) => row[c]).Sum();
        var changes = moved.Select(row => $"\"{classes[row]}\" as \"{classes[best[row]]}\"");
        warnings.Add(
            $"Another mapping of the labels would fit far better: reading {Phrase.List(changes, 12)} gives "
                + $"{ResultText.Percent((correct - now + then) / total)} "
                + $"instead of {ResultText.Percent(correct / total)}. "
                + "Check the epoch node's \"labels\" against what the markers meant when they were recorded."
        );
    }

    private static double Divergence(double share, double expected) =>
        share * Math.Log(share / expected) + (share < 1 ? (1 - share) * Math.Log((1 - share) / (1 - expected)) : 0);
}
