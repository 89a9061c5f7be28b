namespace SignalFlow.Live;

/// <summary>Turns the changes of a live trigger channel into markers.</summary>
internal sealed class TriggerLine(int channel, int channelCount)
{
    private double level;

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
        for (var at = channel; at < samples.Length; at += channelCount)
        {
            var whole = Math.Round(samples[at]);
            var code = Math.Abs(whole) >= 256 || Math.Abs(samples[at] - whole) < 0.005 ? whole : samples[at];
            if (!double.IsFinite(code))
                continue;
            if (
                code != level
                && code != 0
                && new Marker(first + at / channelCount, Formats.Numbers.Label(code)) is var marker
                && known?.Contains(marker) != true
            )
                markers.Add(marker);
            level = code;
        }
    }
}
