namespace SignalFlow.Formats;

/// <summary>The times of samples that follow each other at one period.</summary>
internal readonly record struct TimeLine(long First, double Time, double Period, bool StartsSegment = false)
{
    public double TimeOf(long sample) => Time + (sample - First) * Period;
}

/// <summary>
/// The times and segments of a signal's samples, kept as straight lines, so that even stamps take no room. A time that
/// was given never changes.
/// </summary>
internal sealed class SampleTimes(double rate)
{
    private readonly double precision = Math.Min(1e-6, 0.001 / rate);
    private readonly List<TimeLine> lines = new(256);

    // The samples from which times rise: the oldest, and each at which they went back.
    private readonly List<long> rises = [0];

    public double Rate => rate;

    public long Count { get; private set; }

    /// <summary>The time of the last sample, of which there must be one.</summary>
    public double Newest => lines[^1].TimeOf(Count - 1);

    /// <summary>How often the times have gone back.</summary>
    public int Resets { get; private set; }

    public IEnumerable<long> SegmentStarts => lines.Where(line => line.StartsSegment).Select(line => line.First);

    /// <summary>Adds a sample on the line of the last one.</summary>
    public void Continue() => Count++;

    /// <summary>Adds a sample, after which others are expected at this period.</summary>
    public void Add(double time, double period, bool startsSegment)
    {
        if (Count > 0 && time <= Newest && startsSegment)
        {
            rises.Add(Count);
            Resets++;
        }
        var continues =
            Count > 0
            && !startsSegment
            && lines[^1].Period == period
            && Math.Abs(lines[^1].TimeOf(Count) - time) <= precision;
        if (!continues)
            lines.Add(new TimeLine(Count, time, period, startsSegment || Count == 0));
        Count++;
    }

    /// <summary>Adds samples whose times are known.</summary>
    public void Add(ReadOnlySpan<double> times, bool startsSegment)
    {
        for (var t = 0; t < times.Length; t++)
            Add(times[t], 1 / rate, startsSegment && t == 0);
    }

    public double TimeOf(long sample) => lines[LineOf(sample)].TimeOf(sample);

    public bool StartsSegment(long sample) =>
        lines[LineOf(sample)] is { StartsSegment: true } line && line.First == sample;

    /// <summary>
    /// Copies the times from a sample on, up to the end of its segment, and says how many there were.
    /// </summary>
    public int CopyTo(long first, Span<double> times)
    {
        var count = (int)Math.Min(times.Length, Count - first);
        var at = LineOf(first);
        for (var t = 0; t < count; t++)
        {
            if (at + 1 < lines.Count && lines[at + 1].First == first + t && lines[++at].StartsSegment)
                return t;
            times[t] = lines[at].TimeOf(first + t);
        }
        return count;
    }

    /// <summary>
    /// The sample nearest to a time; null in a gap or outside. Of times that came twice, the first counts, since a live
    /// run cannot wait for the second.
    /// </summary>
    public long? SampleAt(double time, out bool isInGap)
    {
        isInGap = false;
        for (var r = 0; r < rises.Count && Count > 0; r++)
        {
            var last = (r + 1 < rises.Count ? rises[r + 1] : Count) - 1;
            var after = FirstFrom(time, rises[r], last);
            var before = Math.Max(after - 1, rises[r]);
            var nearest = time - TimeOf(before) < TimeOf(after) - time ? before : after;
            var isBetween = TimeOf(before) <= time && time <= TimeOf(after);
            if ((isBetween && !StartsSegment(after)) || Math.Abs(TimeOf(nearest) - time) <= 0.5 / rate)
                return nearest;
            isInGap |= isBetween;
        }
        return null;
    }

    /// <summary>Keeps the memory of a live signal flat.</summary>
    public void ForgetBefore(long sample)
    {
        if (sample <= rises[0])
            return;
        while (rises.Count > 1 && rises[1] <= sample)
            rises.RemoveAt(0);
        rises[0] = sample;
        var unused = LineOf(sample);
        if (2 * unused >= lines.Count)
            lines.RemoveRange(0, unused);
    }

    private long FirstFrom(double time, long low, long high)
    {
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (TimeOf(middle) < time)
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }

    private int LineOf(long sample)
    {
        var low = 0;
        for (var high = lines.Count - 1; low < high; )
        {
            var middle = (low + high + 1) / 2;
            if (lines[middle].First <= sample)
                low = middle;
            else
                high = middle - 1;
        }
        return low;
    }
}
