using SignalFlow.Lsl;

namespace SignalFlow.Nodes;

/// <summary>The stream that text such as <c>lsl:name=Decoder,type=Control</c> asks to publish.</summary>
internal sealed record LslTarget(string Name, string? Type, string SourceId)
{
    private static readonly string[] Keys = ["name", "type", "source_id"];

    public static LslTarget Parse(string text)
    {
        var given = new Dictionary<string, string>();
        foreach (var (key, value) in LslAddress.Properties(text))
            given[key] = Keys.Contains(key)
                ? value
                : throw new SignalFlowException(
                    $"{text} cannot set \"{key}\". {Phrase.Suggest(key, Keys, "It can set")}"
                );
        return given.GetValueOrDefault("name") is { Length: > 0 } name
            ? new LslTarget(
                name,
                given.GetValueOrDefault("type"),
                given.GetValueOrDefault("source_id") ?? LslStreams.OutputPrefix + name.Replace('\'', '_')
            )
            : throw new SignalFlowException($"{text} gives the stream no name. Write lsl:name=NAME.");
    }

    /// <summary>The stream of the items' numbers, and that of their markers or labels if they have any.</summary>
    public (LslStreamInfo Numbers, LslStreamInfo? Texts) Describe(StreamInfo stream)
    {
        if (stream is SignalInfo signal)
        {
            var samples = LslStreams.ForSignal(Name, Type ?? "EEG", SourceId, signal);
            return (samples, LslStreams.MarkersOf(samples));
        }
        var channels = RowWriter.NamesOf(stream).Select(name => new LslChannel(name));
        return stream is DecisionsInfo
            ? (
                new LslStreamInfo(
                    $"{Name}-scores",
                    "Scores",
                    stream.Size,
                    0,
                    LslFormat.Double64,
                    $"{SourceId}-scores",
                    channels
                ),
                new LslStreamInfo(
                    Name,
                    Type ?? "Decisions",
                    1,
                    0,
                    LslFormat.String,
                    SourceId,
                    [new LslChannel("label")]
                )
            )
            : (
                new LslStreamInfo(Name, Type ?? "Features", stream.Size, 0, LslFormat.Double64, SourceId, channels),
                null
            );
    }
}

/// <summary>
/// Publishes a signal, features or decisions. It never waits: a consumer that falls far behind loses its oldest items.
/// </summary>
internal sealed class LslOutput<T> : ItemOutput<T>
    where T : struct, IStreamItem<T>
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly LslOutlet numbers;
    private readonly LslOutlet? texts;
    private readonly WarningLog warnings;
    private readonly string slowWarning;
    private (long Sample, double Time) newest;
    private (long Count, double At) reported;

    public LslOutput(string node, StreamInfo stream, LslTarget target, WarningLog warnings)
        : base(node, stream)
    {
        var (network, described) = (new LslNetwork(), target.Describe(stream));
        (this.warnings, slowWarning) = (
            warnings,
            $"A consumer of \"{target.Name}\" fell behind, so its oldest samples were dropped."
        );
        numbers = network.Publish(described.Numbers);
        try
        {
            texts = described.Texts is { } info ? network.Publish(info) : null;
        }
        catch
        {
            numbers.Dispose();
            throw;
        }
    }

    public override void Write(T item)
    {
        if (item is SignalBlock block)
            Write(block);
        else
            numbers.Push(item.Numbers.Span, item.Stamp.Time);
        if (item is Decision decision)
            texts!.Push([decision.Label ?? ""], decision.Stamp.Time);
        if (LslClock.Now - reported.At > 1)
            ReportDrops();
    }

    public override void Commit()
    {
        texts?.Drain(Patience);
        numbers.Drain(Patience);
        ReportDrops();
        // Some programs discard what they have not yet pulled when a stream closes.
        if (numbers.ConsumerCount + (texts?.ConsumerCount ?? 0) > 0)
            Thread.Sleep(500);
    }

    public override void Dispose()
    {
        texts?.Dispose();
        numbers.Dispose();
    }

    private void Write(SignalBlock block)
    {
        if (block.SampleCount > 0)
            newest = (block.FirstSample, block.Times.Span[0]);
        foreach (var marker in block.Markers.Span)
        {
            var index = marker.Sample - block.FirstSample;
            var time =
                index >= 0 && index < block.SampleCount
                    ? block.Times.Span[(int)index]
                    : newest.Time + (marker.Sample - newest.Sample) / numbers.Info.NominalRate;
            texts!.Push([marker.Text], time);
        }
        if (block.SampleCount > 0)
            numbers.Push(block.Samples.Span, block.Times.Span);
    }

    private void ReportDrops()
    {
        var dropped = numbers.SamplesDropped + (texts?.SamplesDropped ?? 0);
        if (dropped > reported.Count)
            warnings.Add(slowWarning, "sample", dropped - reported.Count);
        reported = (dropped, LslClock.Now);
    }
}
