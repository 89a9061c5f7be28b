using SignalFlow.Learning;

namespace SignalFlow.Nodes;

/// <summary>Applies a gate's rules to decisions in order.</summary>
internal sealed class GateKeeper(Gate gate, DecisionsInfo decisions)
{
    private const double Rounding = 1e-9;

    private readonly string[] classes = [.. decisions.Classes];
    private readonly TrialStates<Watch> watches = new(() => new Watch());

    /// <summary>The label to give, if any.</summary>
    public string? Pass(in Decision item)
    {
        var stamp = item.Stamp;
        var watch = watches.For(stamp, out var isNew);

        // Counting steps gives the same result live as from a file, which the jitter of time stamps would not.
        var now = stamp.Index * stamp.Step;
        if (isNew)
            watch.QuietUntil = 0;
        var label = now >= watch.QuietUntil && IsSure(item) ? item.Label : null;
        if (isNew || label != watch.Label || stamp.Index != watch.Index + 1)
        {
            watch.Label = label;
            watch.Since = now;
        }
        watch.Index = stamp.Index;
        var isGiven = label is not null && (stamp.Step == 0 || now - watch.Since >= gate.Dwell - Rounding);
        if (isGiven)
        {
            watch.Label = null;
            watch.QuietUntil = now + gate.Refractory - Rounding;
        }
        watches.ForgetEnded(stamp);
        return isGiven ? label : null;
    }

    private bool IsSure(in Decision item)
    {
        if (item.Label is null || item.Label == gate.Idle)
            return false;
        var chosen = Array.IndexOf(classes, item.Label);
        return !(item.Scores.Span[chosen] < gate.Threshold || Scores.Lead(item.Scores.Span, chosen) < gate.Margin);
    }

    private sealed class Watch
    {
        public string? Label { get; set; }

        public double Since { get; set; }

        public double QuietUntil { get; set; }

        public int Index { get; set; }
    }
}

/// <param name="trainedStep">
/// For a threshold that was learned, the seconds between the decisions that it was learned on.
/// </param>
internal sealed class GateProcessor(Gate gate, DecisionsInfo decisions, double? trainedStep = null)
    : Processor<Decision, Decision>
{
    private readonly GateKeeper keeper = new(gate, decisions);
    private readonly string otherStep =
        trainedStep > 0
            ? $"Its threshold was learned from a decision every {Phrase.Number(trainedStep.Value)} s, "
                + "and holds for that step alone. Train and run with the same."
            : "Its threshold was learned from one decision per trial, and does not hold for sliding windows. "
                + "Train with the --continuous step that you run with.";

    public override void Process(Decision item)
    {
        if (trainedStep is { } step && Math.Abs(item.Stamp.Step - step) > 0.01 * step)
            Warn(otherStep);
        Emit(new Decision(item.Stamp, keeper.Pass(item), item.Scores));
    }
}
