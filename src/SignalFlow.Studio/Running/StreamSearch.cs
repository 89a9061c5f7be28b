using SignalFlow.Lsl;

namespace SignalFlow.Studio;

/// <param name="Input">How to name it as an input.</param>
internal sealed record FoundStream(
    string Input,
    string Name,
    string Type,
    int Channels,
    double Rate,
    string Host,
    bool IsSignal
);

internal static class StreamSearch
{
    public static List<FoundStream> List()
    {
        var streams = new LslResolver().Resolve(LslQuery.All, TimeSpan.FromSeconds(1));
        return
        [
            .. streams.Select(stream => new FoundStream(
                Address(stream, streams),
                stream.Name,
                stream.Type,
                stream.ChannelCount,
                stream.NominalRate,
                stream.HostName,
                stream.NominalRate > 0 && stream.Format != LslFormat.String
            )),
        ];
    }

    // A name lasts when the sender restarts, but serves only where it is unique and an address can hold it.
    private static string Address(LslStreamInfo stream, IReadOnlyList<LslStreamInfo> all) =>
        all.Count(other => other.Name == stream.Name) == 1
        && stream.Name == stream.Name.Trim()
        && !stream.Name.Contains(',')
            ? $"lsl:name={stream.Name}"
            : $"lsl:uid={stream.Uid}";
}
