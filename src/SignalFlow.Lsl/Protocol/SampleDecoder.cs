using System.Buffers.Binary;

namespace SignalFlow.Lsl;

/// <summary>A sample whose values are valid until the next read. A null time is to be deduced.</summary>
internal readonly ref struct DecodedSample(double? time, ReadOnlySpan<byte> values, int wireLength)
{
    public double? Time { get; } = time;

    public ReadOnlySpan<byte> Values { get; } = values;

    public int WireLength { get; } = wireLength;
}

/// <summary>Turns wire bytes into stored samples (see <see cref="SampleValues"/>).</summary>
internal sealed class SampleDecoder(LslStreamInfo info, FeedEncoding encoding)
{
    private readonly ByteBuffer scratch = new();
    private readonly int valueSize = info.Format.Size();

    /// <summary>False if the input holds only part of a sample.</summary>
    public bool TryRead(ReadOnlySpan<byte> input, out DecodedSample sample)
    {
        sample = default;
        var rest = input;
        if (!TryNumber(ref rest, 1, out var tag))
            return false;
        if (tag is not (SampleEncoder.Deduced or SampleEncoder.Stamped))
            throw new LslException("It sent a malformed sample.");
        double? time = null;
        if (tag == SampleEncoder.Stamped)
        {
            if (!TryNumber(ref rest, sizeof(double), out var bits))
                return false;
            var stamp = BitConverter.Int64BitsToDouble(bits);
            if (stamp is not LslOutlet.DeducedTimestamp && double.IsFinite(stamp))
                time = stamp;
        }
        if (valueSize > 0 && !encoding.IsArchive && !encoding.BigEndian)
        {
            var length = valueSize * info.ChannelCount;
            if (rest.Length < length)
                return false;
            sample = new DecodedSample(time, rest[..length], input.Length - rest.Length + length);
            return true;
        }
        scratch.Clear();
        for (var channel = 0; channel < info.ChannelCount; channel++)
        {
            if (!(valueSize > 0 ? TryValue(ref rest) : TryString(ref rest)))
                return false;
        }
        sample = new DecodedSample(time, scratch.Bytes, input.Length - rest.Length);
        return true;
    }

    private bool TryValue(ref ReadOnlySpan<byte> input)
    {
        if (!TryNumber(ref input, valueSize, out var bits))
            return false;
        Span<byte> bytes = stackalloc byte[sizeof(long)];
        BinaryPrimitives.WriteInt64LittleEndian(bytes, bits);
        scratch.Write(bytes[..valueSize]);
        return true;
    }

    private bool TryString(ref ReadOnlySpan<byte> input)
    {
        long width = sizeof(long);
        if (!encoding.IsArchive && !TryNumber(ref input, 1, out width))
            return false;
        if (width is not (1 or 2 or 4 or 8))
            throw new LslException("It sent a malformed string.");
        if (!TryNumber(ref input, (int)width, out var length))
            return false;
        if (length < 0 || length > Limits.SampleBytes - sizeof(int) - scratch.Length)
            throw new LslException($"It sent a sample larger than {Limits.SampleBytes >> 20} MB.");
        if (input.Length < length)
            return false;
        SampleValues.AppendString(scratch, input[..(int)length]);
        input = input[(int)length..];
        return true;
    }

    private bool TryNumber(ref ReadOnlySpan<byte> input, int width, out long bits)
    {
        if (encoding.IsArchive)
            return Archive.TryRead(ref input, out bits);
        bits = 0;
        if (input.Length < width)
            return false;
        for (var i = 0; i < width; i++)
            bits = bits << 8 | input.At(encoding.BigEndian ? i : width - 1 - i);
        input = input[width..];
        return true;
    }
}
