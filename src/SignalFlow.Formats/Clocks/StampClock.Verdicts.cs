using System.Runtime.CompilerServices;

namespace SignalFlow.Formats;

// What stamps that are out of line mean. Delay, stalls and wild stamps come back to the line; after a loss they do not.
// Each judge returns false while it needs more stamps, and looks at no more than it asked for.
internal sealed partial class StampClock
{
    private const double GlanceSeconds = 0.5;
    private const double SurveySeconds = 2;
    private const double EvenAgainSeconds = 5;
    private const double LongestHoldSeconds = 10;

    /// <summary>A longer step back is a new clock, and not an error of the old one.</summary>
    private const double ResetSeconds = 10;

    /// <summary>Delay wanders by this much, so among stamps that jitter no smaller shift is taken for a loss.</summary>
    private const double WanderSeconds = 0.01;

    private const double MaxDrift = 0.05;

    private bool isEnding;
    private int awaited;
    private int searched;
    private double lastGap;
    private (long Until, int Count) oddSteps;

    /// <summary>How far from the line a stamp is still on it.</summary>
    private double Band => jitters ? Math.Max(0.6 * line.Period, 2 * fit.Spread) : HeldStamps.Slack * line.Period;

    /// <summary>Long enough for jitter to have come back, were it jitter.</summary>
    private int JitterHold => (int)Math.Clamp(8 * packet, SamplesIn(1), SamplesIn(5));

    /// <summary>The periods by which the first held stamp is further from the last than it should be.</summary>
    private double FirstStep => (held[0] + carried - previous) / line.Period - 1 - held.Lost;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Settle(bool isEnd)
    {
        isEnding = isEnd;
        while (held.Count > 0 && (isEnd || held.Count >= awaited))
        {
            awaited = 0;
            Expect();
            if (!Judge())
                return;
        }
    }

    private void Expect() => held.Expect(line with { Time = line.Time - carried }, Count);

