using SignalFlow.Lsl;

namespace SignalFlow.Live;

/// <summary>One event of a marker stream, stamped on its sender's clock.</summary>
internal readonly record struct StampedMarker(
    double Stamp,
    string Text,
    LslTimeCorrection? Correction,
    ReplayTag? Replay
);

/// <summary>
/// Reads a stream of text or numbers as markers, which are named as they would be in an XDF recording of it.
/// </summary>
internal sealed class MarkerFeed(Subscription inlet, WarningLog warnings)
{
    private readonly double[] stamp = new double[1];
    private string[] texts = [];
    private double[] numbers = [],
        level = [];
    private LslStreamInfo? sender;
    private ReplayTag? replay;

    public LslStreamInfo? Stream => inlet.Info;

    public bool IsConnected => inlet.IsConnected;

    public StampedMarker? Next(TimeSpan timeout, CancellationToken cancellation)
    {
        if (Stream is not { ChannelCount: > 0 } stream)
            return null;
        if (texts.Length != stream.ChannelCount)
            (texts, numbers, level) = (
                new string[stream.ChannelCount],
                new double[stream.ChannelCount],
                new double[stream.ChannelCount]
            );
        var isText = stream.Format == LslFormat.String;
        while (true)
        {
            var chunk = isText
                ? inlet.Pull<string>(texts, stamp, timeout, cancellation)
                : inlet.Pull<double>(numbers, stamp, timeout, cancellation);
            if (chunk.Count == 0)
                return null;
            Note(chunk);
            if ((isText ? TextOf(texts) : NumberText(stream)) is var text && (text.Length > 0 || replay is not null))
                return new StampedMarker(stamp[0], text, chunk.Correction, replay);
        }
    }

    private static string TextOf(string[] parts) =>
        parts is [var only] ? only : string.Join(',', parts.Where(part => part.Length > 0));

    private string NumberText(LslStreamInfo stream)
    {
        // Numbers at a regular rate are a trigger line, which only marks its changes.
        var isSilent =
            stream.NominalRate > 0
            && (numbers.AsSpan().SequenceEqual(level) || !numbers.AsSpan().ContainsAnyExcept(0.0));
        numbers.CopyTo(level, 0);
        return isSilent ? "" : TextOf([.. numbers.Select(Formats.Numbers.Label)]);
    }

    private void Note(in LslChunk chunk)
    {
        if (chunk.Source != sender)
            (sender, replay) = (chunk.Source, ReplayTag.Of(chunk.Source!));
        if (chunk.Reconnected)
            warnings.Add(
                $"The marker stream \"{sender!.Name}\" was away and is back. Markers from the time between are missing."
            );
        if (chunk.Dropped > 0)
            warnings.Add(
                "The graph fell too far behind the marker stream, so its oldest markers were dropped.",
                "marker",
                chunk.Dropped
            );
    }
}
