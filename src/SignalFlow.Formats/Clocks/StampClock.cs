using System.Runtime.CompilerServices;

namespace SignalFlow.Formats;

/// <summary>
/// Turns the stamps of a stream, and its counter if it has one, into sample times, segments and fills. The result
/// depends on their sequence alone, so a live run and its recording get the same.
/// A stamp that is where it was expected is settled at once. Any other is held, with those after it, until they show
/// what happened. This file settles stamps; StampClock.Verdicts.cs judges the held ones.
/// </summary>
internal sealed partial class StampClock
{
    /// <summary>A longer loss is a gap.</summary>
    public const double MaxFillSeconds = 0.25;

    /// <summary>Stamps that are taken as they are show a gap from this step on.</summary>
    private const double ExactGapSeconds = 0.02;

    /// <summary>A device's own clock is seldom slower than its rate by this share.</summary>
    private const double SlowestDevice = 0.003;

    private readonly double rate;
    private readonly bool isExact;
    private readonly double longestLoss;
    private readonly int evenAgain;
    private readonly ClockWarnings warnings;
    private readonly HeldStamps held = new();
    private readonly JitterFit fit;

    // Where stamps are expected: on it while they are even, and just above it while they jitter.
    private TimeLine line;
    private bool jitters;
    private bool hasLineMoved;
    private bool startsSegment = true;
    private bool isBroken;

    // How far even stamps may stray before the line is drawn anew. It grows to fit their rounding.
    private double tolerance = 1e-9;

    // Added to every stamp, to make up for steps back.
    private double carried;
    private double previous;
    private double envelope;
    private long evenSteps;
    private long lastRun;
    private long likeRuns;
    private long packet = 1;
    private (long Sample, double Time) evenSince;
    private (long Sample, double Time) segment;
    private (long Steps, double Seconds) earlierSegments;
    private (double Stamp, double Value)? counterJump;
    private double lastAdded = double.NaN;
    private long shortfall;

    /// <param name="rate">As stated or first estimated. The real rate is learned.</param>
    /// <param name="subject">The stream or file, as a sentence names it.</param>
    /// <param name="isExact">Whether the stream asks that its stamps be neither straightened nor filled.</param>
    public StampClock(double rate, string subject, WarningLog log, bool isExact = false)
    {
        this.rate = rate;
        this.isExact = isExact;
        warnings = new ClockWarnings(subject, log);
        longestLoss = Math.Max(isExact ? ExactGapSeconds : MaxFillSeconds, 1.5 / rate);
        evenAgain = SamplesIn(EvenAgainSeconds);
        fit = new JitterFit(SamplesIn(1));
        line = new TimeLine(0, 0, 1 / rate);
        Times = new SampleTimes(rate);
    }

    /// <summary>Of the samples that are settled, with those that are filled in.</summary>
    public SampleTimes Times { get; }

    /// <summary>In order. A <see cref="LossFiller"/> takes them out.</summary>
    public Queue<Fill> Fills { get; } = new(64);

    public CounterWatch Counter { get; } = new();

    /// <summary>For a table, whose rows may have been put together from pieces that overlap.</summary>
    public bool StartsSegmentAtStepBack { get; init; }

    /// <summary>
    /// Whether the rate that it was given is only an estimate, so that falling short of it is no loss.
    /// </summary>
    public bool IsRateRough { get; init; }

    /// <summary>The rate that the stamps show, over all segments.</summary>
    public double MeasuredRate
    {
        get
        {
            var (steps, seconds) = AllSegments();
            return steps > 0 && seconds > 0 ? steps / seconds : rate;
        }
    }

    /// <summary>The seconds by which stamps have lately scattered around their line.</summary>
    public double Jitter => jitters ? fit.Spread : 0;

    private long Count => Times.Count;

    /// <summary>Takes the next sample that arrived.</summary>
    /// <param name="stamp">In seconds; NaN where it has none.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double stamp)
    {
        if (!SettleAtOnce(stamp))
            Hold(stamp, null);
    }

    /// <summary>Takes the next sample of a stream that has a counter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(double stamp, double counter)
    {
        if (counterJump is { } jump)
        {
            counterJump = null;
            HoldCounted(jump.Stamp, Counter.Take(jump.Value, counter));
        }
        if (Counter.TakeNext(counter))
            HoldCounted(stamp, 0);
        else if (Counter.Jumps(counter))
            counterJump = (stamp, counter);
        else
            HoldCounted(stamp, Counter.Take(counter));
    }

