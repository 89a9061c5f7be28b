namespace SignalFlow.Formats;

/// <summary>What the choice of marker streams goes by.</summary>
internal sealed record StreamFacts(XdfHeader Header, string SourceId, string Host);

/// <summary>
/// The rule by which live input and XDF choose their markers: those of every marker stream, and where these send none,
/// those of the trigger channel.
/// </summary>
internal static class MarkerStreams
{
    /// <summary>Ends the source id of the markers that we publish with a signal.</summary>
    public const string Suffix = "-markers";

    /// <summary>Starts the source id of what a graph publishes.</summary>
    public const string OutputPrefix = "signalflow-output-";

    /// <summary>
    /// Whether a stream holds events: by its type, or as text or single whole numbers without a rate.
    /// </summary>
    public static bool AreMarkers(XdfHeader header) =>
        header.Values is null
        || ChannelTypes.FromName(header.Type) == ChannelKind.Trigger
        || (header is { Rate: 0, ChannelCount: 1, Values: < NumberType.Float32 } && !IsEeg(header));

    public static bool IsEeg(XdfHeader header) => header.Type.ToUpperInvariant() is "EEG" or "EXG";

    /// <summary>
    /// Whether a stream gives markers to a signal unasked. What a graph published is no cue for another.
    /// </summary>
    public static bool Serves(StreamFacts stream, StreamFacts signal) =>
        AreMarkers(stream.Header)
        && stream.Header.Type != "Decisions"
        && (
            !stream.SourceId.StartsWith(OutputPrefix, StringComparison.Ordinal)
            || (stream.SourceId == signal.SourceId + Suffix && stream.Host == signal.Host)
        );

    public static string TriggerPassedOver(IEnumerable<string> streams, string trigger) =>
        $"The markers come from {Quoted(streams)}, and not from the trigger channel \"{trigger}\". "
        + "Name that channel in the source's \"trigger\" to have its codes too.";

    public static string Quoted(IEnumerable<string> streams) => Phrase.List(streams.Select(name => $"\"{name}\""));
}
