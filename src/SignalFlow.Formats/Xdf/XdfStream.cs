using System.Xml;

namespace SignalFlow.Formats;

/// <summary>A stream of an XDF file, as a first walk through the file finds it.</summary>
internal sealed class XdfStream(uint id, XdfHeader header)
{
    private bool hasFooter;

    public uint Id => id;

    public XdfHeader Header => header;

    /// <summary>As its chunks claim.</summary>
    public long SampleCount { get; private set; }

    public List<(double Time, double Offset)> ClockOffsets { get; } = [];

    public bool IsEeg => header.Type.ToUpperInvariant() is "EEG" or "EXG";

    public bool IsMarkers =>
        header.Values is null
        || ChannelTypes.FromName(header.Type) == ChannelKind.Trigger
        || (header is { Rate: 0, ChannelCount: 1, Values: < NumberType.Float32 } && !IsEeg);

    public static List<XdfStream> FindAll(InputFile file, WarningLog warnings)
    {
        var streams = new OrderedDictionary<uint, XdfStream>();
        for (var chunks = new XdfChunks(file, warnings); chunks.MoveNext(); )
        {
            if (chunks.Tag == XdfTag.StreamHeader && !chunks.IsCut)
            {
                try
                {
                    streams.TryAdd(
                        chunks.StreamId,
                        new XdfStream(chunks.StreamId, new XdfHeader(Decoding.Text(chunks.Content.Span)))
                    );
                }
                catch (XmlException e)
                {
                    warnings.Add($"Stream {chunks.StreamId} was left out, because its header is damaged. {e.Message}");
                }
            }
            else if (streams.TryGetValue(chunks.StreamId, out var stream))
            {
                stream.Note(chunks.Tag, chunks.Content.Span);
            }
        }
        // A cut between two chunks only shows by the missing footers.
        if (streams.Values.Any(stream => !stream.hasFooter))
            warnings.Add(XdfChunks.CutShort);
        return [.. streams.Values];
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