    /// <summary>Settles what is held, when no more stamps will come or those that do will not tell.</summary>
    public void Flush()
    {
        if (counterJump is { } jump)
        {
            counterJump = null;
            HoldCounted(jump.Stamp, Counter.Take(jump.Value));
        }
        Settle(isEnd: true);
    }

    /// <summary>Starts a segment with the next sample, after a break that the caller knows of and reports.</summary>
    public void Break(bool isNewClock)
    {
        Flush();
        Counter.Restart();
        isBroken = Count > 0;
        if (isNewClock)
            carried = 0;
    }

    /// <summary>
    /// Ends a file: enters its length, gaps and fills in a recording whose rate and channels are known.
    /// </summary>
    /// <param name="arrived">Reads the samples that the file holds.</param>
    /// <param name="counter">The channel that was given as the counter.</param>
    public void Finish(Recording recording, ReadOptions options, ISampleReader arrived, int? counter)
    {
        Flush();
        recording.SampleCount = Count;
        recording.Reader =
            Fills.Count == 0 ? arrived : new LossFiller(arrived, this, AsSettled(recording, options), counter);
        foreach (var start in Times.SegmentStarts.Skip(1))
            recording.Gaps[start] = Times.TimeOf(start) - Times.TimeOf(start - 1) - 1 / recording.Rate;
        if (IsRateRough && jitters)
            CountShortfall(recording.Rate);
        if (Math.Abs(MeasuredRate / recording.Rate - 1) > 0.02 && Count > 5 * MeasuredRate)
        {
            recording.Warnings.Add(
                $"The rate is taken to be {Phrase.Number(recording.Rate)} Hz, but the time stamps give "
                    + $"{Phrase.Number(Math.Round(MeasuredRate, 2))} Hz. "
                    + "Either that rate is wrong, or "
                    + (MeasuredRate < recording.Rate ? "samples were lost." : "the first samples were stamped late.")
            );
        }
    }

    // Samples are read ahead, and so filled, before the settings have said which channel is the trigger.
    private static List<ChannelInfo> AsSettled(Recording recording, ReadOptions options)
    {
        List<ChannelInfo> channels = [.. recording.Channels];
        ChannelNaming.Settle(channels, options.Channels, "file", new WarningLog(), why => recording.File.Error(why));
        if (options.Trigger is { } name && ChannelLookup.ByNameOrNumber(channels, name) is { } trigger)
            channels[trigger] = channels[trigger] with { Kind = ChannelKind.Trigger };
        return channels;
    }

    private int SamplesIn(double seconds) => (int)Math.Clamp(seconds * rate, 8, 1 << 18);

    private (long Steps, double Seconds) AllSegments() =>
        Count == 0
            ? default
            : (
                earlierSegments.Steps + Count - 1 - segment.Sample,
                earlierSegments.Seconds + Times.Newest - segment.Time
            );

