using SignalFlow.Formats;

namespace SignalFlow.Live;

/// <summary>Turns the changes of a live trigger channel into markers.</summary>
internal sealed class TriggerLine(int channel, SignalInfo info, IReadOnlyList<string>? names, WarningLog warnings)
{
    private readonly TriggerCodes codes = new(info.Rate, names, startsUnseen: true, warnings);

    public string Name => info.Channels[channel].Name;

    /// <summary>
    /// False if the source's settings ask for it. If not, it serves until a marker stream sends a cue.
    /// </summary>
    public bool IsUnasked { get; private init; }

    /// <summary>
    /// As in a file: the channel that is named, or else the usual one. Null if there is none to read.
    /// </summary>
    public static TriggerLine? Choose(SignalInfo info, ReadOptions settings, bool isReplay, WarningLog warnings)
    {
        var names = settings.Labels is { Count: > 1 } ? settings.Labels : null;
        if (settings.Trigger is not null || isReplay || (settings.Markers is not null && names is null))
            return Named(info.Channels, settings.Trigger) is { } named ? new(named, info, names, warnings) : null;
        var usual = MarkerChoice.UsualTrigger([.. info.Channels]);
        return usual < 0 ? null : new(usual, info, names, warnings) { IsUnasked = names is null };
    }

    /// <summary>The channel that the source's "trigger" setting names, by name or by number from 1.</summary>
    public static int? Named(IReadOnlyList<ChannelInfo> channels, string? name)
    {
        if (name is null || MarkerSearch.IsNone(name))
            return null;
        return ChannelNames.Find(channels, name) is [var first, ..] ? first
            : int.TryParse(name, out var number) && number >= 1 && number <= channels.Count ? number - 1
            : throw new SignalFlowException(
                $"The stream has no channel \"{name}\" for \"trigger\". "
                    + Phrase.Suggest(name, channels.Select(c => c.Name), "It has")
            );
    }

    /// <param name="known">Markers that came by another way, and are not to be doubled.</param>
    public void Scan(ReadOnlySpan<double> samples, long first, PendingMarkers markers, List<Marker>? known)
    {
        var width = info.Size;
        for (var at = channel; at < samples.Length; at += width)
        {
            if (codes.Next(samples[at]) is not { } text)
                continue;
            var marker = new Marker(first + at / width, text);
            if (known?.Contains(marker) != true)
                markers.Add(marker);
        }
    }
}
