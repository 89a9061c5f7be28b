using System.Xml;
using System.Xml.Linq;

namespace SignalFlow.Formats;

/// <summary>The description of a stream, from the XML that LSL gives it.</summary>
internal sealed class XdfHeader
{
    private const int MaxDepth = 64;

    private readonly XElement info;

    /// <exception cref="XmlException">The text is not the header of a stream.</exception>
    public XdfHeader(string xml)
    {
        xml = xml.Trim().TrimEnd('\0');
        XmlReader Open() =>
            XmlReader.Create(
                new StringReader(xml),
                new XmlReaderSettings { CheckCharacters = false, DtdProcessing = DtdProcessing.Prohibit }
            );
        using (var probe = Open())
        {
            while (probe.Read())
            {
                if (probe.Depth > MaxDepth)
                    throw new XmlException($"It is nested more than {MaxDepth} deep.");
            }
        }
        using var reader = Open();
        info = XElement.Load(reader);
        (Name, Type, Format) = (Text(info, "name"), Text(info, "type"), Text(info, "channel_format"));
        Rate = Number(info, "nominal_srate") is > 0 and var rate ? rate : 0;
        ChannelCount = Number(info, "channel_count") is >= 1 and <= 1 << 24 and var count
            ? (int)count
            : throw new XmlException("It has no channel count.");
        Values = Format switch
        {
            "int8" => NumberType.Int8,
            "int16" => NumberType.Int16,
            "int32" => NumberType.Int32,
            "int64" => NumberType.Int64,
            "float32" => NumberType.Float32,
            "double64" => NumberType.Float64,
            "string" => null,
            _ => throw new XmlException("It has no channel format."),
        };
    }

    public string Name { get; }

    public string Type { get; }

    public string Format { get; }

    /// <summary>0 for an irregular stream.</summary>
    public double Rate { get; }

    public int ChannelCount { get; }

    /// <summary>Null for strings.</summary>
    public NumberType? Values { get; }

    /// <summary>Whether the stream says that its stamps are not to be straightened.</summary>
    public bool CanDropSamples => Text(info.Element("desc")?.Element("synchronization"), "can_drop_samples") == "true";

    public IEnumerable<ChannelInfo> Channels()
    {
        var described = (info.Element("desc")?.Element("channels") ?? info.Element("desc"))
            ?.Elements("channel")
            .ToList()
            ?? [];
        var declared = Enumerable.Range(0, ChannelCount).Select(c => Declared(described.ElementAtOrDefault(c)));
        return StreamChannels.Describe(Name, Type, Rate, [.. declared]);
    }

    private static StreamChannels.Declared Declared(XElement? channel)
    {
        var place = channel?.Element("location");
        return new StreamChannels.Declared(
            Text(channel, "label") is { Length: > 0 } label ? label : Text(channel, "name"),
            Text(channel, "unit"),
            Text(channel, "type"),
            Number(channel, "scaling_factor"),
            Positions.Cartesian(Number(place, "X"), Number(place, "Y"), Number(place, "Z"))
        );
    }

    private static string Text(XElement? parent, string name) => parent?.Element(name)?.Value.Trim() ?? "";

    private static double Number(XElement? parent, string name) =>
        Numbers.TryParse(Text(parent, name), out var value) ? value : double.NaN;
}
