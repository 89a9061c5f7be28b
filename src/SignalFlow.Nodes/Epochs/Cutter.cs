namespace SignalFlow.Nodes;

/// <summary>
/// What cutting at markers and cutting without them share: keeping recent samples, and emitting a window of them.
/// </summary>
/// <param name="reach">How many samples before the newest a window may end.</param>
internal abstract class Cutter(EpochsInfo output, int reach) : Processor<SignalBlock, Epoch>
{
    private const int Slice = 256;

    private readonly BadSpans badSpans = new(output.Rate);
    private bool hasCut;
    private bool hasMetBadSpan;

    protected EpochsInfo Shape => output;

    protected SampleHistory History { get; } = new(output.Length + reach + Slice, output.Length, output.Channels.Count);

    public static double SamplesIn(double length, double rate) => Math.Round(length * rate);

    /// <summary>Describes epochs of this many seconds, or reports why there can be none.</summary>
    public static EpochsInfo Describe(BindContext context, double length, double? step, double reachSeconds)
    {
        var signal = context.Signal;
        var samples = SamplesIn(length, signal.Rate);
        if (samples < 2)
            throw context.Fail(
                "length",
                $"{Phrase.Number(length)} s is less than two samples at {Phrase.Number(signal.Rate)} Hz. Lengthen it."
            );
        context.Reserve(
            "length",
            (length + reachSeconds) * signal.Rate * signal.Channels.Count,
            "Times are in seconds: shorten it, or resample or select channels first."
        );
        if (step * signal.Rate < 1 - 1e-9)
            context.Error(
                "step",
                $"{Phrase.Number(step!.Value)} s is less than one sample at {Phrase.Number(signal.Rate)} Hz. "
                    + $"Use at least {Phrase.Number(1 / signal.Rate)}."
            );
        return new EpochsInfo(signal, (int)samples);
    }

    public sealed override void Process(SignalBlock item)
    {
        badSpans.ForgetBefore(History.Oldest);
        foreach (var marker in item.Markers.Span)
        {
            if (Bookkeeping.IsBadSpan(marker) && !IsAskedFor(marker))
                badSpans.Add(marker);
        }
        Begin(item);
        var start = 0;
        do
        {
            History.Add(item, start, Math.Min(Slice, item.SampleCount - start));
            CutWhatIsDue();
        } while ((start += Slice) < item.SampleCount);
    }

    public override void Complete()
    {
        if (!hasCut)
            Warn($"No epoch was cut. {(hasMetBadSpan ? "All that had whole data are marked as bad." : WhyNone())}");
    }

    /// <summary>Notes the block's segment start and markers, before its samples are added.</summary>
    protected abstract void Begin(in SignalBlock block);

    /// <summary>Whether the settings make a cue of a marker that would otherwise be a bad span.</summary>
    protected virtual bool IsAskedFor(Marker marker) => false;

    protected abstract void CutWhatIsDue();

    protected abstract string WhyNone();

    protected void Cut(long first, Stamp stamp)
    {
        if (badSpans.Touch(first, output.Length))
        {
            hasMetBadSpan = true;
            Drop("Left out epochs that touch a span marked as bad (BAD_).");
            return;
        }
        if (History.WindowFrom(first) is not { } window)
        {
            Drop(
                "Left out epochs with missing values (NaN). "
                    + "If one channel is always missing, exclude it with a select node."
            );
            return;
        }
        hasCut = true;
        Emit(
            new Epoch(
                stamp with
                {
                    Start = History.TimeOf(first),
                    Time = History.TimeOf(first + output.Length - 1),
                },
                window
            )
        );
    }

    protected void CutAt(GaplessTimeline timeline, long place, in Stamp stamp)
    {
        if (timeline.FindEpoch(place, Shape.Length, History.End) is not { } first)
            Drop("Left out epochs that touch a gap, or reach beyond the recording or a stored trial.");
        else if (first < History.Oldest)
            Drop("Left out epochs whose marker came more than ten seconds late.");
        else
            Cut(first, stamp);
    }

    /// <summary>Null for a sample that is neither in the block nor still remembered.</summary>
    protected double? TimeOf(long sample, in SignalBlock block)
    {
        var index = sample - History.End;
        if (index >= 0)
            return index < block.SampleCount ? block.Times.Span[(int)index] : null;
        return sample >= History.Oldest ? History.TimeOf(sample) : null;
    }

    /// <summary>How many samples the times say are missing before a block that starts a segment.</summary>
    protected double MissingBefore(in SignalBlock block) =>
        History.End == 0 ? 0 : Math.Round((block.Times.Span[0] - History.TimeOf(History.End - 1)) * output.Rate) - 1;
}
