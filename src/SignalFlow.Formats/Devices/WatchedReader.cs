namespace SignalFlow.Formats;

/// <summary>
/// Reads ahead until every channel has shown its behaviour, and hands those samples out later, so that nothing is read
/// twice. A channel that only gives itself away after the limit gets a warning at the end.
/// </summary>
internal sealed class WatchedReader : ISampleReader
{
    private const int MaxValuesAhead = 1 << 20;
    private const int FirstRead = 128;

    private readonly Recording recording;
    private readonly ISampleReader inner;
    private readonly ChannelBehaviour behaviour;
    private readonly int width;
    private ReadOnlyMemory<double> ahead;

    public WatchedReader(Recording recording, ChannelBehaviour behaviour)
    {
        this.recording = recording;
        this.behaviour = behaviour;
        inner = recording.Reader!;
        width = recording.Channels.Count;
        var most = (int)Math.Min(recording.SampleCount, MaxValuesAhead / width);
        double[] values = [];
        for (var read = 0; read < most && behaviour.Watched.Length > 0; read = values.Length / width)
        {
            Array.Resize(ref values, Math.Min(most, Math.Max(FirstRead, 4 * read)) * width);
            inner.Read(read, values.AsSpan(read * width));
            behaviour.Add(values.AsSpan(read * width));
        }
        ahead = values;
        Oddities = behaviour.Oddities();
    }

    /// <summary>What reading ahead has found.</summary>
    public Dictionary<int, string> Oddities { get; }

    public void Read(long first, Span<double> samples)
    {
        var held = Math.Min(ahead.Length, samples.Length);
        ahead.Span[..held].CopyTo(samples);
        ahead = held < ahead.Length ? ahead[held..] : default;
        if (held == samples.Length)
            return;
        inner.Read(first + held / width, samples[held..]);
        behaviour.Add(samples[held..]);
        if (first + samples.Length / width < recording.SampleCount)
            return;
        foreach (var (c, oddity) in behaviour.Oddities())
        {
            if (!Oddities.ContainsKey(c) && recording.Channels[c].Kind == ChannelKind.Eeg)
                recording.Warnings.Add(ChannelBehaviour.LeftIn(recording.Channels[c].Name, oddity));
        }
    }
}
