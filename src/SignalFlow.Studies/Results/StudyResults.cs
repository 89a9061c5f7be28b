using System.Globalization;
using System.Text.Json.Nodes;

namespace SignalFlow.Studies;

/// <summary>The figures of one cell, without the decisions, which a large study could not keep in memory.</summary>
/// <param name="hasScores">False where a unit holds labels alone, so that an AUC would be of some folds only.</param>
internal sealed class CellScore(StudyCell cell, EvaluationResult result, bool hasScores)
{
    private static readonly string[] Names =
    [
        "accuracy",
        "correct",
        "total",
        "undecided",
        "trials",
        "rejected",
        "chance",
        "kappa",
        "decisionTime",
        "selectionTime",
        "bitsPerMinute",
    ];

    private readonly double?[] figures = FiguresIn(result.ToJson());

    /// <summary>As <c>evaluate --json</c> names them.</summary>
    public static IEnumerable<string> Figures => Names;

    public StudyCell Cell => cell;

    public double Accuracy { get; } = result.Accuracy;

    public double BalancedAccuracy { get; } = result.BalancedAccuracy;

    public double BitsPerMinute { get; } = result.BitsPerMinute;

    public double? Auc { get; } = hasScores ? result.Auc : null;

    public Activations? Activations { get; } = result.Activations;

    public double? this[string figure] => figures[Array.IndexOf(Names, figure)];

    private static double?[] FiguresIn(JsonObject json) =>
        [.. Names.Select(name => LabelOrder.Number(json[name]?.ToJsonString()))];
}

/// <summary>A mean, with the sample standard deviation where there are two values or more.</summary>
internal readonly record struct Spread(double Mean, double? Deviation)
{
    public static Spread Of(IEnumerable<double> values)
    {
        var all = values.ToList();
        return new(all.Average(), PairedTests.Deviation(all));
    }

    public string Show(double scale = 1, string format = "0.0") =>
        string.Join(
            " ± ",
            new[] { Mean, Deviation }
                .OfType<double>()
                .Select(value => (scale * value).ToString(format, CultureInfo.InvariantCulture))
        );
}

/// <summary>
/// A variant under one split: a row of summary.csv. Seeds are averaged within each subject first, and every subject
/// counts the same.
/// </summary>
internal sealed class Condition(Variant variant, string split, IReadOnlyList<CellScore> scores)
{
    public Variant Variant => variant;

    public string Split => split;

    public IReadOnlyList<CellScore> Scores => scores;

    /// <summary>The accuracy of each subject that has one, over the seeds.</summary>
    public IReadOnlyDictionary<string, Spread> Subjects { get; } = BySubject(scores, score => score.Accuracy);

    public Spread Accuracy => Spread.Of(Subjects.Values.Select(subject => subject.Mean));

    public Spread BalancedAccuracy =>
        Spread.Of(BySubject(scores, score => score.BalancedAccuracy).Values.Select(subject => subject.Mean));

    /// <summary>The mean accuracy of always choosing each subject's commonest class.</summary>
    public double Chance => BySubject(scores, score => score["chance"] ?? 0).Values.Average(subject => subject.Mean);

    public Spread BitsPerMinute =>
        Spread.Of(BySubject(scores, score => score.BitsPerMinute).Values.Select(subject => subject.Mean));

    /// <summary>Null where no label was ever given.</summary>
    public double? DecisionTime =>
        scores
            .GroupBy(score => score.Cell.Subject.Name)
            .Average(subject => subject.Average(score => score["decisionTime"]));

    private static Dictionary<string, Spread> BySubject(
        IEnumerable<CellScore> scores,
        Func<CellScore, double> figure
    ) => scores.GroupBy(score => score.Cell.Subject.Name, figure).ToDictionary(subject => subject.Key, Spread.Of);
}

/// <summary>Scores the cells whose units are all done, with the code that scores an evaluation.</summary>
internal sealed class StudyResults
{
    public StudyResults(
        StudyPlan plan,
        StudyFolder folder,
        StudyStatus status,
        WorkOptions options,
        CancellationToken cancellation
    )
    {
        (Study, Status) = (plan.Study, status);
        var progress = new WorkProgress(options, "Scoring", "evaluation", plan.Cells.Count);
        var cells = Work.Map(
            plan.Cells.Count,
            options,
            c => (Cell: plan.Cells[c], Scored: progress.Done(Score(plan.Cells[c], folder))),
            cancellation
        );
        Scores = [.. cells.Select(each => each.Scored.Score).OfType<CellScore>()];
        Conditions =
        [
            .. Scores
                .GroupBy(score => (score.Cell.Variant, score.Cell.Split))
                .Select(each => new Condition(each.Key.Variant, each.Key.Split, [.. each])),
        ];
        Choices = Choice.Of(plan, Conditions);
        Failures =
        [
            .. Choices.Select(choice => choice.Problem).OfType<string>(),
            .. status.Failures,
            .. StudyStatus.Gather(
                Study,
                cells.Where(each => each.Scored.Failure is not null).Select(each => (each.Cell, each.Scored.Failure!))
            ),
        ];
        Warnings =
        [
            .. plan.Warnings,
            .. StudyStatus.Gather(
                Study,
                cells.SelectMany(each => each.Scored.Warnings.Select(text => (each.Cell, text)))
            ),
        ];
        Unscored = cells.Length - Scores.Count;
        Lengths = new WindowLengths(Study.Variants);
        Groups = ComparisonGroup.Of(this);
    }

