using System.Xml.Linq;

namespace SignalFlow.Lsl;

/// <summary>
/// A sensor's position. By the XDF convention, millimetres to the right, front and top of the centre of the head.
/// </summary>
public readonly record struct LslLocation(double X, double Y, double Z);

/// <summary>What a stream says about one channel. Text it does not give is empty.</summary>
/// <param name="Unit">As the sender spells it: <c>microvolts</c>, <c>uV</c> and <c>-6</c> all occur.</param>
public sealed record LslChannel(string Label, string Unit = "", string Type = "", LslLocation? Location = null)
{
    internal static LslChannel From(XElement channel)
    {
        string Text(string name) => channel.Element(name)?.Value.Trim() ?? "";
        double? Axis(string name) => Numbers.Real(channel.Element("location")?.Element(name)?.Value);
        var location = (Axis("X"), Axis("Y"), Axis("Z")) is ({ } x, { } y, { } z)
            ? new LslLocation(x, y, z)
            : (LslLocation?)null;
        return new LslChannel(
            Text("label") is { Length: > 0 } label ? label : Text("name"),
            Text("unit"),
            Text("type"),
            location
        );
    }

    internal XElement ToXml() =>
        new(
            "channel",
            new XElement("label", Label),
            Type.Length > 0 ? new XElement("type", Type) : null,
            Unit.Length > 0 ? new XElement("unit", Unit) : null,
            Location is { } at
                ? new XElement("location", new XElement("X", at.X), new XElement("Y", at.Y), new XElement("Z", at.Z))
                : null
        );
}
