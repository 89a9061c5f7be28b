namespace SignalFlow;

/// <summary>The latest samples of a source, in a ring, to be found again by their times.</summary>
internal sealed class RecentSamples(int capacity, int channels)
{
    private readonly double[] samples = GC.AllocateUninitializedArray<double>(capacity * channels);
    private readonly double[] times = new double[capacity];
    private long end;

    // Times rise from here on. An earlier sample may have a later time, if the clock was set back.
    private long rising;

    private long Oldest => Math.Max(rising, end - capacity);

    public void Add(SignalBlock block)
    {
        if (block.SampleCount > 0 && end > 0 && block.Times.Span[0] < times[(end - 1) % capacity])
            rising = end;
        for (var start = 0; start < block.SampleCount; )
        {
            var at = (int)(end % capacity);
            var part = block.Slice(start, Math.Min(block.SampleCount - start, capacity - at));
            part.Samples.Span.CopyTo(samples.AsSpan(at * channels));
            part.Times.Span.CopyTo(times.AsSpan(at));
            start += part.SampleCount;
            end += part.SampleCount;
        }
    }

    /// <summary>The samples in a span of time, as far as they are still held.</summary>
    public (long First, int Count) Within(TimeRange span)
    {
        var first = FirstFrom(span.From);
        return (first, (int)(FirstFrom(Math.BitIncrement(span.To)) - first));
    }

    public void CopyChannel(int channel, long first, Span<double> values)
    {
        var at = (int)(first % capacity) * channels + channel;
        foreach (ref var value in values)
        {
            value = samples[at];
            at += channels;
            if (at >= samples.Length)
                at -= samples.Length;
        }
    }

    private long FirstFrom(double time)
    {
        var low = Oldest;
        for (var high = end; low < high; )
        {
            var middle = (low + high) / 2;
            if (times[middle % capacity] < time)
                low = middle + 1;
            else
                high = middle;
        }
        return low;
    }
}
