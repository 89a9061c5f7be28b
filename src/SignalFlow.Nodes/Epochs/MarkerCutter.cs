namespace SignalFlow.Nodes;

/// <summary>
/// Cuts epochs at markers. It plans them on a timeline that counts the samples missing in gaps too,
/// so that an epoch after a gap still lies at the right distance from its marker.
/// </summary>
internal sealed class MarkerCutter : Cutter
{
    /// <summary>How long after its sample a live marker may arrive.</summary>
    public const double MaxLateSeconds = 10;

    /// <summary>
    /// The distance on the timeline between stored trials, or over a gap of unknown length: no epoch reaches across it.
    /// </summary>
    private const long Unbridgeable = 1L << 38;

    private const string GapReason =
        "Left out epochs that touch a gap, or reach beyond the recording or a stored trial.";

    private readonly EpochNode settings;
    private readonly MarkerLabels labels;
    private readonly int perTrial;
    private readonly List<(long Sample, long Place)> segments = new(16);
    private readonly PriorityQueue<(long Marker, Stamp Stamp), (long First, int Trial)> planned = new(16);
    private int trials;
    private long gaps;

    public MarkerCutter(EpochNode settings, EpochsInfo output, int reach)
        : base(output, reach)
    {
        this.settings = settings;
        labels = new MarkerLabels(settings.Labels);
        perTrial = 1;
        while (settings.End is { } end && OffsetOf(perTrial) + output.Length <= Math.Round(end * output.Rate))
            perTrial++;
    }

    public override void Complete()
    {
        while (planned.TryDequeue(out var trial, out _))
        {
            for (var index = trial.Stamp.Index; index < perTrial; index++)
                Drop("Left out epochs that the input ended before.");
        }
        if (trials > 0 && labels.Missed is { Count: > 0 } missed)
            Warn(
                $"\"labels\" lists {Phrase.List(missed)}, which never came. Check the spelling: "
                    + $"the markers were {labels.Seen}."
            );
        base.Complete();
    }

    protected override void Begin(in SignalBlock block)
    {
        if (block.StartsSegment)
        {
            var missing = MissingBefore(block) is > 0 and < Unbridgeable and var count ? (long)count : Unbridgeable;
            gaps += missing == Unbridgeable ? 0 : 1;
            segments.Add((History.End, segments.Count == 0 ? 0 : PlaceOf(History.End) + missing));
            while (segments.Count > 1 && segments[1].Sample <= History.Oldest)
                segments.RemoveAt(0);
        }
        foreach (var marker in block.Markers.Span)
        {
            if (labels.ClassOf(marker.Text) is { } truth)
                Plan(
                    PlaceOf(marker.Sample),
                    new Stamp
                    {
                        Truth = truth,
                        Trial = trials++,
                        Cue = TimeOf(marker.Sample, block),
                    }
                );
        }
    }

    protected override void CutWhatIsDue()
    {
        while (planned.TryPeek(out var trial, out var due) && due.First + Shape.Length <= PlaceOf(History.End))
        {
            planned.Dequeue();
            if (SampleAt(due.First) is not { } first)
                Drop(GapReason);
            else if (first < History.Oldest)
                Drop("Left out epochs whose marker came more than ten seconds late.");
            else
                Cut(
                    first,
                    trial.Stamp with
                    {
                        Step = perTrial > 1 ? settings.Step!.Value : 0,
                        EndsTrial = trial.Stamp.Index + 1 == perTrial,
                    }
                );
            if (trial.Stamp.Index + 1 < perTrial)
                Plan(trial.Marker, trial.Stamp with { Index = trial.Stamp.Index + 1 });
        }
    }

    protected override string WhyNone()
    {
        if (labels.SawNone)
            return "The input has no markers. Give it some (--markers for a live stream, "
                + "the source's \"trigger\" or \"labels\" for a file), or run with --continuous STEP.";
        return trials == 0
            ? $"\"labels\" asks for {Phrase.List(labels.Wanted)}, but the markers were {labels.Seen}. "
                + "Put those in \"labels\"."
            : $"None of the {trials} trials has whole data from {Phrase.Number(settings.Start)} "
                + $"to {Phrase.Number(settings.Start + settings.Length)} s after its marker. "
                + (
                    gaps > 0
                        ? $"The signal has {Phrase.Count(gaps, "gap")}; shorten the epochs to fit between them. "
                        : "Check \"start\" and \"length\", which are in seconds. "
                )
                + $"The markers were {labels.Seen}.";
    }

    private long OffsetOf(int index) => Offset(settings.Start, settings.Step ?? 0, index);

    private void Plan(long marker, Stamp stamp) =>
        planned.Enqueue((marker, stamp), (marker + OffsetOf(stamp.Index), stamp.Trial));

    private double? TimeOf(long sample, in SignalBlock block) =>
        sample >= History.End
            ? sample - History.End < block.SampleCount
                ? block.Times.Span[(int)(sample - History.End)]
                : null
            : sample >= History.Oldest
                ? History.TimeOf(sample)
                : null;

    private long PlaceOf(long sample)
    {
        var index = segments.Count - 1;
        while (index > 0 && segments[index].Sample > sample)
            index--;
        return index < 0 ? sample : segments[index].Place + sample - segments[index].Sample;
    }

    // The first sample of the epoch at a place, if one segment holds all of it.
    private long? SampleAt(long place)
    {
        var end = History.End;
        for (var index = segments.Count - 1; index >= 0; end = segments[index--].Sample)
        {
            if (place >= segments[index].Place)
                return
                    segments[index].Sample + place - segments[index].Place is var first && first + Shape.Length <= end
                    ? first
                    : null;
        }
        return null;
    }
}
