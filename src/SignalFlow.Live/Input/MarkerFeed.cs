using SignalFlow.Formats;
using SignalFlow.Lsl;

namespace SignalFlow.Live;

/// <summary>One event of a marker stream, stamped on its sender's clock.</summary>
internal readonly record struct StampedMarker(
    double Stamp,
    string Text,
    LslTimeCorrection? Correction,
    ClockAnchor Anchor,
    ReplayTag? Replay
);

/// <summary>
/// Reads a stream of text or numbers as markers, which are named as they would be in an XDF recording of it.
/// </summary>
/// <param name="channel">The "markerChannel" setting.</param>
internal sealed class MarkerFeed(Subscription inlet, string? channel, WarningLog warnings) : IDisposable
{
    private readonly double[] stamp = new double[1];
    private string[] texts = [];
    private double[] numbers = [];
    private double[] named = [];
    private LslStreamInfo? sender;
    private MarkerDecoder? decoder;
    private ClockAnchor? anchor;
    private ReplayTag? replay;

    public LslStreamInfo? Stream => inlet.Info;

    public bool IsConnected => inlet.IsConnected;

    /// <exception cref="SignalFlowException">The stream lacks the channel that was asked for.</exception>
    public StampedMarker? Next(TimeSpan timeout, CancellationToken cancellation)
    {
        if (Stream is not { ChannelCount: > 0 } stream)
            return null;
        if (texts.Length != stream.ChannelCount)
        {
            texts = new string[stream.ChannelCount];
            numbers = new double[stream.ChannelCount];
            named = new double[stream.ChannelCount];
        }
        var isText = stream.Format == LslFormat.String;
        while (true)
        {
            var chunk = isText
                ? inlet.Pull<string>(texts, stamp, timeout, cancellation)
                : inlet.Pull<double>(numbers, stamp, timeout, cancellation);
            if (chunk.Count == 0)
                return null;
            Note(chunk);
            if (!isText)
                NameNumbers();
            // A replay also has markers without text.
            if ((replay is null ? decoder!.Decode(stamp[0], texts) : texts[0]) is { } text)
                return new StampedMarker(stamp[0], text, chunk.Correction, anchor!, replay);
        }
    }

    public void Dispose() => inlet.Dispose();

    // A trigger line repeats its value, which should not allocate.
    private void NameNumbers()
    {
        for (var c = 0; c < texts.Length; c++)
        {
            if (texts[c] is null || numbers[c] != named[c])
                texts[c] = Formats.Numbers.Label(numbers[c]);
            named[c] = numbers[c];
        }
    }

    private void Note(in LslChunk chunk)
    {
        if (chunk.Source != sender)
        {
            sender = chunk.Source!;
            replay = ReplayTag.Of(sender);
            decoder = new MarkerDecoder(new XdfHeader(sender.Xml), channel, warnings);
            anchor = new ClockAnchor(stamp[0], chunk.Correction);
            if (chunk.Correction is null)
                warnings.Add(
                    $"The marker stream \"{sender.Name}\" does not answer clock probes, so its markers are misplaced "
                        + "if it runs on another machine than the signal. Let UDP through the firewall."
                );
        }
        anchor!.Observe(stamp[0], chunk.Correction);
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
