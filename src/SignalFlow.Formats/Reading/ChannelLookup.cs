using System.Globalization;

namespace SignalFlow.Formats;

/// <summary>Finds the channel that a setting means.</summary>
internal static class ChannelLookup
{
    /// <summary>By its name, or else by its number from 1.</summary>
    public static int? ByNameOrNumber(IReadOnlyList<ChannelInfo> channels, string text)
    {
        if (ChannelNames.Find(channels, text) is [var first, ..])
            return first;
        var isNumber = int.TryParse(text, CultureInfo.InvariantCulture, out var number);
        return isNumber && number >= 1 && number <= channels.Count ? number - 1 : null;
    }
}
