using System.Buffers.Binary;

namespace SignalFlow.Lsl;

/// <summary>Turns a stored sample (see <see cref="SampleValues"/>) into wire bytes.</summary>
internal static class SampleEncoder
{
    public const byte Deduced = 1;
    public const byte Stamped = 2;

    /// <param name="time">Null leaves it to the inlet to deduce.</param>
    public static void Write(
        ByteBuffer output,
        FeedEncoding encoding,
        LslFormat format,
        double? time,
        ReadOnlySpan<byte> values
    )
    {
        if (encoding.IsArchive)
        {
            WriteArchive(output, format, time, values);
            return;
        }
        var head = output.Append(time is null ? 1 : 1 + sizeof(double));
        head[0] = time is null ? Deduced : Stamped;
        if (time is { } stamp)
            BinaryPrimitives.WriteDoubleLittleEndian(head[1..], stamp);
        if (format != LslFormat.String)
        {
            output.Write(values);
            return;
        }
        while (!values.IsEmpty)
        {
            var text = SampleValues.NextString(ref values);
            if (text.Length <= byte.MaxValue)
            {
                output.Write([1, (byte)text.Length]);
                output.Write(text);
            }
            else
            {
                output.Write([sizeof(int)]);
                SampleValues.AppendString(output, text);
            }
        }
    }

    private static void WriteArchive(ByteBuffer output, LslFormat format, double? time, ReadOnlySpan<byte> values)
    {
        Archive.WriteInteger(output, time is null ? Deduced : Stamped);
        if (time is { } stamp)
        {
            Span<byte> bits = stackalloc byte[sizeof(double)];
            BinaryPrimitives.WriteDoubleLittleEndian(bits, stamp);
            Archive.WriteValue(output, LslFormat.Double64, bits);
        }
        while (!values.IsEmpty)
        {
            if (format == LslFormat.String)
            {
                var text = SampleValues.NextString(ref values);
                Archive.WriteInteger(output, text.Length);
                output.Write(text);
            }
            else
            {
                Archive.WriteValue(output, format, values[..format.Size()]);
                values = values[format.Size()..];
            }
        }
    }
}