    /// <summary>Whether this many stamps are held. At the end, those that there are must do.</summary>
    private bool Has(ref int count)
    {
        if (isEnding)
            count = Math.Min(count, held.Count);
        if (held.Count < count)
            awaited = count;
        return held.Count >= count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Judge()
    {
        if (Count == 0 || isBroken)
            return Begin();
        var late = held.Lateness(0);
        if (!(Math.Abs(late) > Band) || (!jitters && Math.Abs(FirstStep) <= HeldStamps.Slack))
        {
            Accept();
            return true;
        }
        if (!jitters)
            return isExact ? JudgeExact(late) : JudgeAmongEven(late);
        return Math.Abs(late) > longestLoss + Band ? JudgeJump(late) : JudgeAmongJitter(late);
    }

    private bool Begin()
    {
        var count = jitters ? JitterHold : 1;
        if (!Has(ref count))
            return false;
        var late = held.Least(0, count, double.NegativeInfinity);
        if (jitters && double.IsFinite(late))
            Move(late);
        else
            Anchor(double.IsFinite(late) ? held[0] + carried : line.TimeOf(Count));
        isBroken = false;
        startsSegment = true;
        AcceptOnLine();
        return true;
    }

    private bool JudgeExact(double late)
    {
        if (Math.Abs(late) > longestLoss)
            return JudgeJump(late);
        if (HeldStamps.IsWhole(FirstStep))
            warnings.Unfilled((long)Math.Round(FirstStep));
        Move(late);
        AcceptOnLine();
        return true;
    }

    private bool JudgeAmongEven(double late)
    {
        var count = Math.Min(SamplesIn(GlanceSeconds), 1024);
        if (!Has(ref count))
            return false;
        if (Count == 1 && TakeOtherRate(count))
            return true;
        var isSteady = evenSteps >= 8;
        var isUneven = held.OddSteps(1, count) > 2;
        if (Math.Abs(late) > longestLoss + line.Period / 2 && (isSteady || !isUneven))
            return JudgeJump(late);

        var back = 1;
        while (back < count && !(Math.Abs(held.Lateness(back)) <= Band))
            back++;
        var recentOdd = Count < oddSteps.Until ? oddSteps.Count : 0;
        var isWhole = HeldStamps.IsWhole(FirstStep);
        if (back < count && isSteady && held.OddSteps(back + 1, count) <= 2 && Count >= SamplesIn(GlanceSeconds))
            Distrust(back);
        else if (isWhole && recentOdd == 0 && back == count && (!isUneven || Count >= SamplesIn(SurveySeconds)))
            Lose(late);
        else if (isUneven || (recentOdd >= 2 && !isWhole))
            return StartJitter();
        else if (late > ExactGapSeconds && recentOdd == 0 && Count >= SamplesIn(SurveySeconds))
            Lose(late);
        else
        {
            if (!isWhole)
                oddSteps = (Count + SamplesIn(LongestHoldSeconds), recentOdd + 1);
            Follow(late);
        }
        return true;
    }

    // Where every step is long, the rate is lower than stated and nothing is missing.
    private bool TakeOtherRate(int count)
    {
        var step = FirstStep;
        var alike = 0;
        for (var i = 1; i < count; i++)
            alike += Math.Abs(held.Step(i) - step) <= HeldStamps.Slack * (1 + step) / 2 ? 1 : 0;
        if (step < -0.75 || alike < 0.9 * (count - 1) || alike == 0)
            return false;
        line = new TimeLine(0, previous, line.Period * (1 + step));
        hasLineMoved = true;
        Accept();
        return true;
    }

    private bool StartJitter()
    {
        var count = SamplesIn(SurveySeconds);
        if (!Has(ref count))
            return false;
        // Stamps that stand still fall behind by no more than this.
        var wild = -count * line.Period - longestLoss;
        var survey = JitterSurvey.Of(held, count, wild);
        var slope = JitterSurvey.Slope(held, count, wild) / line.Period;
        var size = count / (held.OddSteps(1, count) + 1.0);
        var showsLoss = survey.Stair > Math.Max(Math.Max(0.6, size / 2) * line.Period, 2 * survey.Spread);
        if (slope > -0.6 && (!showsLoss || slope > 0.25))
        {
            line = new TimeLine(Count, line.TimeOf(Count), line.Period * (1 + slope));
            Expect();
            survey = JitterSurvey.Of(held, count, wild);
        }
        jitters = true;
        evenSteps = 0;
        fit.Start(line.Period, survey.Spread, survey.Reach);
        var isJump = survey.Floor > Band || (survey.Floor < -longestLoss && Count > count);
        Move(isJump ? 0 : survey.Floor);
        return true;
    }

    private bool JudgeAmongJitter(double late)
    {
        var count = JitterHold;
        var band = Band;
        for (searched = Math.Max(searched, 1); searched < Math.Min(count, held.Count); searched++)
        {
            var now = held.Lateness(searched);
            if (late > 0 ? now <= band : now >= -band || now < -longestLoss - band)
            {
                Accept(searched);
                return true;
            }
        }
        if (!isEnding && held.Count < count)
            return false;
        var isCutShort = held.Count < Math.Min(count, Math.Max(count / 4, 3 * packet));
        count = Math.Min(count, held.Count);
        if (late > 0 && IsCatchingUp(count) && count < SamplesIn(LongestHoldSeconds))
        {
            // Looking again at every stamp would take time that grows with the square of the rate.
            var isSettled = JudgeJump(late);
            awaited = isSettled ? 0 : held.Count + count / 16;
            return isSettled;
        }

        var shift = held.Least(0, late > 0 ? count : Math.Max(1, count / 4), Math.Min(0, 2 * late));
        var before = envelope - line.TimeOf(Count - 1);
        var leastLoss = packet > 1 ? 0.75 * packet * line.Period : band;
        if (fit.Spread > line.Period / 4)
            leastLoss = Math.Max(leastLoss, WanderSeconds);
        var delayed = shift > 0 && shift < leastLoss ? LatePackets(count, leastLoss) : 0;
        if (isCutShort)
            Accept(count);
        else if (delayed > 0)
            Accept(delayed);
        else if (Math.Abs((late > 0 ? shift : late) - before) < 0.75 * band)
            FollowPace(shift, count / 4);
        else if (shift >= leastLoss)
            Lose(shift);
        else
            Follow(shift);
        return true;
    }

    /// <summary>The samples of a few packets that were merely late, just before a loss.</summary>
    private int LatePackets(int count, double leastLoss)
    {
        var start = count;
        while (start > 0 && !(held.Lateness(start - 1) < leastLoss))
            start--;
        return start <= count / 2 ? start : 0;
    }

    private bool IsCatchingUp(int count)
    {
        var earlier = held.Least(count / 2, count * 3 / 4, 0);
        var later = held.Least(count * 3 / 4, count, 0);
        return double.IsFinite(earlier) && later < earlier - Math.Max(Band, WanderSeconds);
    }

    private bool JudgeJump(double late)
    {
        var count = SamplesIn(Math.Clamp(2 * Math.Abs(late), 3, 6));
        if (FindReturn(late, count))
            return true;
        if (!isEnding && held.Count < count)
            return false;
        if (late > 0 && held.Count >= count && IsCatchingUp(count))
        {
            count = SamplesIn(LongestHoldSeconds);
            if (FindReturn(late, count))
                return true;
            if (!isEnding && held.Count < count)
                return false;
        }
        var isBurst = held.Count == 1 || held[held.Count - 1] - held[0] < held.Count / rate / 4;
        if (held.Count < count && late > 0 && isBurst && !isExact)
        {
            // The end came in a burst, or with a stamp that no other confirms.
            Distrust(held.Count);
            return true;
        }
        count = Math.Min(count, held.Count);
        if (!jitters && held.OddSteps(1, Math.Min(count, 16)) == 0 && !(held.Least(0, count, 0) < late - WanderSeconds))
            Jump(late);
        else
            Jump(late > 0 ? held.Least(0, count, 0) : held.Least(0, Math.Min(count, JitterHold), 2 * late));
        return true;
    }

    private bool FindReturn(double late, int count)
    {
        var half = Math.Abs(late) / 2;
        for (searched = Math.Max(searched, 1); searched < Math.Min(count, held.Count); searched++)
        {
            var now = Math.Abs(held.Lateness(searched));
            var last = Math.Abs(held.Lateness(searched - 1));
            // After a stall the stamps come back step by step, and after an excursion at once.
            var hasLevelled = !jitters && now <= longestLoss && now >= last - Band;
            if (now <= Band || (now < half && (last - now > half || hasLevelled)))
            {
                Distrust(searched);
                return true;
            }
        }
        return false;
    }

    /// <summary>The stamps have moved for good, by more than jitter.</summary>
    private void Jump(double seconds)
    {
        var isReturn = Math.Abs(seconds + lastGap) < longestLoss;
        var isSudden = FirstStep * line.Period < seconds / 2;
        if (carried > 0 && Math.Abs(seconds - carried) < longestLoss)
        {
            carried -= seconds;
            AcceptOnLine();
        }
        else if (seconds > 0)
            Lose(seconds);
        else if (!isSudden)
            Follow(seconds);
        else if (isReturn || seconds < -ResetSeconds || Count < SamplesIn(1) || StartsSegmentAtStepBack)
        {
            warnings.Reset();
            lastGap = 0;
            Move(seconds - carried);
            carried = 0;
            startsSegment = true;
            AcceptOnLine();
        }
        else
        {
            warnings.SteppedBack();
            carried -= seconds;
            AcceptOnLine();
        }
    }

    private void Lose(double seconds)
    {
        var samples = seconds / line.Period;
        if (isExact || seconds + held.Lost * line.Period > longestLoss + line.Period / 2)
        {
            warnings.Gap(samples + held.Lost);
            lastGap = seconds;
            Move(seconds + held.Lost * line.Period);
            held.Lost = 0;
            startsSegment = true;
            AcceptOnLine();
            return;
        }
        // What is lost is whole packets, and a counter misses only whole cycles.
        var unit = held.IsCounted ? Counter.Cycle ?? double.MaxValue : packet;
        var whole = Math.Round(samples / unit) * unit;
        var isNear = whole > 0 && Math.Abs(whole - samples) * line.Period <= Band;
        // A sender that is far from its own rate is no device with a crystal, and may simply have paused.
        var isAdrift = jitters && Math.Abs(line.Period * rate - 1) > MaxDrift;
        if (held.IsCounted ? !isNear : isAdrift)
        {
            Follow(seconds);
            return;
        }
        held.Lost += (long)Math.Round(isNear && (jitters || held.IsCounted) ? whole : samples);
        Expect();
        if (!jitters && Math.Abs(held.Lateness(0)) > Band)
            Move(Math.Clamp(held.Lateness(0), -line.Period / 2, line.Period / 2));
        AcceptOnLine();
    }

    private void Follow(double seconds)
    {
        if (Math.Abs(seconds) > 0.9 * line.Period && Count >= SamplesIn(SurveySeconds))
            warnings.Followed();
        Move(seconds);
        AcceptOnLine();
    }

    // Stamps that leave the line gradually have a new pace, as when single samples are lost amid jitter.
    private void FollowPace(double seconds, int count)
    {
        if (Math.Abs(seconds) > WanderSeconds && Count >= SamplesIn(LongestHoldSeconds))
            warnings.Followed();
        var near = 1;
        while (near < count && Math.Abs(held.Step(near)) * line.Period < longestLoss)
            near++;
        Anchor(line.TimeOf(Count) + seconds);
        fit.Forget(seconds);
        Accept(near);
    }

    /// <summary>
    /// Dates the first held samples by counting. Losses that even stamps show among them still count.
    /// </summary>
    private void Distrust(int count)
    {
        warnings.Distrusted(count);
        for (; count > 0; count--)
        {
            Expect();
            var step = count > 1 && !jitters && !isExact ? held.Step(1) : 0;
            AcceptOnLine();
            if (HeldStamps.IsWhole(step) && step * line.Period <= longestLoss && !held.IsCounted)
                held.Lost += (long)Math.Round(step);
        }
    }

    /// <summary>Settles the first held sample on the line, whatever its stamp.</summary>
    private void AcceptOnLine()
    {
        held[0] = double.NaN;
        Accept();
    }
}
