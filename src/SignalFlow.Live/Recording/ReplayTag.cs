using System.Xml.Linq;
using SignalFlow.Lsl;

namespace SignalFlow.Live;

/// <summary>What a replay says about a sample, in the lowest three bits of its time stamp.</summary>
[Flags]
internal enum StampBits
{
    None = 0,
    StartsSegment = 1,

    /// <summary>The replay's last sample; on a marker, the last marker of its sample.</summary>
    Last = 2,
    HasMarkers = 4,
}

/// <summary>
/// Marks a stream as a replay. LSL has no word for a segment, an end, or a marker that is still on its way, so a replay
/// puts those in
/// <see cref="StampBits"/>. That moves a stamp by nanoseconds at most, and other programs see ordinary streams.
/// </summary>
/// <param name="Id">Shared by the signal and the markers of one replay.</param>
/// <param name="Rate">The rate to the last bit, which LSL's own field does not keep.</param>
internal sealed record ReplayTag(string Id, double Rate, double Speed)
{
    private const string Element = "signalflow_replay";
    private const long Mask = 7;

    /// <summary>A replay that is faster than real time waits for its consumers, so they need drop nothing.</summary>
    public bool Waits => Speed > 1;

    public static ReplayTag? Of(LslStreamInfo stream) =>
        stream.Description.Element(Element) is { } tag
        && tag.Element("version")?.Value == "1"
        && LabelOrder.Number(tag.Element("rate")?.Value) is > 0 and var rate
            ? new ReplayTag(tag.Element("id")?.Value ?? "", rate, LabelOrder.Number(tag.Element("speed")?.Value) ?? 1)
            : null;

    public static double Stamp(double time, StampBits bits) =>
        BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(time) & ~Mask | (long)bits);

    public static double TimeOf(double stamp) => Stamp(stamp, StampBits.None);

    public static bool Has(double stamp, StampBits bits) => (BitConverter.DoubleToInt64Bits(stamp) & (long)bits) != 0;

    public static LslOverflow OverflowFor(ReplayTag? tag) =>
        tag is { Waits: true } ? LslOverflow.Wait : LslOverflow.DropOldest;

    public XElement ToXml() =>
        new(
            Element,
            new XElement("version", 1),
            new XElement("id", Id),
            new XElement("rate", Rate),
            new XElement("speed", Speed)
        );
}
