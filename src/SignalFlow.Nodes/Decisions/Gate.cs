using SignalFlow.Learning;

namespace SignalFlow.Nodes;

[Node(
    "gate",
    "Keeps quiet unless a decision is meant: "
        + "it takes the label off those that are idle, unsure, too brief or too soon after the last. "
        + "The scores pass unchanged.",
    In = StreamKinds.Decisions,
    Out = StreamKinds.Decisions
)]
public sealed record Gate : Node
{
    [Setting(
        "The class that means no command, such as rest. "
            + "Evaluation counts silence on its trials as right, even where the decoder has no such class."
    )]
    public string? Idle { get; init; }

    [Setting("The least score that the chosen class must have.")]
    public double? Threshold { get; init; }

    [Setting("The least lead that it must have over the next class.", Min = 0)]
    public double? Margin { get; init; }

    [Setting(
        "How long one class must keep passing before it is given; the wait then starts again. "
            + "A trial with a single epoch has no wait.",
        Unit = "s",
        Min = 0,
        Max = Shapes.MaxSeconds
    )]
    public double Dwell { get; init; }

    [Setting(
        "How long to keep quiet after giving a label. A new cue or a gap ends it.",
        Unit = "s",
        Min = 0,
        Max = Shapes.MaxSeconds
    )]
    public double Refractory { get; init; }

    public override Binding Bind(BindContext context)
    {
        var decisions = context.Input<DecisionsInfo>();
        return Binding.Of(decisions, decisions, () => new Keeper(this, [.. decisions.Classes]));
    }

    private sealed class Keeper(Gate gate, string[] classes) : Processor<Decision, Decision>
    {
        private readonly TrialStates<Watch> watches = new(() => new Watch());

        public override void Process(Decision item)
        {
            var stamp = item.Stamp;
            var watch = watches.For(stamp, out var isNew);
            // Counting steps gives the same result live as from a file, which the jitter of time stamps would not.
            var now = stamp.Index * stamp.Step;
            if (isNew)
                watch.QuietUntil = 0;
            var label = now >= watch.QuietUntil && Passes(item) ? item.Label : null;
            if (isNew || label != watch.Label || stamp.Index != watch.Index + 1)
                (watch.Label, watch.Since) = (label, now);
            watch.Index = stamp.Index;
            var isGiven = label is not null && (stamp.Step == 0 || now - watch.Since >= gate.Dwell - 1e-9);
            if (isGiven)
                (watch.Label, watch.QuietUntil) = (null, now + gate.Refractory - 1e-9);
            Emit(new Decision(stamp, isGiven ? label : null, item.Scores));
            watches.ForgetEnded(stamp);
        }

        private bool Passes(Decision item)
        {
            if (item.Label is null || item.Label == gate.Idle)
                return false;
            var chosen = Array.IndexOf(classes, item.Label);
            return !(item.Scores.Span[chosen] < gate.Threshold || Scores.Lead(item.Scores.Span, chosen) < gate.Margin);
        }
    }

    private sealed class Watch
    {
        public string? Label { get; set; }

        public double Since { get; set; }

        public double QuietUntil { get; set; }

        public int Index { get; set; }
    }
}
