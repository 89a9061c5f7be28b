using System.Collections;

namespace SignalFlow.Nodes;

[Node(
    "idlegate",
    "A gate that learns its threshold from idle data, for a stated rate of false activations. "
        + "It learns from a recording of rest, with `train --continuous STEP`, "
        + "or from the trials of its \"idle\" class.",
    In = StreamKinds.Decisions,
    Out = StreamKinds.Decisions
)]
public sealed record IdleGate : LearningNode
{
    [Setting(
        "The false activations per minute to allow. Learning needs at least one over this many minutes of idle data.",
        Above = 0,
        Max = 600
    )]
    public double FalsePerMinute { get; init; } = 0.5;

    [Setting(
        "The class that means no command, such as rest. Only its trials are learned from. "
            + "Without it, the recording must be idle throughout."
    )]
    public string? Idle { get; init; }

    [Setting("As for gate: the least lead that the chosen class must have over the next.", Min = 0)]
    public double? Margin { get; init; }

    [Setting(
        "As for gate: how long one class must keep passing before it is given.",
        Unit = "s",
        Min = 0,
        Max = Shapes.MaxSeconds
    )]
    public double Dwell { get; init; }

    [Setting("As for gate: how long to keep quiet after giving a label.", Unit = "s", Min = 0, Max = Shapes.MaxSeconds)]
    public double Refractory { get; init; }

    public override bool NeedsLabels => Idle is not null;

    protected override Type ModelType => typeof(Learned);

    public override StreamInfo Describe(BindContext context) => context.Inputs[0];

    protected override object FitModel(FitContext context, IList examples)
    {
        var idle = IdleDecisions(context, examples);
        var step = idle[0].Stamp.Step;
        var minutes = idle.Sum(decision => step > 0 ? step : decision.Stamp.Time - decision.Stamp.Start) / 60;

        // A threshold that lets n activations through here lets n + 1 through, on average, in as much new idle time.
        var allowed = Math.Floor(FalsePerMinute * minutes + 1e-9) - 1;
        if (allowed < 0)
        {
            throw context.Fail(
                nameof(FalsePerMinute),
                $"To show that rate takes {Phrase.Number(Math.Round(1 / FalsePerMinute, 1))} minutes of idle data, "
                    + $"and there are {Phrase.Number(Math.Floor(minutes * 10) / 10)}. Record more, or allow more."
            );
        }
        return new Learned(LowestThreshold(context, idle, allowed), step);
    }

    protected override Binding BindModel(BindContext context, object model)
    {
        var learned = (Learned)model;
        var decisions = context.Input<DecisionsInfo>();
        return Binding.Of(decisions, decisions, () =>
            new GateProcessor(At(learned.Threshold), decisions, learned.Step)
        );
    }

    private Gate At(double? threshold) =>
        new()
        {
            Idle = Idle,
            Threshold = threshold,
            Margin = Margin,
            Dwell = Dwell,
            Refractory = Refractory,
        };

    private List<Decision> IdleDecisions(FitContext context, IList examples)
    {
        if (Idle is null && context.Classes.Count > 1)
        {
            throw context.Fail(
                nameof(Idle),
                $"It learns from idle time, and these are trials of {Phrase.List(context.Classes)}. "
                    + "Name the idle class, or train on a recording of rest with --continuous STEP."
            );
        }
        if (Idle is not null && !context.Classes.Contains(Idle))
            throw context.Fail(
                nameof(Idle),
                $"No training trial is of class \"{Idle}\". Choose from {Phrase.List(context.Classes)}."
            );
        return [.. examples.Cast<Decision>().Where(decision => Idle is null || decision.Stamp.Truth == Idle)];
    }

    /// <summary>Null where the other rules suffice.</summary>
    private double? LowestThreshold(FitContext context, List<Decision> idle, double allowed)
    {
        if (Activations(null) <= allowed)
            return null;

        // Just above the highest score, nothing passes. Activations fall as the threshold rises, so bisection finds the
        // lowest.
        double[] candidates =
        [
            .. idle.Where(decision => decision.Label is not null)
                .Select(decision => Math.BitIncrement(decision.Scores.ToArray().Max()))
                .Order(),
        ];
        var low = 0;
        for (var high = candidates.Length - 1; low < high; )
        {
            var middle = (low + high) / 2;
            if (Activations(candidates[middle]) > allowed)
                low = middle + 1;
            else
                high = middle;
        }
        return candidates[low];

        int Activations(double? threshold)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var keeper = new GateKeeper(At(threshold), context.Input<DecisionsInfo>());
            return idle.Count(decision => keeper.Pass(decision) is not null);
        }
    }

    /// <param name="Step">The seconds between the idle decisions; 0 for one per trial.</param>
    internal sealed record Learned(double? Threshold = null, double Step = 0);
}
