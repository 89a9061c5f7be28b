using System.Runtime.CompilerServices;

namespace SignalFlow.Formats;

internal enum XdfTag : ushort
{
    FileHeader = 1,
    StreamHeader,
    Samples,
    ClockOffset,
    Boundary,
    StreamFooter,
}

/// <summary>
/// Walks the chunks of an XDF file. A cut chunk gives the part that is there, and damage is skipped up to the next
/// boundary chunk.
/// </summary>
internal sealed class XdfChunks(InputFile file, WarningLog warnings)
{
    public const string CutShort = "The file is cut short, as when a recording is not closed. What it holds was read.";

    private const int MaxChunk = 1 << 30;
    private const int Window = 1 << 18;

    private byte[] buffer = new byte[Math.Min(Window, file.Length)];
    private long bufferStart;
    private int bufferLength;
    private long next = 4;
    private long contentStart;

    public static ReadOnlySpan<byte> BoundaryBytes =>
        [0x43, 0xA5, 0x46, 0xDC, 0xCB, 0xF5, 0x41, 0x0F, 0xB3, 0x0E, 0xD5, 0x46, 0x73, 0x83, 0xCB, 0xE4];

    public XdfTag Tag { get; private set; }

    public uint StreamId { get; private set; }

    public bool IsCut { get; private set; }

    /// <summary>What follows the stream id; valid until the next move.</summary>
    public ReadOnlyMemory<byte> Content => Bytes(contentStart, (int)(next - contentStart));

    /// <summary>
    /// Reads a count that is stored in 1, 4 or 8 bytes. Gives the bytes used, or 0 if there is no whole count.
    /// </summary>
    public static int ReadCount(ReadOnlySpan<byte> bytes, out long count)
    {
        (var used, count) = bytes switch
        {
            [1, var small, ..] => (2, small),
            [4, _, _, _, _, ..] => (5, BitConverter.ToUInt32(bytes[1..])),
            [8, ..] when bytes.Length > 8 => (9, BitConverter.ToInt64(bytes[1..])),
            _ => (0, 0),
        };
        return count < 0 ? 0 : used;
    }

    /// <summary>Moves to the next chunk that belongs to a stream.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        while (next < file.Length)
        {
            var head = Bytes(next, (int)Math.Min(15, file.Length - next)).Span;
            var used = ReadCount(head, out var length);
            var isValid = used > 0 && length is >= 2 and <= MaxChunk && head.Length >= used + 2;
            Tag = isValid ? (XdfTag)BitConverter.ToUInt16(head[used..]) : 0;
            var hasStream =
                Tag is XdfTag.StreamHeader or XdfTag.Samples or XdfTag.ClockOffset or XdfTag.StreamFooter
                && length >= 6
                && head.Length >= used + 6;
            StreamId = hasStream ? BitConverter.ToUInt32(head[(used + 2)..]) : 0;
            contentStart = next + used + 6;
            IsCut = !isValid || length > file.Length - next - used;
            if (IsCut && SkipToBoundary())
            {
                warnings.Add("The file is damaged in places, and the samples and markers there are lost.", "place");
                continue;
            }
            if (IsCut)
                warnings.Add(CutShort);
            next = IsCut ? file.Length : next + used + length;
            if (hasStream)
                return true;
        }
        return false;
    }

    private bool SkipToBoundary()
    {
        for (var from = next; from < file.Length; from += Window - BoundaryBytes.Length)
        {
            if (
                Bytes(from, (int)Math.Min(Window, file.Length - from)).Span.IndexOf(BoundaryBytes) is >= 0 and var found
            )
            {
                next = from + found + BoundaryBytes.Length;
                return true;
            }
        }
        return false;
    }

    private ReadOnlyMemory<byte> Bytes(long start, int count)
    {
        if (start < bufferStart || start + count > bufferStart + bufferLength)
        {
            if (buffer.Length < count)
                buffer = new byte[count + count / 4];
            (bufferStart, bufferLength) = (start, (int)Math.Min(Math.Max(count, Window), file.Length - start));
            file.Read(start, buffer.AsSpan(0, bufferLength));
        }
        return buffer.AsMemory((int)(start - bufferStart), count);
    }
}
