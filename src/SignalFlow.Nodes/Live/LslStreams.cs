using System.Xml.Linq;
using SignalFlow.Formats;
using SignalFlow.Lsl;

namespace SignalFlow.Nodes;

/// <summary>Translates between LSL's description of a stream and a graph's.</summary>
internal static class LslStreams
{
    public const string MarkerType = "Markers";
    public const string MarkerSuffix = "-markers";
    public const string OutputPrefix = "signalflow-output-";

    private const double MaxRate = 1e6;
    private const int MaxChannels = 1 << 16;

    /// <summary>In double precision, so that what is received is what was computed.</summary>
    public static LslStreamInfo ForSignal(string name, string type, string sourceId, SignalInfo signal, XElement? description = null) =>
        new(name, type, signal.Channels.Count, signal.Rate, LslFormat.Double64, sourceId, signal.Channels.Select(channel => new LslChannel(
            channel.Name, channel.Unit == Units.Microvolts ? "microvolts" : channel.Unit, channel.Kind.ToString().ToUpperInvariant(),
            channel.Position is { } at ? new LslLocation(at.X, at.Y, at.Z) : null)), description);

    public static LslStreamInfo MarkersOf(LslStreamInfo signal, XElement? description = null) =>
        new(signal.Name + MarkerSuffix, MarkerType, 1, 0, LslFormat.String, signal.SourceId + MarkerSuffix, description: description);

    public static bool AreMarkersOf(LslStreamInfo markers, LslStreamInfo signal) =>
        markers.SourceId == signal.SourceId + MarkerSuffix && markers.HostName == signal.HostName;

    public static SignalInfo ToSignal(LslStreamInfo stream, Source settings, WarningLog warnings)
    {
        var replay = ReplayTag.Of(stream);
        if (stream.Format == LslFormat.String)
            throw Unusable(stream, "holds text, not samples. Give it as --markers, and a stream of samples as --input, such as lsl:type=EEG.");
        var rate = replay?.Rate ?? (stream.NominalRate > 0 ? stream.NominalRate : settings.Rate)
            ?? throw Unusable(stream, "has no regular rate. If it holds events, give it as --markers. Otherwise add the source setting \"rate\".");
        if (rate is < 0.01 or > MaxRate || stream.ChannelCount is 0 or > MaxChannels)
            throw Unusable(stream, $"is past the limits of 0.01 to {Phrase.Number(MaxRate)} Hz and 1 to {MaxChannels} channels. Check the sender's settings.");
        if (settings.Rate is { } asked && Math.Abs(asked / rate - 1) > 1e-9)
            warnings.Add($"The stream gives its rate, {Phrase.Number(rate)} Hz, so \"rate\" ({Phrase.Number(asked)}) is not used.");
        if (stream.Channels.Count > 0 && stream.Channels.Count != stream.ChannelCount)
            warnings.Add($"The stream describes {stream.Channels.Count} channels and has {stream.ChannelCount}. Check the names, or set \"channels\".");

        List<ChannelInfo> channels = [.. new XdfHeader(stream.Xml).Channels()];
        foreach (var (c, sent) in stream.Channels.Take(replay is null ? 0 : channels.Count).Index())
            channels[c] = channels[c] with { Kind = Enum.TryParse<ChannelKind>(sent.Type, ignoreCase: true, out var kind) ? kind : channels[c].Kind };
        if (settings.Channels is { } names)
            Rename(stream, channels, names, warnings);
        NumberRepeats(channels, warnings);
        if (TriggerLine.Named(channels, settings.Trigger) is { } trigger)
            channels[trigger] = channels[trigger] with { Kind = ChannelKind.Trigger };
        return new SignalInfo(rate, channels.Select(channel =>
            settings.Unit is { } unit && channel.Kind == ChannelKind.Eeg ? channel with { Unit = ChannelTypes.Unit(unit) } : channel));
    }

    private static SignalFlowException Unusable(LslStreamInfo stream, string why) => new($"The LSL stream {stream} {why}");

    // The rules are those for a file, so that one graph serves both.
    private static void Rename(LslStreamInfo stream, List<ChannelInfo> channels, IReadOnlyList<string> names, WarningLog warnings)
    {
        var places = names.Select(name => ChannelNames.Find(channels, name)).ToList();
        if (places.TrueForAll(found => found.Length > 0))
        {
            if (places.Where((found, c) => !found.Contains(c)).Any())
                warnings.Add("The stream names its channels, so \"channels\" is not used. That setting gives names; it does not select.");
            return;
        }
        var renamed = channels.Index().Where(each => each.Item.Kind == ChannelKind.Eeg || names.Count == channels.Count).ToList();
        if (renamed.Count != names.Count)
            throw Unusable(stream, $"has {Phrase.Count(renamed.Count, "EEG channel")}, but \"channels\" names {names.Count}. Name each, in order.");
        foreach (var ((c, channel), name) in renamed.Zip(names))
            channels[c] = channel with { Name = name, Kind = channel.Kind == ChannelKind.Eeg ? ChannelTypes.FromName(name) : channel.Kind };
    }

    private static void NumberRepeats(List<ChannelInfo> channels, WarningLog warnings)
    {
        var taken = channels.Select(channel => channel.Name).ToHashSet();
        foreach (var repeats in channels.Index().GroupBy(each => each.Item.Name).ToList())
        {
            var number = 2;
            foreach (var (c, channel) in repeats.Skip(1))
            {
                while (!taken.Add($"{repeats.Key}-{number}"))
                    number++;
                channels[c] = channel with { Name = $"{repeats.Key}-{number}" };
                warnings.Add($"Several channels are named \"{repeats.Key}\". The later ones are numbered, from \"{repeats.Key}-2\".");
            }
        }
    }
}
