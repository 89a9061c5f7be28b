using System.Numerics.Tensors;

namespace SignalFlow.Evaluation.Drafting;

/// <summary>What a decoder made of a trial that it had not learned from.</summary>
internal sealed record Outcome(int Trial, int Fold, int Truth, double[] Scores)
{
    public int Choice => TensorPrimitives.IndexOfMax<double>(Scores);

    public bool IsRight => Choice == Truth;
}

/// <summary>
/// Cross-validates decoders. The inner folds of one outer fold are the other outer folds, so most fits serve twice.
/// </summary>
internal sealed class CrossScores(TrialSet set)
{
    public const int AllFolds = (1 << TrialPlan.FoldCount) - 1;

    private readonly Dictionary<(Decoder, int), Outcome[]> known = [];

    /// <summary>The outcomes in some folds, each by a fit on the others among them.</summary>
    public Outcome[] Within(Decoder decoder, int folds) =>
        [
            .. Enumerable
                .Range(0, TrialPlan.FoldCount)
                .Where(fold => (folds >> fold & 1) == 1)
                .SelectMany(fold => Outside(decoder, folds & ~(1 << fold)).Where(outcome => outcome.Fold == fold)),
        ];

    /// <summary>The outcomes outside some folds, by a fit on those folds.</summary>
    public Outcome[] Outside(Decoder decoder, int folds)
    {
        if (known.TryGetValue((decoder, folds), out var outcomes))
            return outcomes;
        var training = Array.FindAll(set.In(folds), trial => Truth(trial) >= 0);
        var score =
            decoder.Learns && training.DistinctBy(Truth).Count() < 2
                ? _ => new double[decoder.Classes.Count]
                : decoder.Fit(set, training);
        return known[(decoder, folds)] = [
            .. set.In(~folds)
                .Where(trial => Truth(trial) >= 0)
                .Select(trial => new Outcome(trial, set.Trials[trial].Fold, Truth(trial), score(trial))),
        ];

        int Truth(int trial) => decoder.Classes.Of(set.Trials[trial]);
    }

    /// <summary>
    /// For each outcome, the share of the trials of other classes that got a lower score for its class. Their mean is
    /// an area under the ROC curve, so a rare class counts although it is seldom chosen.
    /// </summary>
    public static double[] Merits(Outcome[] outcomes)
    {
        var others = outcomes
            .Select(outcome => outcome.Truth)
            .Distinct()
            .ToDictionary(
                c => c,
                c => outcomes.Where(other => other.Truth != c).Select(other => other.Scores[c]).ToArray()
            );
        return Array.ConvertAll(outcomes, outcome => ShareBelow(others[outcome.Truth], outcome.Scores[outcome.Truth]));
    }

    private static double ShareBelow(double[] values, double limit)
    {
        var halves = 0;
        foreach (var value in values)
            halves += 1 + limit.CompareTo(value);
        return values.Length == 0 ? 0.5 : halves / 2.0 / values.Length;
    }
}
