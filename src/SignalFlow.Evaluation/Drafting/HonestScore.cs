using SignalFlow.Learning;

namespace SignalFlow.Evaluation.Drafting;

/// <summary>How drafts did on trials that had no part in choosing or fitting them.</summary>
/// <param name="Chance">
/// The accuracy of guessing: always the commonest class, where classes differ much in size.
/// </param>
/// <param name="Auc">The area under the ROC curve, for two classes.</param>
/// <param name="PValue">How often shuffled classes fit the scores as well.</param>
internal sealed record HonestScore(int Trials, double Accuracy, double Chance, double? Auc, double PValue)
{
    private const int Shuffles = 4999;

    /// <summary>The 95 % interval of the accuracy.</summary>
    public (double Low, double High) Interval => Metrics.Interval(Accuracy, Trials);

    /// <param name="folds">The outcomes of each fold, whose draft may have classes of its own.</param>
    /// <returns>Null if there are none.</returns>
    public static HonestScore? Of(IEnumerable<Outcome[]> folds, int seed)
    {
        List<Outcome[]> scored = [.. folds.Where(fold => fold.Length > 0)];
        List<Outcome> all = [.. scored.SelectMany(fold => fold)];
        if (all.Count == 0)
            return null;
        var even = all.Average(outcome => 1.0 / outcome.Scores.Length);
        var commonest = all.CountBy(outcome => outcome.Truth).Max(count => count.Value) / (double)all.Count;
        var auc = all.TrueForAll(outcome => outcome.Scores.Length == 2)
            ? Metrics.Auc(
                scored.Select(fold => fold.Select(each => (each.Scores[1] - each.Scores[0], each.Truth == 1)))
            )
            : null;
        return new(
            all.Count,
            all.Count(outcome => outcome.IsRight) / (double)all.Count,
            all.Count >= 20 && commonest > 1.2 * even ? commonest : even,
            auc,
            Permute(scored, seed)
        );
    }

    // The statistic adds up each trial's rank, within its fold, by the score of its own class.
    private static double Permute(List<Outcome[]> folds, int seed)
    {
        var ranks = folds.ConvertAll(fold => Array.ConvertAll(fold, outcome => Ranks(outcome, fold)));
        var truths = folds.ConvertAll(fold => Array.ConvertAll(fold, outcome => outcome.Truth));
        var observed = Statistic();
        var random = new Random(seed);
        var asGood = 1;
        for (var shuffle = 0; shuffle < Shuffles; shuffle++)
        {
            truths.ForEach(random.Shuffle);
            asGood += Statistic() >= observed - 1e-9 ? 1 : 0;
        }
        return asGood / (Shuffles + 1.0);

        double Statistic()
        {
            var sum = 0.0;
            for (var fold = 0; fold < ranks.Count; fold++)
            {
                for (var i = 0; i < ranks[fold].Length; i++)
                    sum += ranks[fold][i][truths[fold][i]];
            }
            return sum;
        }
    }

    private static double[] Ranks(Outcome outcome, Outcome[] fold) =>
        [.. outcome.Scores.Select((score, c) => fold.Average(other => score.CompareTo(other.Scores[c])))];
}
