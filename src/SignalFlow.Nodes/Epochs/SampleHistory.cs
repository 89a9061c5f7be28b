namespace SignalFlow.Nodes;

/// <summary>The latest samples of a signal, in a ring.</summary>
internal sealed class SampleHistory(int capacity, int channels)
{
    private readonly double[] samples = new double[capacity * channels];
    private readonly double[] times = new double[capacity];

    /// <summary>The number of samples added so far.</summary>
    public long End { get; private set; }

    public long Oldest => Math.Max(0, End - capacity);

    public double TimeOf(long sample) => times[sample % capacity];

    public void Add(in SignalBlock block, int start, int count)
    {
        var at = (int)(End % capacity);
        Write(block.Samples.Span.Slice(start * channels, count * channels), samples, at * channels);
        Write(block.Times.Span.Slice(start, count), times, at);
        End += count;
    }

    public void CopyTo(long first, Span<double> window)
    {
        var at = (int)(first % capacity) * channels;
        var head = Math.Min(window.Length, samples.Length - at);
        samples.AsSpan(at, head).CopyTo(window);
        samples.AsSpan(0, window.Length - head).CopyTo(window[head..]);
    }

    private static void Write(ReadOnlySpan<double> values, Span<double> ring, int at)
    {
        var head = Math.Min(values.Length, ring.Length - at);
        values[..head].CopyTo(ring[at..]);
        values[head..].CopyTo(ring);
    }
}
