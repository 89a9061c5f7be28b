using System.Text;
using static System.FormattableString;

namespace SignalFlow.Lsl;

internal readonly record struct DiscoveryQuery(string Expression, int ReturnPort, string Id);

/// <summary>One answered clock probe: sent, received by the outlet, answered, and received back.</summary>
internal readonly record struct TimeProbe(double T0, double T1, double T2, double T3)
{
    public LslTimeCorrection Correction => new((T0 - T1 + (T3 - T2)) / 2, (T1 + T2) / 2, T3 - T0 - (T2 - T1));
}

/// <summary>The UDP messages. Each reader returns null for a datagram that is not its own or is malformed.</summary>
internal static class Datagrams
{
    private const int LongestId = 64;
    private const int LongestTimeMessage = 256;

    public static byte[] Query(DiscoveryQuery query) =>
        Encoding.UTF8.GetBytes(Invariant($"LSL:shortinfo\r\n{query.Expression}\r\n{query.ReturnPort} {query.Id}\r\n"));

    public static DiscoveryQuery? ReadQuery(ReadOnlySpan<byte> datagram) =>
        datagram.StartsWith("LSL:shortinfo"u8)
        && datagram.Length <= Limits.LineBytes
        && Encoding.UTF8.GetString(datagram).SplitTrimmed('\n', 4) is ["LSL:shortinfo", var expression, var last, ..]
        && Words(last) is [var port, { Length: <= LongestId } id]
        && Numbers.Whole(port) is int number and > 0 and <= ushort.MaxValue
            ? new DiscoveryQuery(expression, number, id)
            : null;

    public static byte[] Reply(string id, ReadOnlySpan<byte> shortInfo) =>
        [.. Encoding.UTF8.GetBytes(id + "\r\n"), .. shortInfo];

    /// <summary>The XML of a reply to the query with this id.</summary>
    public static string? ReadReply(ReadOnlySpan<byte> datagram, string id)
    {
        var end = datagram.IndexOf((byte)'\n');
        return end > 0 && Ascii.Equals(datagram[..end].TrimEnd((byte)'\r'), id)
            ? StreamXml.Decode(datagram[(end + 1)..])
            : null;
    }

    public static byte[] TimeRequest(int wave, double t0) =>
        Encoding.UTF8.GetBytes(Invariant($"LSL:timedata\r\n{wave} {Numbers.Text(t0)}\r\n"));

    public static (int Wave, double T0)? ReadTimeRequest(ReadOnlySpan<byte> datagram) =>
        datagram.StartsWith("LSL:timedata"u8)
        && TimeWords(datagram) is ["LSL:timedata", var id, var sent]
        && (Numbers.Whole(id), Numbers.Real(sent)) is ({ } wave, { } t0)
            ? (wave, t0)
            : null;

    public static byte[] TimeReply(int wave, double t0, double t1, double t2) =>
        Encoding.UTF8.GetBytes(Invariant($" {wave} {Numbers.Text(t0)} {Numbers.Text(t1)} {Numbers.Text(t2)}"));

    public static TimeProbe? ReadTimeReply(ReadOnlySpan<byte> datagram, int wave, double t3) =>
        TimeWords(datagram) is [var id, var a, var b, var c]
        && Numbers.Whole(id) == wave
        && (Numbers.Real(a), Numbers.Real(b), Numbers.Real(c)) is ({ } t0, { } t1, { } t2)
            ? new TimeProbe(t0, t1, t2, t3)
            : null;

    public static string[] Words(string text) =>
        text.Split([' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);

    private static string[] TimeWords(ReadOnlySpan<byte> datagram) =>
        datagram.Length <= LongestTimeMessage ? Words(Encoding.UTF8.GetString(datagram)) : [];
}
