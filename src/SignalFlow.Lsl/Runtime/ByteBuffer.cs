namespace SignalFlow.Lsl;

/// <summary>
/// Bytes written at one end and consumed at the other. It grows only to what it has had to hold at once.
/// </summary>
internal sealed class ByteBuffer
{
    private byte[] array = [];
    private int start,
        end;

    public int Length => end - start;

    /// <summary>How much can be written without moving or growing.</summary>
    public int Free => array.Length - end;

    public ReadOnlySpan<byte> Bytes => array.AsSpan(start, Length);

    /// <summary>
    /// The free space at the end, at least this large. <see cref="Advance"/> keeps what was written there.
    /// </summary>
    public Span<byte> Reserve(int count)
    {
        if (Free < count)
        {
            var target = Length + count <= array.Length ? array : new byte[Math.Max(Length + count, 2 * array.Length)];
            Bytes.CopyTo(target);
            (array, start, end) = (target, 0, Length);
        }
        return array.AsSpan(end);
    }

    public void Advance(int count) => end += count;

    public Span<byte> Append(int count)
    {
        var space = Reserve(count)[..count];
        end += count;
        return space;
    }

    public void Write(ReadOnlySpan<byte> bytes) => bytes.CopyTo(Append(bytes.Length));

    public void Consume(int count)
    {
        start += count;
        if (start == end)
            Clear();
    }

    public void Clear() => start = end = 0;
}
