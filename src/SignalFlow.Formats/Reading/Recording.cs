namespace SignalFlow.Formats;

/// <summary>Gives the samples of a file in order, channel-interleaved.</summary>
internal interface ISampleReader
{
    /// <summary>
    /// Fills <paramref name="samples"/> with whole samples, from sample <paramref name="first"/>, where the last call
    /// ended.
    /// </summary>
    void Read(long first, Span<double> samples);
}

/// <summary>What a format finds when it opens a file: everything but the samples, and a reader for those.</summary>
internal sealed class Recording(InputFile file) : IDisposable
{
    public const int MaxChannels = 16384;

    private readonly List<IDisposable> owned = [file];

    public InputFile File => file;

    public double Rate { get; set; }

    public long SampleCount { get; set; }

    public List<ChannelInfo> Channels { get; } = [];

    public List<Marker> Markers { get; } = [];

    /// <summary>The samples that start a new segment, each with the seconds that are missing before it.</summary>
    public Dictionary<long, double> Gaps { get; } = [];

    /// <summary>Null where the format has no clock that streams share.</summary>
    public RecorderClock? Clock { get; set; }

    /// <summary>Which stream of the file this is, where it can have several.</summary>
    public uint? StreamId { get; set; }

    public List<string> SideFiles { get; } = [];

    public WarningLog Warnings { get; } = new();

    public ISampleReader? Reader { get; set; }

    /// <summary>
    /// The channels that are no signals, each with what it does, where opening has seen every sample.
    /// </summary>
    public Dictionary<int, string>? Oddities { get; set; }

    /// <summary>
    /// Whether a trigger channel gives markers unasked. Left open, it does so when the file has no other cues.
    /// </summary>
    public bool? UsesTrigger { get; set; }

    /// <summary>True where the trigger channel's first value was set before the recording, and is no event.</summary>
    public bool TriggerStartsUnseen { get; set; }

    /// <summary>True in our own files, whose markers are all that the signal had, a trigger's included.</summary>
    public bool HasCodesAsMarkers { get; set; }

    /// <summary>True once the format has applied the <c>labels</c> setting.</summary>
    public bool IsLabelled { get; set; }

    /// <summary>True once the format has applied the <c>trigger</c> setting, to a column of text.</summary>
    public bool HasAppliedTrigger { get; set; }

    public T Own<T>(T resource)
        where T : IDisposable
    {
        owned.Add(resource);
        return resource;
    }

    public InputFile OpenSideFile(string path)
    {
        SideFiles.Add(path);
        return Own(new InputFile(path));
    }

    /// <summary>
    /// Ties a marker to the nearest sample. One that lies outside the samples is dropped later, with a warning.
    /// </summary>
    public void Mark(double sample, string text) =>
        Markers.Add(new Marker(double.IsFinite(sample) ? (long)Math.Round(sample) : -1, text));

    /// <summary>
    /// Adds an event that lasts from one place in the stored samples to another. Only a bad span keeps its length.
    /// </summary>
    public void Mark(double start, double end, string text)
    {
        if (BadSpan(start, end, text) is { } span)
            Markers.Add(span);
        else
            Mark(start, text);
    }

    /// <summary>Null if the event is no bad span, or covers no samples.</summary>
    public Marker? BadSpan(double start, double end, string text)
    {
        if (!double.IsFinite(start) || !(end > Math.Max(0, start)))
            return null;
        // Some formats give every event the length of one sample, so that alone makes no span of a cue such as "bad".
        if (!Bookkeeping.IsBadSpan(new Marker(0, text) { Duration = end - start - 1.001 }))
            return null;
        var first = (long)Math.Round(Math.Max(0, start));
        return new Marker(first, text) { Duration = Math.Max(0, Math.Min(end, SampleCount) - first) / Rate };
    }

    public int CheckChannelCount(double count) =>
        count switch
        {
            > MaxChannels => throw file.Error(
                $"claims {Phrase.Number(count)} channels, and the limit is {MaxChannels}. "
                    + "Check the file and any \"axes\" setting."
            ),
            >= 1 => (int)count,
            _ => throw file.Error("holds no channels of samples. Check that it is the recording itself."),
        };

    /// <summary>
    /// The whole units that the file holds, out of those that its header claims (negative if it does not say).
    /// </summary>
    public long Fit(long claimed, long bytes, long unitBytes, string unit)
    {
        var held = Math.Max(0, bytes) / unitBytes;
        if (claimed >= 0 && claimed <= held)
            return claimed;
        // A file that was cut almost always ends inside a unit. One that ends on a border, or nowhere near the claim,
        // has a false header.
        if (held == 0 || (claimed > held + 1 && bytes % unitBytes == 0) || claimed / 100 > held)
        {
            throw file.Damaged(
                claimed < 0
                    ? $"it holds no whole {unit}"
                    : $"its header claims {Phrase.Count(claimed, unit)}, but the file holds {held}"
            );
        }
        if (claimed >= 0)
            Warnings.Add($"The file is cut short: it holds {held} of its {Phrase.Count(claimed, unit)}.");
        else if (bytes % unitBytes != 0)
            Warnings.Add($"The last {unit} is cut short and was dropped.");
        return held;
    }

    public void Dispose() => owned.ForEach(resource => resource.Dispose());
}
