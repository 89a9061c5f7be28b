using SignalFlow.Learning;

namespace SignalFlow.Evaluation;

/// <summary>What one fold learned and decided.</summary>
internal sealed record FoldOutcome(string Name, IReadOnlyList<Decision> Decisions, IReadOnlyList<string> Classes, Fitting Fitting);

/// <summary>Turns decisions into figures.</summary>
internal static class Scorer
{
    public static EvaluationResult Summarise(
        IReadOnlyList<FoldOutcome> folds, IScoredData examples, GraphPlan plan, double? selectionTime, string protocol, EvaluationResult? byTrial)
    {
        var decisions = folds.SelectMany(fold => fold.Decisions).ToList();
        var warnings = new WarningLog();
        warnings.AddAll(examples.Warnings);
        foreach (var fold in folds)
            warnings.AddAll(fold.Fitting.Warnings);
        if (decisions.Count == 0)
            throw new SignalFlowException(string.Join(Environment.NewLine, warnings.Prepend("The graph made no decision about the test epochs, so there is nothing to score.")));

        var offered = folds.SelectMany(fold => fold.Classes).Distinct().ToList();
        var truthOf = decisions.Select(decision => decision.Stamp.Truth!).Distinct().ToDictionary(truth => truth, truth => AsOffered(truth, offered));
        var classes = offered.Union(truthOf.Values).Order(LabelOrder.Instance).ToList();
        if (!plan.Learns)
            CheckOffered([.. truthOf.Values.Except(offered).Order(LabelOrder.Instance)], offered, truthOf.Count, warnings);

        var confusion = classes.Select(_ => new int[classes.Count + 1]).ToArray();
        foreach (var decision in decisions)
            confusion[classes.IndexOf(truthOf[decision.Stamp.Truth!])][decision.Label is not null && classes.IndexOf(decision.Label) is >= 0 and var c ? c : classes.Count]++;
        var all = ScoreOf("all", decisions);
        var trials = decisions.DistinctBy(decision => decision.Stamp.Key.OfTrial).Count();
        var seconds = selectionTime ?? SelectionTime(decisions, examples, slides: trials < decisions.Count);
        return new EvaluationResult(plan.Whole)
        {
            Correct = all.Correct,
            Total = all.Total,
            Trials = trials,
            Interval = Metrics.Interval(all.Accuracy, trials),
            Chance = (double)confusion.Max(row => row.Sum()) / all.Total,
            Kappa = Metrics.Kappa(confusion),
            SelectionTime = seconds,
            BitsPerMinute = Metrics.BitsPerMinute(all.Accuracy, offered.Count, seconds),
            Classes = classes,
            Confusion = confusion,
            Folds = plan.Learns ? [.. folds.Select(fold => ScoreOf(fold.Name, fold.Decisions))] : [],
            Recordings = [.. examples.Recordings.Select(each => ScoreOf(each.Name, [.. decisions.Where(d => d.Stamp.Recording == each.Name)])).Where(score => score.Total > 0)],
            Rejected = examples.Rejected,
            ByTrial = byTrial,
            Warnings = [.. warnings],
            Protocol = protocol,
            Outcomes = folds,
        };

        Score ScoreOf(string name, IReadOnlyList<Decision> some) => new(name, some.Count(decision => decision.Label == truthOf[decision.Stamp.Truth!]), some.Count);
    }

    // A marker "10.0" or "10Hz" means the class "10" that cca offers.
    private static string AsOffered(string truth, List<string> offered)
    {
        return offered.Contains(truth) || Frequency(truth) is not { } value ? truth : offered.Find(name => Frequency(name) == value) ?? truth;

        static double? Frequency(string name) => LabelOrder.Number(name.EndsWith("Hz", StringComparison.OrdinalIgnoreCase) ? name[..^2] : name);
    }

    private static void CheckOffered(List<string> never, List<string> offered, int trueClasses, WarningLog warnings)
    {
        var cause = $"The graph chooses among {Phrase.List(offered)}, and never {Phrase.List(never.Select(name => $"\"{name}\""))}";
        if (never.Count == trueClasses)
            throw new SignalFlowException($"{cause}, the true classes. Map the markers to the graph's classes with the epoch node's \"labels\".");
        if (never.Count > 0)
            warnings.Add($"{cause}, so those epochs count as wrong. To score without them, leave them out of the epoch node's \"labels\".");
    }

    private static double SelectionTime(List<Decision> decisions, IScoredData examples, bool slides)
    {
        var period = examples.Recordings.ToDictionary(recording => recording.Name, recording => 1 / recording.EpochRate);
        var seconds = decisions.Select(decision => decision.Stamp)
            .Average(stamp => stamp.Time + period[stamp.Recording!] - (slides ? stamp.Start : Math.Min(stamp.Start, stamp.Cue ?? stamp.Start)));
        return Math.Round(seconds, 9);
    }
}
