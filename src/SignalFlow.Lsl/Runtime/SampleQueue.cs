using System.Runtime.InteropServices;

namespace SignalFlow.Lsl;

/// <summary>
/// Stored samples, first in, first out, in blocks that are taken as the backlog grows and let go as it shrinks.
/// A ring of the full size would sooner or later touch all of its memory. Not thread-safe.
/// </summary>
internal sealed class SampleQueue(long maxBytes)
{
    public const int Overhead = 16;
    private const int BlockBytes = 64 << 10;
    private const int MostSpareBytes = 4 << 20;

    private readonly Queue<ByteBuffer> blocks = new();
    private readonly Stack<ByteBuffer> spares = new();
    private ByteBuffer? last;
    private int spareBytes;

    public int Count { get; private set; }

    public long Bytes { get; private set; }

    /// <summary>An empty queue takes anything, so that no limit can stop a stream altogether.</summary>
    public bool HasRoom(int samples, int bytesEach, int maxSamples) =>
        Count == 0
        || ((long)Count + samples <= maxSamples && Bytes + (long)samples * (Overhead + bytesEach) <= maxBytes);

    /// <param name="tag">Whatever the owner needs to know about the sample.</param>
    public void Enqueue(double time, int tag, ReadOnlySpan<byte> values)
    {
        var size = Overhead + values.Length;
        if (last is null || size > last.Free)
        {
            // Blocks hold a whole number of samples of this size, so that a numeric stream wastes nothing.
            var wanted = Math.Max(1, BlockBytes / size) * size;
            if (spares.TryPop(out last))
                spareBytes -= last.Free;
            if (last is null || last.Free < size)
                (last = new ByteBuffer()).Reserve(wanted);
            blocks.Enqueue(last);
        }
        var record = last.Append(size);
        MemoryMarshal.Write(record, new Header(time, tag, values.Length));
        values.CopyTo(record[Overhead..]);
        Count++;
        Bytes += size;
    }

    /// <summary>The oldest sample's values, valid until the next <see cref="Enqueue"/>.</summary>
    public ReadOnlySpan<byte> Peek(out double time, out int tag)
    {
        var bytes = blocks.Peek().Bytes;
        (time, tag, var length) = MemoryMarshal.Read<Header>(bytes);
        return bytes.Slice(Overhead, length);
    }

    public void Remove()
    {
        var block = blocks.Peek();
        var size = Overhead + MemoryMarshal.Read<Header>(block.Bytes).Length;
        block.Consume(size);
        Count--;
        Bytes -= size;
        if (block.Length > 0)
            return;
        blocks.Dequeue();
        if (block == last)
            last = null;
        if (spares.Count == 0 || spareBytes + block.Free <= MostSpareBytes)
        {
            spares.Push(block);
            spareBytes += block.Free;
        }
    }

    private readonly record struct Header(double Time, int Tag, int Length);
}
