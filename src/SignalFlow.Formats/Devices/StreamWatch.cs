namespace SignalFlow.Formats;

/// <summary>
/// Watches the first seconds of a live stream for channels that count as EEG and behave as none. It can only warn,
/// because the channels were fixed before the first sample.
/// </summary>
internal sealed class StreamWatch(SignalInfo info, WarningLog warnings)
{
    private const double Seconds = 5;
    private const int FewestSamples = 128;

    private readonly ChannelBehaviour behaviour = new(info.Channels);
    private long left = (long)Math.Max(FewestSamples, Seconds * info.Rate);

    /// <summary>Takes whole samples of all channels, interleaved.</summary>
    public void Add(ReadOnlySpan<double> values)
    {
        if (left == 0 || behaviour.Watched.Length == 0)
            return;
        var count = (int)Math.Min(left, values.Length / info.Channels.Count);
        behaviour.Add(values[..(count * info.Channels.Count)]);
        left -= count;
        if (left > 0)
            return;
        foreach (var (c, oddity) in behaviour.Oddities())
            warnings.Add(ChannelBehaviour.LeftIn(info.Channels[c].Name, oddity));
    }
}