    public Study Study { get; }

    public StudyStatus Status { get; }

    public IReadOnlyList<CellScore> Scores { get; }

    public IReadOnlyList<Condition> Conditions { get; }

    public IReadOnlyList<Choice> Choices { get; }

    public WindowLengths Lengths { get; }

    public IReadOnlyList<ComparisonGroup> Groups { get; }

    public IReadOnlyList<string> Failures { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The cells that have no figure, because they failed or are not done.</summary>
    public int Unscored { get; }

    /// <summary>The first row is the header, and the last three columns hold numbers.</summary>
    public IEnumerable<string[]> SummaryTable()
    {
        var varies = Study.Variants.Any(variant => variant.Settings.Count > 0);
        return Conditions
            .Select(each =>
                Row(
                    each.Variant.Name,
                    each.Variant.SettingsText,
                    SplitText(each.Split),
                    $"{each.Subjects.Count}",
                    each.Accuracy.Show(100),
                    each.BitsPerMinute.Show()
                )
            )
            .Prepend(Row("graph", "settings", "split", "subjects", "accuracy (%)", "bit/min"));

        string[] Row(params string[] cells) => varies ? cells : [cells[0], .. cells[2..]];
    }

    /// <summary>The totals of the conditions that ran without cues, under a header.</summary>
    public IEnumerable<string[]> ActivationTable() =>
        Conditions
            .Where(each => each.Variant.Continuous is not null)
            .Select(condition =>
            {
                var idle = Sum(each => each.IdleSeconds) / 60;
                return new[]
                {
                    $"{condition.Variant}",
                    condition.Split,
                    $"{Sum(each => each.Hits)} of {Sum(each => each.Trials)}",
                    $"{Sum(each => each.Wrong)}",
                    $"{Sum(each => each.False)}",
                    FormattableString.Invariant($"{idle:0.0}"),
                    idle > 0 ? FormattableString.Invariant($"{Sum(each => each.False) / idle:0.00}") : "–",
                };

                double Sum(Func<Activations, double> count) => condition.Scores.Sum(score => count(score.Activations!));
            })
            .Prepend(["without cues", "split", "hits", "wrong", "false", "idle minutes", "false per minute"]);

    public static string SplitText(string split) =>
        split.StartsWith($"{Split.Window}", StringComparison.Ordinal) ? $"{split} (leaks)" : split;

    private (CellScore? Score, IReadOnlyList<string> Warnings, string? Failure) Score(
        StudyCell cell,
        StudyFolder folder
    )
    {
        var units = cell.Units.Select(folder.Load).OfType<UnitResult>().ToList();
        if (cell.Units.Count == 0 || units.Count < cell.Units.Count)
            return (null, [], null);
        var paths = cell.Units[0].Data.Inputs.Select(input => input.Path).ToList();
        var recordings = paths
            .Zip(units[0].Recordings)
            .Where(each => each.Second.EpochRate is not null)
            .Select(each => new StoredRecording(each.First, each.Second.EpochRate!.Value));
        var data = new StoredData([.. recordings], units[0].Rejected, new WarningLog());
        foreach (var warning in units.SelectMany(unit => unit.Warnings))
            data.Warnings.Add(warning);
        try
        {
            var folds = units.SelectMany(unit => unit.Outcomes(paths));
            var result = Scorer.Summarise(
                [.. folds],
                data,
                cell.Units[0].Method.Plan,
                selectionTime: null,
                protocol: "",
                byTrial: null,
                Study.Pause,
                UnitActivations.Sum(units)
            );
            var hasScores = units.All(unit =>
                unit.Decisions.Count == 0 || unit.Decisions.Any(each => each.Scores is not null)
            );
            return (new CellScore(cell, result, hasScores), result.Warnings, null);
        }
        catch (SignalFlowException e)
        {
            return (null, [], UnitRunner.Explain(e));
        }
    }

    private sealed record StoredRecording(string Name, double EpochRate) : IScoredRecording;

    private sealed record StoredData(IReadOnlyList<IScoredRecording> Recordings, int Rejected, WarningLog Warnings)
        : IScoredData;
}
