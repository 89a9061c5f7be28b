using SignalFlow.Nodes;

namespace SignalFlow.Evaluation;

/// <summary>
/// Runs what a fold learned through whole recordings without cues, as it would run live, and scores the stretches that
/// the fold did not learn from.
/// Each recording is read again per fold, since its windows would take many times its own size to keep.
/// </summary>
internal sealed class ContinuousScorer
{
    private const string LateRepeat =
        "Some false activations repeat the class of a trial whose epochs had ended. "
        + "If trials last longer than their epochs, say how long with the epoch node's \"step\" and \"end\".";

    private readonly GraphPlan plan;
    private readonly Graph uncued;
    private readonly EvaluationOptions options;
    private readonly double step;
    private readonly double reach;
    private readonly Lock gate = new();

    public ContinuousScorer(GraphPlan plan, EvaluationOptions options, double step)
    {
        if (options.Split.Kind == SplitKind.Window)
            throw new SignalFlowException(
                "A continuous run is scored on whole trials. Use --split trial, consecutive, file or first:N."
            );
        (this.plan, this.options, this.step) = (plan, options, step);
        uncued = plan.Whole.Part(plan.Targets).WithoutCues(step);
        var windows = uncued.Nodes.Select(node => node.Node).OfType<Window>().ToList();
        reach = windows.Max(window => window.Start + window.Length) - windows.Min(window => window.Start);
    }

    public Activations Activations { get; } = new();

    /// <summary>The outcome with one decision per test trial: the first label while it was open, or none.</summary>
    public FoldOutcome Rescore(
        FoldOutcome cued,
        Fold fold,
        Examples examples,
        IReadOnlyList<Func<SourceSet>> inputs,
        CancellationToken cancellation
    )
    {
        var waiting = examples
            .Recordings.Where(recording => recording.Epochs.Any(stamp => fold.Test.Contains(stamp.Key)))
            .ToDictionary(recording => recording.Name);
        var expected = plan.Learns ? examples.Recordings[0].AsExpectation : null;
        var decisions = new List<Decision>();
        foreach (var open in inputs.TakeWhile(_ => waiting.Count > 0))
        {
            using var source = open();
            if (source.IsLive)
                throw new SignalFlowException(
                    $"{source.Name} is live, and a continuous run reads its input twice. "
                        + "Save it with `signalflow record` and pass that file."
                );
            if (!waiting.Remove(source.Name, out var recording))
                continue;
            var (labels, moments, warnings) = Run(source, expected, cued.Fitting, cancellation);
            // Every fold runs through the whole recording. With its count in the text, a warning is then kept once.
            var said = recording.Warnings.Texts.Concat(cued.Fitting.Warnings.Texts).ToHashSet();
            foreach (var (_, counted) in warnings.Texts.Zip(warnings).Where(each => !said.Contains(each.First)))
                cued.Fitting.Warnings.Add(examples.Recordings.Count > 1 ? $"{recording.Name}: {counted}" : counted);
            lock (gate)
                decisions.AddRange(Tally(new Timeline(recording, fold, reach), labels, moments, cued));
        }
        return cued with { Decisions = decisions };
    }

    private (List<Decision> Labels, List<double> Moments, WarningLog Warnings) Run(
        SourceSet source,
        Expectation? expected,
        Fitting fitting,
        CancellationToken cancellation
    )
    {
        var fitted = fitting.Learned.ToDictionary(each => each.Node.Id, each => each.Model);
        var bound = GraphBinder.Bind(uncued, source.Infos, plan.Model, expected, fitted);
        using var run = bound.Start(new RunOptions { Recording = source.Name });
        var (labels, moments) = (new List<Decision>(), new List<double>());
        run.Borrow<Decision>(plan.Targets[0])
            .Subscribe(
                decision =>
                {
                    if (decision.Label is not null)
                        labels.Add(decision.Copy());
                },
                _ => { }
            );
        var last = bound
            .Nodes.Where(node => node.Node.Node is Window)
            .MaxBy(node => ((Window)node.Node.Node!).Start + ((Window)node.Node.Node).Length)!;
        run.Borrow<Epoch>(last.Id).Subscribe(window => moments.Add(window.Stamp.Time), _ => { });
        run.Read(source, new Reading { Duration = options.Duration }, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return (labels, moments, run.Warnings);
    }

    private List<Decision> Tally(Timeline timeline, List<Decision> labels, List<double> moments, FoldOutcome outcome)
    {
        var (idle, classes) = (Scorer.IdleClasses(plan), outcome.Classes);
        var first = new Dictionary<Timeline.Trial, Decision>();
        foreach (var decision in labels)
        {
            if (!timeline.IsScored(decision.Stamp.Time, out var trial))
                continue;
            if (trial is not null)
                first.TryAdd(trial, decision);
            if (IsIdle(trial))
                Activations.False++;
            else if (!IsRight(trial!, decision))
                Activations.Wrong++;
            if (
                trial is null
                && timeline.CuedAt(decision.Stamp.Time) is { } cued
                && decision.Label == Scorer.AsOffered(cued, classes)
            )
                outcome.Fitting.Warnings.Add(LateRepeat, "label");
        }
        Activations.IdleSeconds = Math.Round(
            Activations.IdleSeconds
                + step * moments.Count(time => timeline.IsScored(time, out var trial) && IsIdle(trial)),
            9
        );
        Activations.Trials += timeline.Tested.Count(trial => !IsIdle(trial));
        Activations.Hits += first.Count(each => !IsIdle(each.Key) && IsRight(each.Key, each.Value));
        return
        [
            .. timeline.Tested.Select(trial =>
                first.TryGetValue(trial, out var decision)
                    ? new Decision(
                        trial.First with
                        {
                            Start = trial.Cue,
                            Time = decision.Stamp.Time,
                        },
                        decision.Label,
                        decision.Scores
                    )
                    : new Decision(
                        trial.First with
                        {
                            Start = trial.Cue,
                            Time = timeline.CloseOf(trial),
                        },
                        null,
                        new double[classes.Count]
                    )
            ),
        ];

        bool IsIdle(Timeline.Trial? trial) => trial is null || idle.Contains(trial.First.Truth!);

        bool IsRight(Timeline.Trial trial, Decision decision) =>
            decision.Label == Scorer.AsOffered(trial.First.Truth!, classes);
    }
}
