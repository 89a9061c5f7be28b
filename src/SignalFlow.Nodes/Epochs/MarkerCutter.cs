namespace SignalFlow.Nodes;

/// <summary>
/// Cuts epochs at markers. Each cue starts a trial, whose next epoch waits in a queue until its last sample has come.
/// </summary>
internal sealed class MarkerCutter : Cutter
{
    private readonly EpochNode settings;
    private readonly MarkerLabels labels;
    private readonly GaplessTimeline timeline = new();
    private readonly EpochGrid grid;
    private readonly int epochsPerTrial;

    // In the order of their first samples, and of their trials where those are the same.
    private readonly PriorityQueue<PlannedEpoch, (long Place, int Trial)> planned = new(16);
    private int trials;
    private int groups;

    public MarkerCutter(EpochNode settings, EpochsInfo output, int reach)
        : base(output, reach)
    {
        this.settings = settings;
        labels = new MarkerLabels(settings.Labels);
        grid = settings.GridAt(output.Rate);
        epochsPerTrial = grid.CountUntil(settings.End, output.Length);
    }

    public override void Complete()
    {
        while (planned.TryDequeue(out var epoch, out _))
        {
            for (var index = epoch.Stamp.Index; index < epochsPerTrial; index++)
                Drop("Left out epochs that the input ended before.");
        }
        if (trials > 0 && labels.Missed is { Count: > 0 } missed)
            Warn(
                $"\"labels\" lists {Phrase.List(missed)}, which never came. Check the spelling: "
                    + $"the markers were {labels.Seen}."
            );
        if (trials > 0 && settings.Group is not null && groups == 0)
            Warn(
                $"\"group\" is \"{settings.Group}\", which never came. Check the spelling: "
                    + $"the markers were {labels.Seen}."
            );
        base.Complete();
    }

    protected override void Begin(in SignalBlock block)
    {
        if (block.StartsSegment)
        {
            timeline.StartSegment(History.End, MissingBefore(block));
            timeline.ForgetBefore(History.Oldest);
        }
        foreach (var marker in block.Markers.Span)
        {
            var startsGroup = settings.Group is { } group && MarkerLabels.Starts(marker.Text, group);
            if (startsGroup)
                groups++;
            // Without "labels" every cue is a class, but one that starts a group was meant for that alone.
            if (startsGroup && settings.Labels is null)
                continue;
            if (Bookkeeping.Includes(marker) && !IsAskedFor(marker))
                continue;
            if (labels.ClassOf(marker.Text) is { } truth)
                StartTrial(marker, truth, block);
        }
    }

    protected override bool IsAskedFor(Marker marker) => labels.Lists(marker.Text);

    protected override void CutWhatIsDue()
    {
        while (planned.TryPeek(out var epoch, out var due) && due.Place + Shape.Length <= timeline.PlaceOf(History.End))
        {
            planned.Dequeue();
            var isLast = epoch.Stamp.Index + 1 == epochsPerTrial;
            CutAt(timeline, due.Place, epoch.Stamp with { EndsTrial = isLast });
            if (!isLast)
                Plan(epoch with { Stamp = epoch.Stamp with { Index = epoch.Stamp.Index + 1 } });
        }
    }

    protected override string WhyNone()
    {
        if (labels.SawNone)
        {
            return "The input has no markers. "
                + "Give it some (--markers for a live stream, the source's \"trigger\" or \"labels\" for a file"
                + (ClockStart is null ? "" : ", or the id of another source as its \"markers\"")
                + "), or run with --continuous STEP.";
        }
        if (trials == 0)
            return $"\"labels\" asks for {Phrase.List(labels.Wanted)}, but the markers were {labels.Seen}. "
                + "Put those in \"labels\".";
        var span = $"from {Phrase.Number(settings.Start)} to {Phrase.Number(settings.Start + settings.Length)} s";
        var cure =
            timeline.Gaps > 0
                ? $"The signal has {Phrase.Count(timeline.Gaps, "gap")}; shorten the epochs to fit between them."
                : "Check \"start\" and \"length\", which are in seconds.";
        return $"None of the {trials} trials has whole data {span} after its marker. "
            + $"{cure} The markers were {labels.Seen}.";
    }

    private void StartTrial(Marker marker, string truth, in SignalBlock block)
    {
        var stamp = new Stamp
        {
            Marker = marker.Text,
            Truth = truth,
            Trial = trials++,
            Group = groups == 0 ? null : groups - 1,
            Cue = TimeOf(marker.Sample, block),
            Step = epochsPerTrial > 1 ? settings.Step!.Value : 0,
        };
        Plan(new PlannedEpoch(timeline.PlaceOf(marker.Sample), stamp));
    }

    private void Plan(in PlannedEpoch epoch) =>
        planned.Enqueue(epoch, (epoch.CuePlace + grid.OffsetOf(epoch.Stamp.Index), epoch.Stamp.Trial));

    private readonly record struct PlannedEpoch(long CuePlace, Stamp Stamp);
}
