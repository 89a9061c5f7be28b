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
        return Binding.Of(decisions, decisions, () => new GateProcessor(this, decisions));
    }
}
