namespace SignalFlow.Nodes;

[Node(
    "window",
    "Cuts sliding windows without markers, from the first sample and again after each gap.",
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

    public override Binding Bind(BindContext context)
    {
        var output = Cutter.Describe(context, Length, Step, reachSeconds: 0);
        // Without a step, windows must tile exactly, whatever the length was rounded to.
        return Binding.Of(context.Signal, output, () => new Slider(output, Start, Step ?? output.Length / output.Rate));
    }

    private sealed class Slider(EpochsInfo output, double start, double step) : Cutter(output, reach: 0)
    {
        private long segmentStart;
        private long longest;
        private int segment = -1;
        private int index;

        protected override void Begin(in SignalBlock block)
        {
            if (block.StartsSegment)
            {
                // Stored trials follow each other without a jump in time, and their ends are no loss.
                if (MissingBefore(block) != 0)
                    State.Warn("The signal has gaps. No window spans one; windows start afresh after it.", "gap");
                (segmentStart, segment, index) = (History.End, segment + 1, 0);
            }
        }

        protected override void CutWhatIsDue()
        {
            longest = Math.Max(longest, History.End - segmentStart);
            for (
                ;
                segmentStart + Offset(start, step, index) is var first && first + Shape.Length <= History.End;
                index++
            )
                Cut(
                    first,
                    new Stamp
                    {
                        Trial = segment,
                        Index = index,
                        Step = step,
                    }
                );
        }

        protected override string WhyNone() =>
            longest < Offset(start, step, 0) + Shape.Length
                ? "The longest run of samples without a gap lasts "
                    + $"{Phrase.Number(Math.Round(longest / Shape.Rate, 3))} s. Shorten the window."
                : "Every window had missing values.";
    }
}
