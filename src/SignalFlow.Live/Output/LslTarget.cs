using SignalFlow.Formats;
using SignalFlow.Lsl;

namespace SignalFlow.Live;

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
                given.GetValueOrDefault("source_id") ?? MarkerStreams.OutputPrefix + name.Replace('\'', '_')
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
        var channels = stream.Names.Select(name => new LslChannel(name));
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