    /// <summary>Settles a stamp that is where it was expected, while none is held.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool SettleAtOnce(double stamp)
    {
        if (held.Count > 0 || startsSegment || isBroken)
            return false;
        var off = Math.Abs(stamp + carried - line.TimeOf(Count));
        if (!jitters && !hasLineMoved && off <= tolerance)
        {
            previous = stamp + carried;
            evenSteps++;
            Times.Continue();
            return true;
        }
        if (!(jitters && off <= Band))
            return false;
        Learn(stamp + carried, previous + line.Period);
        Emit();
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void HoldCounted(double stamp, long? lost)
    {
        // A counter that was reset would otherwise make a gap. Within a burst, stamps show no loss at once.
        if (lost > 0 && lost / rate > longestLoss && stamp - lastAdded + 2 * Jitter < lost / rate / 2)
        {
            warnings.CounterJump();
            lost = null;
        }
        lastAdded = stamp;
        if (lost > 0 || !SettleAtOnce(stamp))
            Hold(stamp, lost);
    }

    private void Hold(double stamp, long? lost)
    {
        held.Add(double.IsFinite(stamp) ? stamp : double.NaN, lost);
        Settle(isEnd: false);
    }

    /// <summary>Settles the first held stamps, and lets them teach the line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accept(int count = 1)
    {
        for (; count > 0; count--)
        {
            var stamp = held[0] + carried;
            var expected = previous + (1 + held.Lost) * line.Period;
            if (held.Lost > 0)
                Skip(held.Lost);
            held.RemoveFirst();
            if (double.IsNaN(stamp))
            {
                previous = line.TimeOf(Count);
                envelope = previous;
            }
            else
            {
                Learn(stamp, expected);
            }
            Emit();
        }
        searched = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Learn(double stamp, double expected)
    {
        CountEvenSteps(Math.Abs(stamp - expected) <= HeldStamps.Slack * line.Period);
        previous = stamp;
        if (jitters)
            LearnJitter(stamp);
        else if (Math.Abs(stamp - line.TimeOf(Count)) > tolerance)
            FollowDrift(stamp);
    }

    // A sender that stamps packets dates the samples in each evenly, so the runs of even steps give the packet's size.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountEvenSteps(bool isEven)
    {
        evenSteps++;
        if (isEven || !jitters)
            return;
        // Two packets can be evenly apart by chance, even twice in a row.
        likeRuns = evenSteps == lastRun ? likeRuns + 1 : 0;
        if (likeRuns >= (packet > 1 && evenSteps % packet == 0 ? 6 : 1))
            packet = evenSteps;
        lastRun = evenSteps;
        evenSteps = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LearnJitter(double stamp)
    {
        // The earliest stamps of the last moments: it sinks at once, and rises by the spread in a quarter of a second.
        envelope = double.MinNative(stamp, envelope + (line.Period + 4 * fit.Spread / rate));
        if (evenSteps >= evenAgain)
        {
            jitters = false;
            Anchor(stamp);
        }
        else if (fit.Learn(Count, stamp - line.TimeOf(Count)) && fit.Refit(Count, line) is { } fitted)
        {
            line = fitted;
            hasLineMoved = true;
            if (!IsRateRough)
                CountShortfall(rate);
        }
    }

    // Amid jitter, single losses show only in the sum.
    private void CountShortfall(double nominal)
    {
        var (steps, seconds) = AllSegments();
        var missing = seconds * nominal - steps;
        var isClear = steps >= SamplesIn(10) && missing > SlowestDevice * steps + 2 * (Band + WanderSeconds) * nominal;
        if (!isClear || Counter.IsTrusted || missing < shortfall + 1 || missing > steps)
            return;
        warnings.Shortfall((long)missing - shortfall);
        shortfall = (long)missing;
    }

    private void FollowDrift(double stamp)
    {
        if (Count - line.First < 16)
            tolerance = Math.Min(2 * tolerance, HeldStamps.Slack / rate);
        var period = (stamp - evenSince.Time) / (Count - evenSince.Sample);
        var isPlausible = Math.Abs(period / line.Period - 1) <= 2 * HeldStamps.Slack;
        line = new TimeLine(Count, stamp, isPlausible ? period : line.Period);
        hasLineMoved = true;
    }

    /// <summary>Starts the line afresh, with the next sample at this time.</summary>
    private void Anchor(double time)
    {
        line = new TimeLine(Count, time, line.Period);
        evenSince = (Count, time);
        hasLineMoved = true;
    }

    private void Move(double seconds)
    {
        Anchor(line.TimeOf(Count) + seconds);
        fit.Move(seconds);
        envelope = line.TimeOf(Count - 1);
    }

    private void Skip(long lost)
    {
        if (startsSegment || isExact || lost * line.Period > longestLoss + line.Period / 2)
        {
            Move(lost * line.Period);
            warnings.Gap(lost);
            startsSegment = true;
            return;
        }
        warnings.Filled(lost);
        Fills.Enqueue(new Fill(Count, (int)lost));
        envelope += lost * line.Period;
        for (; lost > 0; lost--)
            Emit();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Emit()
    {
        if (hasLineMoved || startsSegment)
            EmitOnNewLine();
        else
            Times.Continue();
    }

    private void EmitOnNewLine()
    {
        var time = line.TimeOf(Count) + (jitters ? fit.Lift : 0);
        if (startsSegment)
        {
            earlierSegments = AllSegments();
            segment = (Count, time);
        }
        // Within a segment time never goes back: it runs slowly until the line has caught up.
        var leastStep = line.Period * (isExact ? 1e-4 : 0.5);
        hasLineMoved = !startsSegment && time < Times.Newest + leastStep;
        if (hasLineMoved)
            Times.Add(Times.Newest + leastStep, leastStep, startsSegment: false);
        else
            Times.Add(time, line.Period, startsSegment);
        startsSegment = false;
    }
}
