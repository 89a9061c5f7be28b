namespace SignalFlow.Nodes;

[Node(
    "epoch",
    "Cuts an epoch at each marker, and gives it the marker's class. "
        + "With \"step\" and \"end\" it slides within each trial.",
    In = StreamKinds.Signal,
    Out = StreamKinds.Epochs
)]
public sealed record EpochNode : Node, ICutter
{
    [Setting(
        "The time from the marker to the first sample. It may be negative.",
        Unit = "s",
        Min = -Shapes.MaxSeconds,
        Max = Shapes.MaxSeconds
    )]
    public double Start { get; init; }

    [Setting("The length of an epoch.", Unit = "s", Above = 0, Max = Shapes.MaxSeconds)]
    public required double Length { get; init; }

    [Setting("From marker text to class name; other markers are ignored. If left out, each marker is its own class.")]
    public IReadOnlyDictionary<string, string>? Labels { get; init; }

    [Setting("The time from one epoch of a trial to the next.", Unit = "s", Above = 0, Max = Shapes.MaxSeconds)]
    public double? Step { get; init; }

    [Setting(
        "The time from the marker by which the last epoch of a trial ends.",
        Unit = "s",
        Min = -Shapes.MaxSeconds,
        Max = Shapes.MaxSeconds
    )]
    public double? End { get; init; }

    [Setting(
        "The marker that starts a group of trials, such as the flashes of one letter. "
            + "It may go on after a colon, as cue:W does for cue. No fold splits a group."
    )]
    public string? Group { get; init; }

    string ICutter.Grid
    {
        get
        {
            var labels = Labels?.Select(label => $"{label.Key}={label.Value}").Order(StringComparer.Ordinal).ToList()
                ?? [];
            return string.Join('\n', [$"epoch {Step} {Group}", .. labels]);
        }
    }

    double ICutter.Reach => End ?? Start + Length;

    public override void Check(CheckContext context)
    {
        if (Step is not null && End is null)
            context.Error(
                nameof(Step),
                "Sliding needs to know where a trial ends. Add \"end\", in seconds from the marker."
            );
        if (End is not null && Step is null)
            context.Error(
                nameof(End),
                "It is for sliding within a trial. "
                    + "Add \"step\", or remove \"end\" and let \"length\" say how long the epoch is."
            );
        if (End < Start + Length - 1e-9)
            context.Error(
                nameof(End),
                $"The first epoch ends at {Phrase.Number(Start + Length)} s, after it. "
                    + "Raise \"end\", or shorten \"length\"."
            );
    }

    public override Binding Bind(BindContext context)
    {
        var reach = Marker.MaxLateSeconds + Math.Max(0, -Start - Length);
        var output = Cutter.Describe(context, Length, Step, reach);
        return Binding.Of(context.Signal, output, () =>
            new MarkerCutter(this, output, (int)Math.Ceiling(reach * output.Rate))
        );
    }

    internal EpochGrid GridAt(double rate) => new(Start, Step ?? 0, rate);
}
