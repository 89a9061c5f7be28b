using System.Collections;
using System.Diagnostics;
using SignalFlow.Nodes;

namespace SignalFlow.Evaluation;

/// <summary>
/// What the learning part of a graph scores and costs once its searches are over, summed over the folds.
/// </summary>
/// <param name="Features">The mean number that the selection passes on.</param>
internal sealed record SelectionCost(double Features, double Accuracy, double FitSeconds, double SecondsPerDecision)
{
    /// <summary>
    /// Fits each fold again with one selection as it chose, or keeping everything. No search is repeated.
    /// </summary>
    /// <exception cref="SignalFlowException">The graph cannot be fitted that way.</exception>
    public static SelectionCost Measure(IReadOnlyList<FoldOutcome> folds, string id, bool keepAll)
    {
        // The first fit pays for compiling the code.
        Refit(folds[0].Fitting, id, keepAll);
        var each = folds.Select(fold => Refit(fold.Fitting, id, keepAll)).ToList();
        var decisions = each.SelectMany(fold => fold.Decisions).ToList();
        var count = Math.Max(1, decisions.Count);
        return new(
            each.Average(fold => fold.Features),
            (double)decisions.Count(decision => decision.Label == decision.Stamp.Truth) / count,
            each.Sum(fold => fold.Fit),
            each.Sum(fold => fold.Decide) / count
        );
    }

    private static (int Features, IReadOnlyList<Decision> Decisions, double Fit, double Decide) Refit(
        Fitting original,
        string id,
        bool keepAll
    )
    {
        var graph = original.Searches.Aggregate(original.Plan!.Whole, (settled, fitted) =>
            settled.Replace(
                fitted.Node.Id,
                fitted.Findings is TuningFindings tuning
                    ? tuning.Tuned
                    : new Settled(keepAll && fitted.Node.Id == id ? null : fitted.Kept!.Features)
            )
        );
        var plan = new GraphPlan(graph, original.Plan.Targets, model: null);
        var started = Stopwatch.GetTimestamp();
        var fitting = new Fitting(
            plan,
            original.Examples!,
            original.Fold,
            original.Seed,
            _ => { },
            CancellationToken.None
        );
        var fitted = Stopwatch.GetTimestamp();
        var streams = fitting.Test();
        var deciding = Stopwatch.GetElapsedTime(fitted).TotalSeconds;
        return (
            streams[id].Info.Size,
            (IReadOnlyList<Decision>)streams[plan.Targets[0]].Items,
            Stopwatch.GetElapsedTime(started, fitted).TotalSeconds,
            deciding
        );
    }

    [Node("settled", "A selection whose choice is known.", In = StreamKinds.Features, Out = StreamKinds.Features)]
    private sealed record Settled(IReadOnlyList<string>? Names) : LearningNode
    {
        public Settled()
            : this(Names: null) { }

        protected internal override Type ModelType => typeof(KeptFeatures);

        public override StreamInfo Describe(BindContext context) => context.Inputs[0];

        protected internal override object FitModel(FitContext context, IList examples) =>
            new KeptFeatures(Names ?? [.. context.Input<FeaturesInfo>().Features.Select(feature => feature.Name)]);

        protected internal override Binding BindModel(BindContext context, object model) =>
            SelectFeatures.Keep(context, ((KeptFeatures)model).Features);
    }
}
