using System.Xml.Linq;
using SignalFlow.Formats;
using SignalFlow.Lsl;

namespace SignalFlow.Live;

/// <summary>Translates between LSL's description of a stream and a graph's.</summary>
internal static class LslStreams
{
    public const string MarkerType = "Markers";

    private const double MaxRate = 1e6;
    private const int MaxChannels = 1 << 16;

    /// <summary>In double precision, so that what is received is what was computed.</summary>
    public static LslStreamInfo ForSignal(
        string name,
        string type,
        string sourceId,
        SignalInfo signal,
        XElement? description = null
    ) =>
        new(
            name,
            type,
            signal.Channels.Count,
            signal.Rate,
            LslFormat.Double64,
            sourceId,
            signal.Channels.Select(channel => new LslChannel(
                channel.Name,
                channel.Unit == Units.Microvolts ? "microvolts" : channel.Unit,
                channel.Kind.ToString().ToUpperInvariant(),
                channel.Position is { } at ? new LslLocation(at.X, at.Y, at.Z) : null
            )),
            description
        );

    public static LslStreamInfo MarkersOf(LslStreamInfo signal, XElement? description = null) =>
        new(
            signal.Name + MarkerStreams.Suffix,
            MarkerType,
            1,
            0,
            LslFormat.String,
            signal.SourceId + MarkerStreams.Suffix,
            description: description
        );

    public static bool AreMarkersOf(LslStreamInfo markers, LslStreamInfo signal) =>
        markers.SourceId == signal.SourceId + MarkerStreams.Suffix && markers.HostName == signal.HostName;

    public static SignalInfo ToSignal(LslStreamInfo stream, ReadOptions settings, WarningLog warnings)
    {
        var replay = ReplayTag.Of(stream);
        if (stream.Format == LslFormat.String)
            throw Unusable(
                stream,
                "holds text, not samples. "
                    + "Give it as --markers, and a stream of samples as --input, such as lsl:type=EEG."
            );
        var rate = replay?.Rate
            ?? (stream.NominalRate > 0 ? stream.NominalRate : settings.Rate)
            ?? throw Unusable(
                stream,
                "has no regular rate. If it holds events, give it as --markers. "
                    + "Otherwise add the source setting \"rate\"."
            );
        if (rate is < 0.01 or > MaxRate || stream.ChannelCount is 0 or > MaxChannels)
            throw Unusable(
                stream,
                $"is past the limits of 0.01 to {Phrase.Number(MaxRate)} Hz and 1 to {MaxChannels} channels. "
                    + "Check the sender's settings."
            );
        if (settings.Rate is { } asked && Math.Abs(asked / rate - 1) > 1e-9)
            warnings.Add(
                $"The stream gives its rate, {Phrase.Number(rate)} Hz, "
                    + $"so \"rate\" ({Phrase.Number(asked)}) is not used."
            );
        if (stream.Channels.Count > 0 && stream.Channels.Count != stream.ChannelCount)
            warnings.Add(
                $"The stream describes {stream.Channels.Count} channels and has {stream.ChannelCount}. "
                    + "Check the names, or set \"channels\"."
            );

        List<ChannelInfo> channels = [.. new XdfHeader(stream.Xml).Channels()];
        foreach (var (c, sent) in stream.Channels.Take(replay is null ? 0 : channels.Count).Index())
            channels[c] = channels[c] with
            {
                Kind = Enum.TryParse<ChannelKind>(sent.Type, ignoreCase: true, out var kind) ? kind : channels[c].Kind,
            };
        ChannelNaming.Settle(channels, settings.Channels, "stream", warnings, why => Unusable(stream, why));
        if (TriggerLine.Named(channels, settings.Trigger) is { } trigger)
            channels[trigger] = channels[trigger] with { Kind = ChannelKind.Trigger };
        return new SignalInfo(
            rate,
            channels.Select(channel =>
                settings.Unit is { } unit && channel.Kind == ChannelKind.Eeg
                    ? channel with
                    {
                        Unit = ChannelTypes.Unit(unit),
                    }
                    : channel
            )
        );
    }

    private static SignalFlowException Unusable(LslStreamInfo stream, string why) =>
        new($"The LSL stream {stream} {why}");
}
