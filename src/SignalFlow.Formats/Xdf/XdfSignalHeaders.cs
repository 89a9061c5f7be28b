using System.Xml.Linq;

namespace SignalFlow.Formats;

/// <summary>Describes a signal and its markers as XDF streams, in LSL's XML.</summary>
internal static class XdfSignalHeaders
{
    /// <param name="inDoubles">
    /// True for a file that is written as it goes: whether single precision loses anything is known only at the end.
    /// </param>
    public static string Signal(string name, string type, SignalInfo signal, bool inDoubles)
    {
        // Markers are tied to samples by their stamps, so readers must not straighten those.
        var description = new XElement(
            "desc",
            new XElement("channels", signal.Channels.Select(Describe)),
            new XElement("synchronization", new XElement("can_drop_samples", "true"))
        );
        return Header(name, type, signal.Size, signal.Rate, inDoubles ? "double64" : "float32", description);
    }

    public static string Markers(string name) => Header(name, "Markers", 1, 0, "string", new XElement("desc"));

    private static XElement Describe(ChannelInfo channel) =>
        new(
            "channel",
            new XElement("label", Printable(channel.Name)),
            new XElement("unit", channel.Unit == Units.Microvolts ? "microvolts" : Printable(channel.Unit)),
            new XElement("type", channel.Kind.ToString().ToUpperInvariant()),
            channel.Position is { } at
                ? new XElement("location", new XElement("X", at.X), new XElement("Y", at.Y), new XElement("Z", at.Z))
                : null
        );

    private static string Header(string name, string type, int channels, double rate, string format, XElement more) =>
        "<?xml version=\"1.0\"?>"
        + new XElement(
            "info",
            new XElement("name", Printable(name)),
            new XElement("type", type),
            new XElement("channel_count", channels),
            new XElement("nominal_srate", rate),
            new XElement("channel_format", format),
            more
        ).ToString(SaveOptions.DisableFormatting);

    private static string Printable(string text) =>
        string.Concat(
            text.EnumerateRunes().Select(rune => rune.Value is < ' ' or 0xFFFE or 0xFFFF ? " " : rune.ToString())
        );
}
