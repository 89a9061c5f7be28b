using System.Text;
using System.Text.Encodings.Web;

namespace SignalFlow.Formats;

/// <summary>Writes a signal as JSON lines, and goes back to put a late marker on the line of its own sample.</summary>
internal sealed class JsonSignalSink(string path, JsonLinesWriter lines, WarningLog warnings)
    : RowSink(path, lines, warnings)
{
    private readonly Scratch<byte> tail = new();
    private readonly Scratch<Marker> timely = new();
    private long linesOfRecording;

    // Neither can occur inside a JSON string, where every quote is escaped.
    private static ReadOnlySpan<byte> MarkerKey => ",\"marker\":"u8;

    private static ReadOnlySpan<byte> ValuesKey => ",\"values\":{"u8;

    public override void Write(SignalBlock block)
    {
        if (block.FirstSample == 0)
            linesOfRecording = 0;
        var kept = timely.Take(block.Markers.Length);
        var count = 0;
        foreach (var marker in block.Markers.Span)
        {
            var linesBack = block.FirstSample - marker.Sample;
            if (linesBack > 0 && linesBack <= linesOfRecording)
                Insert(marker.Text, linesBack);
            else
                kept.Span[count++] = marker;
        }
        base.Write(block with { Markers = kept[..count] });
        linesOfRecording += block.SampleCount;
    }

    private void Insert(string marker, long linesBack)
    {
        var file = Flush();
        var last = LastLines(file, linesBack);
        var start = last.IndexOf(MarkerKey) + MarkerKey.Length;
        var end = last.IndexOf(ValuesKey);
        var others = last[start..end];
        file.Pending.Write(last[..start]);
        if (others.SequenceEqual("null"u8))
        {
            file.Pending.Write("\""u8);
        }
        else
        {
            file.Pending.Write(others[..^1]);
            file.Pending.Write("|"u8);
        }
        file.Pending.Write(Encoding.UTF8.GetBytes(JavaScriptEncoder.UnsafeRelaxedJsonEscaping.Encode(marker)));
        file.Pending.Write("\""u8);
        file.Pending.Write(last[end..]);
        file.ReplaceFrom(file.Length - last.Length);
    }

    private ReadOnlySpan<byte> LastLines(GrowingFile file, long count)
    {
        for (var size = 1L << 12; ; size *= 2)
        {
            var bytes = tail.Take(checked((int)Math.Min(size, file.Length))).Span;
            file.Read(file.Length - bytes.Length, bytes);
            var surplus = bytes.Count((byte)'\n') - count;
            if (surplus <= 0 && bytes.Length < file.Length)
                continue;
            for (; surplus > 0; surplus--)
                bytes = bytes[(bytes.IndexOf((byte)'\n') + 1)..];
            return bytes;
        }
    }
}
