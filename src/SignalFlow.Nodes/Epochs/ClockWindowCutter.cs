namespace SignalFlow.Nodes;

/// <summary>
/// Cuts windows in a graph with several sources. Window n starts at the sample nearest to n steps on their shared
/// clock, so the windows of two devices stay together however their rates drift, and meet again after a gap in either.
/// </summary>
internal sealed class ClockWindowCutter(EpochsInfo output, double start, double step)
    : WindowCutter(output, start, step)
{
    /// <summary>
    /// A step with no sample within this many periods has no window. A device may be slower than it says.
    /// </summary>
    private const double MaxPeriodsLate = 4;

    private readonly (double Start, double Step) grid = (start, step);
    private readonly Queue<(long First, int Index)> started = new(16);
    private long scanned;
    private double next;
    private bool hasStartedAny;

    protected override string GapWarning => "The signal has gaps. No window spans one.";

    protected override string WhyNone() =>
        hasStartedAny || History.End == 0
            ? base.WhyNone()
            : "No window starts at the times of its samples. "
                + "Check \"start\", and that its source is on the clock of the others.";

    protected override void CutWindows()
    {
        for (; scanned < History.End; scanned++)
            StartWindowsAt(scanned);
        while (started.TryPeek(out var window) && window.First + Shape.Length <= History.End)
            Cut(started.Dequeue().First, StampOf(window.Index));
    }

    private void StartWindowsAt(long sample)
    {
        var time = History.TimeOf(sample) - ClockStart!.Value - grid.Start;
        var halfPeriod = 0.5 / Shape.Rate;
        if (sample == SegmentStart)
        {
            started.Clear();
            // As with one source, "start" is skipped after each gap too.
            next = Math.Max(0, FirstStepFrom(time + grid.Start - halfPeriod));
        }
        if (next * grid.Step > time + halfPeriod)
            return;
        next = Math.Max(next, FirstStepFrom(time - MaxPeriodsLate / Shape.Rate));
        for (; next * grid.Step <= time + halfPeriod && next < int.MaxValue; next++)
        {
            started.Enqueue((sample, (int)next));
            hasStartedAny = true;
        }
    }

    private double FirstStepFrom(double time) => Math.Ceiling(time / grid.Step);
}
