namespace SignalFlow.Formats;

/// <summary>Samples that were lost and are made up, numbered as they are after filling.</summary>
internal readonly record struct Fill(long First, int Count);

/// <summary>
/// Gives the samples that arrived, with the short losses between them filled in by a straight line. A trigger channel
/// keeps its value, so that no code is invented, and the counter counts on.
/// </summary>
internal sealed class LossFiller(
    ISampleReader arrived,
    StampClock clock,
    IReadOnlyList<ChannelInfo> channels,
    int? counter
) : ISampleReader
{
    private readonly int width = channels.Count;
    private readonly double[] before = new double[channels.Count];
    private readonly double[] after = new double[channels.Count];
    private double lastCount;
    private long taken;

    public void Read(long first, Span<double> samples)
    {
        while (!samples.IsEmpty)
        {
            var count = 1;
            if (!clock.Fills.TryPeek(out var fill))
                fill = new Fill(long.MaxValue, 0);
            if (first < fill.First)
            {
                count = (int)Math.Min(samples.Length / width, fill.First - first);
                arrived.Read(taken, samples[..(count * width)]);
                taken += count;
                samples.Slice((count - 1) * width, width).CopyTo(before);
            }
            else if (first < fill.First + fill.Count)
            {
                if (first == fill.First)
                    arrived.Read(taken++, after);
                Interpolate(samples, (int)(first - fill.First), fill.Count);
            }
            else
            {
                after.CopyTo(samples);
                after.CopyTo(before, 0);
                clock.Fills.Dequeue();
            }
            first += count;
            samples = samples[(count * width)..];
        }
    }

    private void Interpolate(Span<double> sample, int index, int count)
    {
        for (var c = 0; c < width; c++)
        {
            var rise = channels[c].Kind == ChannelKind.Trigger ? 0 : after[c] - before[c];
            sample[c] = before[c] + rise * (index + 1) / (count + 1);
        }
        if (counter is { } at && after[at] < before[at])
        {
            lastCount = clock.Counter.After(index == 0 ? before[at] : lastCount);
            sample[at] = lastCount;
        }
    }
}
