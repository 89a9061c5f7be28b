using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SignalFlow.Formats;

/// <summary>Walks the samples of one stream, a chunk at a time.</summary>
internal sealed class XdfSamples(XdfHeader header, WarningLog warnings)
{
    private readonly int size = header.Values?.Size() * header.ChannelCount ?? 0;
    private readonly double period = header.Rate > 0 ? 1 / header.Rate : 0;

    // Places in an array, since storing a slice for each sample would cost as much as the rest of the walk.
    private byte[] buffer = [];
    private int valuesStart;
    private int next;
    private int end;
    private long left;
    private bool isCut;

    public double Stamp { get; private set; }

    public ReadOnlySpan<byte> Values => buffer.AsSpan(valuesStart, next - valuesStart);

    public void Start(XdfChunks chunks)
    {
        MemoryMarshal.TryGetArray(chunks.Content, out var content);
        buffer = content.Array!;
        isCut = chunks.IsCut;
        end = content.Offset + content.Count;
        var used = XdfChunks.ReadCount(content, out left);
        next = used > 0 ? content.Offset + used : end;
        if (used == 0)
            left = 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        if (left == 0)
            return false;
        ReadOnlySpan<byte> bytes = buffer.AsSpan(next, end - next);
        var start = bytes is [0 or 8, ..] ? 1 + bytes[0] : int.MaxValue;
        var length =
            start > bytes.Length ? -1
            : size > 0 ? size
            : LengthOfStrings(bytes[start..]);
        if (length < 0 || length > bytes.Length - start)
        {
            if (!isCut)
                warnings.Add("Some chunks of samples are damaged, and were read up to the damage.", "chunk");
            left = 0;
            return false;
        }
        var stamp = start > 1 ? BitConverter.ToDouble(bytes[1..]) : double.NaN;
        Stamp = double.IsFinite(stamp) ? stamp : Stamp + period;
        valuesStart = next + start;
        next = valuesStart + length;
        left--;
        return true;
    }

    /// <summary>Each channel of the sample as marker text.</summary>
    public string[] Texts()
    {
        var texts = new string[header.ChannelCount];
        var bytes = Values;
        for (var c = 0; c < texts.Length; c++)
        {
            long length = header.Values?.Size() ?? 0;
            if (header.Values is null)
                bytes = bytes[XdfChunks.ReadCount(bytes, out length)..];
            texts[c] = header.Values switch
            {
                null => Decoding.Text(bytes[..(int)length]),
                NumberType.Int64 => FormattableString.Invariant($"{BitConverter.ToInt64(bytes)}"),
                { } type => Numbers.Label(Numbers.Read(type, bytes)),
            };
            bytes = bytes[(int)length..];
        }
        return texts;
    }

    private int LengthOfStrings(ReadOnlySpan<byte> bytes)
    {
        var total = 0;
        for (var c = 0; c < header.ChannelCount; c++)
        {
            var used = XdfChunks.ReadCount(bytes[total..], out var length);
            if (used == 0 || length > bytes.Length - total - used)
                return -1;
            total += used + (int)length;
        }
        return total;
    }
}
