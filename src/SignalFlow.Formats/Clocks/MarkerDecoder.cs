namespace SignalFlow.Formats;

/// <summary>Says which samples of a marker stream are markers, and with what text, live and in XDF alike.</summary>
internal sealed class MarkerDecoder
{
    /// <summary>A stream that has sent this many more samples on time than after a pause is a trigger line.</summary>
    private const int Line = 4;

    private readonly int? channel;
    private readonly double period;
    private readonly string? joinedWarning;
    private readonly WarningLog warnings;
    private string level = "";
    private string? rest;
    private double previous = double.NegativeInfinity;
    private int onTime;

    /// <param name="channel">The "markerChannel" setting. A stream of one channel has no need of it.</param>
    /// <exception cref="SignalFlowException">The stream has no such channel.</exception>
    public MarkerDecoder(XdfHeader header, string? channel, WarningLog warnings)
    {
        this.warnings = warnings;
        period = header is { Rate: > 0, Values: not null } ? 1 / header.Rate : 0;
        if (header.ChannelCount > 1 && channel is not null)
            this.channel = Find(header, channel);
        else if (header is { ChannelCount: > 1, Values: not null })
            joinedWarning =
                $"The markers of \"{header.Name}\" have {header.ChannelCount} channels, which were joined by commas. "
                + "Set the source's \"markerChannel\" to the one that holds the code.";
    }

    /// <summary>Null where the sample is no marker.</summary>
    /// <param name="parts">The text of each channel.</param>
    public string? Decode(double stamp, string[] parts)
    {
        var used = channel is { } only ? parts.AsSpan(only, 1) : parts;
        var text = used is [var one] ? one : string.Join(',', parts.Where(part => part.Length > 0));
        if (text.Length == 0 || (period > 0 && !IsEvent(stamp, text, isZero: !used.ContainsAnyExcept("0"))))
            return null;
        if (joinedWarning is not null)
            warnings.Add(joinedWarning);
        return text;
    }

    private static int Find(XdfHeader header, string name)
    {
        List<ChannelInfo> channels = [.. header.Channels()];
        return ChannelLookup.ByNameOrNumber(channels, name)
            ?? throw new SignalFlowException(
                $"The marker stream \"{header.Name}\" has no channel \"{name}\" for \"markerChannel\". "
                    + $"Give a number from 1 to {channels.Count}, "
                    + $"or one of {Phrase.List(channels.Select(c => c.Name))}."
            );
    }

    // Numbers that do come at their stated rate are a trigger line, which marks only its changes. Many senders of
    // single cues state a rate too, and their repeats count.
    private bool IsEvent(double stamp, string text, bool isZero)
    {
        var isAfterPause = stamp - previous > 1.5 * period;
        var isFirst = level == "";
        if (isFirst && Numbers.TryParse(text, out var value) && value < 0 && TriggerCodes.IsIdle(value))
            rest = text;
        var isAtRest = text == rest && (isFirst || !isAfterPause || onTime >= Line);
        var isEvent = !isZero && !isAtRest && (text != level || (isAfterPause && onTime < Line));
        onTime = Math.Clamp(onTime + (isAfterPause ? -1 : 1), 0, 4 * Line);
        level = text;
        previous = stamp;
        return isEvent;
    }
}
