using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SignalFlow.Formats;

internal enum NumberType
{
    Int8,
    UInt8,
    Int16,
    UInt16,
    Int24,
    UInt24,
    Int32,
    UInt32,
    Int64,
    UInt64,
    Float32,
    Float64,
    Float16,

    /// <summary>The 80 bits of x86's long double, in 16 bytes.</summary>
    Extended,
}

/// <summary>
/// Numbers as files store them. Binary ones are little-endian, like every processor that .NET runs on.
/// </summary>
internal static class Numbers
{
    public static int Size(this NumberType type) =>
        type switch
        {
            <= NumberType.UInt8 => 1,
            <= NumberType.UInt16 or NumberType.Float16 => 2,
            <= NumberType.UInt24 => 3,
            <= NumberType.UInt32 or NumberType.Float32 => 4,
            NumberType.Extended => 16,
            _ => 8,
        };

    public static T At<T>(this byte[] bytes, int offset)
        where T : unmanaged => MemoryMarshal.Read<T>(bytes.AsSpan(offset));

    public static double Read(NumberType type, ReadOnlySpan<byte> bytes)
    {
        var value = 0.0;
        Decode(type, bytes, 0, new Span<double>(ref value), 0, 1);
        return value;
    }

    /// <summary>
    /// Converts <paramref name="count"/> numbers that lie <paramref name="step"/> bytes apart to values
    /// <paramref name="stride"/> apart.
    /// </summary>
    public static void Decode(
        NumberType type,
        ReadOnlySpan<byte> from,
        int step,
        Span<double> to,
        int stride,
        int count,
        double gain = 1,
        double offset = -0.0
    )
    {
        if (count == 0)
            return;
        var run = new Run(
            from[..checked((count - 1) * step + type.Size())],
            step,
            to[..((count - 1) * stride + 1)],
            stride,
            count,
            gain,
            offset
        );
        switch (type)
        {
            case NumberType.Int8:
                run.Decode<sbyte>();
                break;
            case NumberType.UInt8:
                run.Decode<byte>();
                break;
            case NumberType.Int16:
                run.Decode<short>();
                break;
            case NumberType.UInt16:
                run.Decode<ushort>();
                break;
            case NumberType.Int32:
                run.Decode<int>();
                break;
            case NumberType.UInt32:
                run.Decode<uint>();
                break;
            case NumberType.Int64:
                run.Decode<long>();
                break;
            case NumberType.UInt64:
                run.Decode<ulong>();
                break;
            case NumberType.Float32:
                run.Decode<float>();
                break;
            case NumberType.Float64:
                run.Decode<double>();
                break;
            case NumberType.Float16:
                run.Decode<Half>();
                break;
            case NumberType.Extended:
                run.DecodeExtended();
                break;
            default:
                run.Decode24(type == NumberType.Int24);
                break;
        }
    }

    /// <summary>Whether long doubles are x86's, which store their leading 1.</summary>
    public static bool AreExtended(byte[] bytes)
    {
        var numbers = bytes.Chunk(16).Where(number => number.At<ulong>(0) != 0 || (number.At<short>(8) & 0x7FFF) != 0);
        return numbers.Any() ? numbers.All(number => number[7] >= 0x80) : !bytes.AsSpan().ContainsAnyExcept((byte)0);
    }

    /// <summary>Turns big-endian numbers into little-endian ones, in place.</summary>
    public static void Swap(Span<byte> bytes, int size)
    {
        if (size == 4)
        {
            var words = MemoryMarshal.Cast<byte, int>(bytes);
            BinaryPrimitives.ReverseEndianness(words, words);
            return;
        }
        for (var i = 0; size > 1 && i + size <= bytes.Length; i += size)
            bytes.Slice(i, size).Reverse();
    }

    /// <summary>
    /// A numeric code as marker text. One that was stored in single precision keeps its short form: 8.57, not
    /// 8.569999695.
    /// </summary>
    public static string Label(double value) =>
        value == Math.Floor(value) && Math.Abs(value) < 1e18 ? ((long)value).ToString(CultureInfo.InvariantCulture)
        : (float)value == value && ((float)value).ToString(CultureInfo.InvariantCulture) is { Length: <= 7 } single
            ? single
        : value.ToString("G15", CultureInfo.InvariantCulture);

    /// <summary>Parses a finite number from a header, where a comma can only be a decimal comma.</summary>
    public static bool TryParse(string text, out double value) =>
        double.TryParse(
            text.Replace(',', '.').Replace('−', '-'),
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out value
        ) && double.IsFinite(value);

    private readonly ref struct Run(
        ReadOnlySpan<byte> from,
        int step,
        Span<double> to,
        int stride,
        int count,
        double gain,
        double offset
    )
    {
        private readonly ReadOnlySpan<byte> from = from;
        private readonly Span<double> to = to;

        // Both spans were cut to the run, which checked their bounds once.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Decode<T>()
            where T : unmanaged, INumberBase<T>
        {
            ref var source = ref MemoryMarshal.GetReference(from);
            ref var target = ref MemoryMarshal.GetReference(to);
            for (nint i = 0; i < count; i++)
            {
                var stored = Unsafe.ReadUnaligned<T>(ref Unsafe.Add(ref source, i * step));
                Unsafe.Add(ref target, i * stride) = double.CreateTruncating(stored) * gain + offset;
            }
        }

        public void DecodeExtended()
        {
            for (var i = 0; i < count; i++)
            {
                var digits = MemoryMarshal.Read<ulong>(from[(i * step)..]);
                var top = MemoryMarshal.Read<short>(from[(i * step + 8)..]);
                var exponent = top & 0x7FFF;
                var isNaN = exponent == 0x7FFF && digits << 1 != 0;
                var size = isNaN ? double.NaN : Math.ScaleB(digits, exponent - 16383 - 63);
                to[i * stride] = (top < 0 ? -size : size) * gain + offset;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Decode24(bool signed)
        {
            for (int i = 0, at = 0; i < count; i++, at += step)
                to[i * stride] =
                    (from[at] | from[at + 1] << 8 | (signed ? (sbyte)from[at + 2] : (int)from[at + 2]) << 16) * gain
                    + offset;
        }
    }
}
