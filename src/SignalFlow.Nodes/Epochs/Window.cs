namespace SignalFlow.Nodes;

[Node(
    "window",
    "Cuts sliding windows without markers, from the first sample and again after each gap. "
        + "With several sources they start at the same times in all.",
    In = StreamKinds.Signal,
    Out = StreamKinds.Epochs
)]
public sealed record Window : Node, ICutter
{
    [Setting("The length of a window.", Unit = "s", Above = 0, Max = Shapes.MaxSeconds)]
    public required double Length { get; init; }

    [Setting(
        "The time from one window to the next. The length if left out.",
        Unit = "s",
        Above = 0,
        Max = Shapes.MaxSeconds
    )]
    public double? Step { get; init; }

    [Setting(
        "The time to skip before the first window, and after each gap.",
        Unit = "s",
        Min = 0,
        Max = Shapes.MaxSeconds
    )]
    public double Start { get; init; }

    string ICutter.Grid => $"window {Step ?? Length}";

    double ICutter.Reach => Start + Length;

    bool ICutter.CutsAtMarkers => false;

    double? ICutter.StepAt(double rate) => Step ?? Math.Round(Length * rate) / rate;

    public override Binding Bind(BindContext context)
    {
        var output = Cutter.Describe(context, Length, Step, reachSeconds: 0);
        if (context.SharesClock)
            return Binding.Of(context.Signal, output, () => new ClockWindowCutter(output, Start, Step ?? Length));
        // Without a step, windows tile exactly, whatever the length was rounded to, unless a join needs them on time.
        var step = Step ?? (context.KeepsExactStep ? Length : output.Length / output.Rate);
        return Binding.Of(context.Signal, output, () => new WindowCutter(output, Start, step));
    }
}
