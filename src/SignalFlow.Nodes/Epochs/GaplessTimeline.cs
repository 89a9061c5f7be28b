namespace SignalFlow.Nodes;

/// <summary>
/// Numbers the samples as if none had been lost: a sample's place counts those missing in earlier gaps too. An epoch
/// that is planned by place lies at the right distance from its marker, even with a gap between them.
/// </summary>
internal sealed class GaplessTimeline
{
    /// <summary>
    /// The distance between stored trials, or over a gap of unknown length: no epoch reaches across it.
    /// </summary>
    private const long Unbridgeable = 1L << 38;

    private readonly List<Segment> segments = new(16);

    /// <summary>How many gaps of known length there were.</summary>
    public long Gaps { get; private set; }

    /// <param name="sample">The segment's first.</param>
    /// <param name="missing">The samples that were lost before it, by the times.</param>
    public void StartSegment(long sample, double missing)
    {
        var isGap = missing is > 0 and < Unbridgeable;
        if (isGap)
            Gaps++;
        var distance = isGap ? (long)missing : Unbridgeable;
        segments.Add(new Segment(sample, segments.Count == 0 ? 0 : PlaceOf(sample) + distance));
    }

    /// <summary>Forgets the segments that ended before a sample.</summary>
    public void ForgetBefore(long sample)
    {
        while (segments.Count > 1 && segments[1].FirstSample <= sample)
            segments.RemoveAt(0);
    }

    public long PlaceOf(long sample)
    {
        if (segments.Count == 0)
            return sample;
        var index = segments.Count - 1;
        while (index > 0 && segments[index].FirstSample > sample)
            index--;
        return segments[index].FirstPlace + sample - segments[index].FirstSample;
    }

    /// <summary>The first sample of an epoch at a place, if one segment holds all of it.</summary>
    /// <param name="end">The number of samples so far.</param>
    public long? FindEpoch(long place, int length, long end)
    {
        for (var index = segments.Count - 1; index >= 0; index--)
        {
            var segment = segments[index];
            if (place >= segment.FirstPlace)
            {
                var first = segment.FirstSample + place - segment.FirstPlace;
                return first + length <= end ? first : null;
            }
            end = segment.FirstSample;
        }
        return null;
    }

    private readonly record struct Segment(long FirstSample, long FirstPlace);
}
