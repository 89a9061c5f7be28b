using System.Xml;

namespace SignalFlow.Formats;

/// <summary>A stream of an XDF file, as a first walk through the file finds it.</summary>
internal sealed class XdfStream(uint id, XdfHeader header, string xml)
{
    private readonly List<(double Time, double Reading)> readings = [];
    private bool hasFooter;

    public uint Id => id;

    public XdfHeader Header => header;

    public StreamFacts Facts { get; } = new(header, Field(xml, "source_id"), Field(xml, "hostname"));

    /// <summary>Null unless our recorder found the stream on another clock than LSL's.</summary>
    public XdfAnchors? Anchors { get; private set; }

    public ClockKind ClockKind => Anchors?.Kind ?? ClockKind.Lsl;

    /// <summary>As its chunks claim.</summary>
    public long SampleCount { get; private set; }

    public List<(double Time, double Offset)> ClockOffsets { get; } = [];

    public bool IsEeg => MarkerStreams.IsEeg(header);

    public bool IsMarkers => MarkerStreams.AreMarkers(header);

    /// <summary>The stream whose clock this one holds the readings of.</summary>
    private uint? Owner => header is { Values: NumberType.Float64 } ? XdfAnchors.Owner(Facts.SourceId) : null;

    public static List<XdfStream> FindAll(InputFile file, WarningLog warnings)
    {
        var streams = new OrderedDictionary<uint, XdfStream>();
        for (var chunks = new XdfChunks(file, warnings); chunks.MoveNext(); )
        {
            if (chunks.Tag == XdfTag.StreamHeader && !chunks.IsCut)
            {
                try
                {
                    var xml = Decoding.Text(chunks.Content.Span);
                    streams.TryAdd(chunks.StreamId, new XdfStream(chunks.StreamId, new XdfHeader(xml), xml));
                }
                catch (XmlException e)
                {
                    warnings.Add($"Stream {chunks.StreamId} was left out, because its header is damaged. {e.Message}");
                }
            }
            else if (streams.TryGetValue(chunks.StreamId, out var stream))
            {
                stream.Note(chunks.Tag, chunks.Content.Span);
                if (chunks.Tag == XdfTag.Samples && stream.Owner is not null)
                    stream.NoteReadings(chunks, warnings);
            }
        }
        foreach (var clock in streams.Values.Where(stream => stream.readings.Count > 0))
        {
            if (streams.TryGetValue(clock.Owner!.Value, out var owner))
                owner.Anchors = new XdfAnchors(clock.readings);
        }
        // A cut between two chunks only shows by the missing footers.
        if (streams.Values.Any(stream => !stream.hasFooter))
            warnings.Add(XdfChunks.CutShort);
        return [.. streams.Values.Where(stream => stream.Owner is null)];
    }

    /// <summary>The streams that a name, else a type, else an id means.</summary>
    public static List<XdfStream> Named(List<XdfStream> streams, string text)
    {
        Func<XdfStream, string>[] keys = [s => s.Header.Name, s => s.Header.Type, s => Numbers.Label(s.Id)];
        return keys.Select(key => streams.FindAll(s => key(s).Equals(text, StringComparison.OrdinalIgnoreCase)))
            .FirstOrDefault(found => found.Count > 0)
            ?? [];
    }

    public override string ToString() =>
        $"\"{header.Name}\" (id {id}, type \"{header.Type}\", "
        + $"{Phrase.Count(header.ChannelCount, "channel")} of {header.Format}, "
        + $"{(header.Rate > 0 ? $"{Phrase.Number(header.Rate)} Hz" : "irregular")}, "
        + $"{Phrase.Count(SampleCount, "sample")})";

    private static string Field(string xml, string name)
    {
        var start = xml.IndexOf($"<{name}>", StringComparison.Ordinal);
        var end = start < 0 ? -1 : xml.IndexOf($"</{name}>", start, StringComparison.Ordinal);
        return end < 0 ? "" : xml[(start + name.Length + 2)..end].Trim();
    }

    private void NoteReadings(XdfChunks chunks, WarningLog warnings)
    {
        var samples = new XdfSamples(header, warnings);
        for (samples.Start(chunks); samples.MoveNext(); )
        {
            var reading = BitConverter.ToDouble(samples.Values);
            if (Math.Abs(reading) + Math.Abs(samples.Stamp) < 1e15)
                readings.Add((samples.Stamp, reading));
        }
    }

    private void Note(XdfTag tag, ReadOnlySpan<byte> content)
    {
        hasFooter |= tag == XdfTag.StreamFooter;
        if (tag == XdfTag.Samples && XdfChunks.ReadCount(content, out var count) > 0)
            SampleCount += Math.Min(count, content.Length);
        if (tag != XdfTag.ClockOffset || content.Length < 16)
            return;
        var (time, offset) = (BitConverter.ToDouble(content), BitConverter.ToDouble(content[8..]));
        if (Math.Abs(time) + Math.Abs(offset) < 1e15)
            ClockOffsets.Add((time, offset));
    }
}
