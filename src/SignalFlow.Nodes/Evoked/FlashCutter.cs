using SignalFlow.Formats;

namespace SignalFlow.Nodes;

/// <summary>
/// Cuts the flashes of a speller. Each is a trial, whose group is its letter and whose marker is that letter's cue.
/// Only a letter's last flash has <see cref="Stamp.EndsTrial"/>, so each waits until it is known whether one follows.
/// </summary>
internal sealed class FlashCutter(Flashes settings, SpellerGrid grid, EpochsInfo output, int reach)
    : Cutter(output, reach)
{
    private readonly MarkerMeanings meanings = new(settings.Labels);
    private readonly GaplessTimeline timeline = new();
    private readonly Queue<PlannedFlash> planned = new(256);
    private readonly LetterTimeout timeout = new((long)Math.Round(settings.Timeout * output.Rate), grid.Lines);

    // The open letter's latest flash, which joins the planned ones once it is known whether it is the last.
    private PlannedFlash? latest;
    private long deadline;

    // Null between letters.
    private string? cue;
    private int symbol;
    private int letters;
    private int flashes;

    public override void Complete()
    {
        EndLetter();
        CutWhatIsDue();
        while (planned.TryDequeue(out _))
            Drop("Left out epochs that the input ended before.");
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
            foreach (var text in meanings.Of(marker.Text))
            {
                if (SpellerMarkers.IsCue(text))
                    StartLetter(text);
                else if (SpellerMarkers.FlashOf(text) is { } line)
                    AddFlash(line, marker.Sample, block);
            }
        }
    }

    protected override void CutWhatIsDue()
    {
        var now = timeline.PlaceOf(History.End);
        if (latest is not null && now > deadline)
            EndLetter();
        var offset = new EpochGrid(settings.Start, step: 0, Shape.Rate).OffsetOf(0);
        while (planned.TryPeek(out var flash) && flash.Place + offset + Shape.Length <= now)
        {
            planned.Dequeue();
            CutAt(timeline, flash.Place + offset, flash.Stamp);
        }
    }

    protected override string WhyNone()
    {
        var seen = meanings.Labels;
        if (seen.SawNone)
            return "The input has no markers. Give it some: --markers for a live stream, "
                + "or the source's \"flashCodes\" for an array.";
        return flashes == 0
            ? $"It needs a cue such as cue:W and then flashes such as row:4 and col:5. The markers were {seen.Seen}. "
                + "Translate them with \"labels\", or for target and nontarget use an epoch node."
            : "No flash has whole data. Check \"start\" and \"length\", which are in seconds.";
    }

    private void StartLetter(string marker)
    {
        EndLetter();
        cue = marker;
        symbol = grid.NamedBy(marker);
        letters++;
        if (symbol < 0 && !SpellerGrid.ValueOf(marker).IsEmpty)
            Warn("A cue names a symbol that the grid lacks, so its flashes have no class. Set \"grid\".", "letter");
    }

    private void AddFlash(GridLine line, long sample, in SignalBlock block)
    {
        if (!line.IsIn(grid))
        {
            Drop("Left out flashes of a row or column that the grid lacks. They count from 1; set \"grid\".");
            return;
        }
        var place = timeline.PlaceOf(sample);
        if (place - latest?.Place > timeout.Samples)
            EndLetter();
        if (cue is null)
        {
            Drop(
                "Left out flashes that belong to no letter. Send a cue before each letter, "
                    + "and raise \"timeout\" if there are long breaks within one."
            );
            return;
        }
        var interval = place - latest?.Place ?? 0;
        if (interval > timeout.Usual)
            Warn(
                "Flashes after a break longer than \"timeout\" were counted to the letter before it, "
                    + "which is wrong if a cue was lost there. Raise \"timeout\" if such breaks are usual.",
                "break"
            );
        timeout.AddFlash(interval);
        if (latest is { } earlier)
            planned.Enqueue(earlier);
        var stamp = new Stamp
        {
            Marker = cue,
            Truth = SpellerMarkers.ClassOf(line, grid, symbol),
            Trial = flashes++,
            Index = line.Index,
            Group = letters - 1,
            GroupTruth = symbol < 0 ? null : grid.Symbols[symbol],
            Cue = TimeOf(sample, block),
        };
        latest = new PlannedFlash(place, stamp);
        // The next marker may be as late as this one was.
        deadline = Math.Max(place, timeline.PlaceOf(History.End)) + timeout.Samples;
    }

    private void EndLetter()
    {
        if (latest is { } last)
            planned.Enqueue(last with { Stamp = last.Stamp with { EndsTrial = true } });
        latest = null;
        cue = null;
        timeout.EndLetter();
    }

    private readonly record struct PlannedFlash(long Place, Stamp Stamp);
}
