namespace SignalFlow.Nodes;

/// <summary>Cuts windows by counting samples from the start of each segment.</summary>
internal class WindowCutter(EpochsInfo output, double start, double step) : Cutter(output, reach: 0)
{
    private readonly EpochGrid grid = new(start, step, output.Rate);
    private long longest;
    private int index;

    protected long SegmentStart { get; private set; }

    /// <summary>From 0.</summary>
    protected int Segment { get; private set; } = -1;

    protected virtual string GapWarning => "The signal has gaps. No window spans one; windows start afresh after it.";

    protected sealed override void Begin(in SignalBlock block)
    {
        if (!block.StartsSegment)
            return;
        // Stored trials follow each other without a jump in time, and their ends are no loss.
        if (MissingBefore(block) != 0)
            Warn(GapWarning, "gap");
        SegmentStart = History.End;
        Segment++;
        index = 0;
    }

    protected sealed override void CutWhatIsDue()
    {
        longest = Math.Max(longest, History.End - SegmentStart);
        CutWindows();
    }

    protected virtual void CutWindows()
    {
        for (; FirstSampleOf(index) + Shape.Length <= History.End; index++)
            Cut(FirstSampleOf(index), StampOf(index));
    }

    protected Stamp StampOf(int window) =>
        new()
        {
            Trial = Segment,
            Index = window,
            Step = step,
        };

    protected override string WhyNone() =>
        longest < grid.OffsetOf(0) + Shape.Length
            ? "The longest run of samples without a gap lasts "
                + $"{Phrase.Number(Math.Round(longest / Shape.Rate, 3))} s. Shorten the window."
            : "Every window had missing values.";

    private long FirstSampleOf(int window) => SegmentStart + grid.OffsetOf(window);
}
