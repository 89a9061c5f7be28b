using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;

namespace SignalFlow.Formats;

/// <summary>
/// Reads MAT files of versions 5 to 7, in either byte order. Only the variables that are used are unpacked.
/// </summary>
internal sealed class Mat5File(InputFile file, WarningLog warnings)
{
    private const int Matrix = 14;
    private const int Compressed = 15;
    private const int MaxDimensions = 32;

    // Deflate cannot pack tighter than this.
    private const int MaxRatio = 1032;

    private static readonly string[] Classes =
    [
        "unknown",
        "cell",
        "struct",
        "object",
        "char",
        "sparse",
        "double",
        "single",
        "int8",
        "uint8",
        "int16",
        "uint16",
        "int32",
        "uint32",
        "int64",
        "uint64",
    ];

    private readonly bool isBigEndian = file.Read(126, 1)[0] == 'M';

    /// <summary>The variables, as the fields of one struct.</summary>
    public MatStruct Read()
    {
        var (names, values) = (new List<string>(), new List<MatValue>());
        for (var position = 128L; position + 8 <= file.Length; )
        {
            var tag = file.Read(position, 8);
            var (type, size, start) = (Word(tag), (long)(uint)Word(tag.AsSpan(4)), position + 8);
            if (type is not (Matrix or Compressed) || size > file.Length - start)
            {
                if (names.Count == 0 || type == Matrix || type == Compressed)
                    throw file.Damaged(
                        type is Matrix or Compressed
                            ? "a variable claims more than the file holds"
                            : "it holds no variables"
                    );
                warnings.Add("The end of the file is not a variable, and was not read.");
                break;
            }
            position = start + size;
            Memory<byte> Unpack(int most) =>
                type == Matrix ? file.Read(start, CheckSize(Math.Min(size, most))) : Inflate(start, size, most);
            var whole = new Lazy<Memory<byte>>(() =>
                size > NumberArray.MaxBytes ? throw NumberArray.TooLarge(file) : Unpack(int.MaxValue)
            );
            var value = Parse(Unpack(1024), () => whole.Value, out var name);
            if (name.Length == 0)
                continue;
            names.Add(name);
            values.Add(value);
        }
        return new MatStruct([1, 1], [.. names], (_, variable) => values[variable]);
    }

    private long CheckSize(long size) => size <= NumberArray.MaxBytes ? size : throw NumberArray.TooLarge(file);

    private Memory<byte> Inflate(long start, long packedSize, int most)
    {
        using var stream = new ZLibStream(file.OpenStream(start, 1 << 16), CompressionMode.Decompress);
        Span<byte> tag = stackalloc byte[8];
        stream.ReadExactly(tag);
        var size = (uint)Word(tag[4..]);
        if (size > packedSize * MaxRatio)
            throw file.Damaged("a variable claims more than the file holds");
        var bytes = GC.AllocateUninitializedArray<byte>((int)CheckSize(Math.Min(size, most)));
        // Some writers count padding that they do not write. Reading past the end makes the checksum count.
        var length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        if (size <= most)
            stream.ReadByte();
        return bytes.AsMemory(0, length);
    }

    private int Word(ReadOnlySpan<byte> bytes) =>
        isBigEndian ? BinaryPrimitives.ReadInt32BigEndian(bytes) : BinaryPrimitives.ReadInt32LittleEndian(bytes);

    /// <summary>
    /// Takes the next element off the front. Up to four bytes of data may share the eight of the tag.
    /// </summary>
    private Memory<byte> Take(ref Memory<byte> rest, out int type)
    {
        var first = Word(rest.Span);
        var isSmall = first >>> 16 != 0;
        type = first & 0xFFFF;
        var data = isSmall ? rest[4..8][..(first >>> 16)] : rest.Slice(8, Word(rest.Span[4..]));
        rest = rest[Math.Min(rest.Length, isSmall ? 8 : 8 + ((data.Length + 7) & ~7))..];
        return data;
    }

    private MatValue Parse(Memory<byte> head, Func<Memory<byte>> whole, out string name)
    {
        name = "";
        if (head.IsEmpty)
            return MatValue.Empty;
        var rest = head;
        var flags = Word(Take(ref rest, out _).Span);
        if ((flags & 0xFF) >= Classes.Length)
        {
            // Function handles have dimensions; opaque objects, such as tables and strings, do not.
            if ((flags & 0xFF) != 17)
                Take(ref rest, out _);
            name = Decoding.Field(Take(ref rest, out _).Span);
            return new MatValue([1, 1], "object");
        }
        var dimensions = Take(ref rest, out _);
        int[] shape = [.. Enumerable.Range(0, dimensions.Length / 4).Select(d => Word(dimensions.Span[(4 * d)..]))];
        if (shape.Length is < 2 or > MaxDimensions || shape.Min() < 0)
            throw file.Damaged("a variable has impossible dimensions");
        name = Decoding.Field(Take(ref rest, out _).Span);
        var headLength = head.Length - rest.Length;
        Memory<byte> Body() => whole()[headLength..];

        var value = new MatValue(shape, Classes[flags & 0xFF]);
        return value.Class switch
        {
            "cell" => Cells(value, Body),
            "struct" => Struct(value, Body()),
            "char" => new MatText(shape, () => Characters(Body())),
            "unknown" or "object" or "sparse" => value,
            _ when (flags & 0x800) != 0 => new MatValue(shape, "complex " + value.Class),
            _ => new MatNumbers(shape, value.Class, () =>
                value.Count > NumberArray.MaxBytes ? throw NumberArray.TooLarge(file) : Values(value, Body())
            ),
        };
    }

    private NumberArray Values(MatValue value, Memory<byte> body)
    {
        var bytes = Take(ref body, out var code);
        // MATLAB stores whole numbers in the smallest type that holds them, whatever their class.
        var type = code switch
        {
            1 => NumberType.Int8,
            2 => NumberType.UInt8,
            3 => NumberType.Int16,
            4 => NumberType.UInt16,
            5 => NumberType.Int32,
            6 => NumberType.UInt32,
            7 => NumberType.Float32,
            9 => NumberType.Float64,
            12 => NumberType.Int64,
            13 => NumberType.UInt64,
            _ => throw file.Damaged("a variable has numbers of no known type"),
        };
        if (bytes.Length != value.Count * type.Size())
            throw file.Damaged($"a variable claims to be {value}, which is not what the file holds");
        if (isBigEndian)
            Numbers.Swap(bytes.Span, type.Size());
        return new NumberArray(type, bytes, value.Shape);
    }

    private string Characters(Memory<byte> body)
    {
        if (body.IsEmpty)
            return "";
        var bytes = Take(ref body, out var type).Span;
        return type switch
        {
            3 or 4 or 17 => (isBigEndian ? Encoding.BigEndianUnicode : Encoding.Unicode).GetString(bytes),
            18 => new UTF32Encoding(isBigEndian, byteOrderMark: false).GetString(bytes),
            _ => Decoding.Text(bytes),
        };
    }

    private MatCells Cells(MatValue value, Func<Memory<byte>> body)
    {
        var children = new Lazy<Func<int, MatValue>>(() => Children(body(), value.Count));
        if (value.Count > file.Length * MaxRatio / 8 || value.Count > int.MaxValue)
            throw file.Damaged("a variable claims more than the file holds");
        return new MatCells(value.Shape, index => children.Value(index));
    }

    private MatStruct Struct(MatValue value, Memory<byte> body)
    {
        var width = Math.Max(1, Word(Take(ref body, out _).Span));
        var names = Take(ref body, out _);
        string[] fields =
        [
            .. Enumerable
                .Range(0, names.Length / width)
                .Select(f => Decoding.Field(names.Span.Slice(f * width, width))),
        ];
        var children = Children(body, checked(value.Count * fields.Length));
        return new MatStruct(fields.Length == 0 ? [0, 0] : value.Shape, fields, (element, field) =>
            children(element * fields.Length + field)
        );
    }

    // Children are parsed when asked for, so deep nesting costs nothing and cannot overflow the stack.
    private Func<int, MatValue> Children(Memory<byte> body, long count)
    {
        if (count > body.Length / 8)
            throw file.Damaged("a variable claims more than the file holds");
        var (parts, parsed) = (new Memory<byte>[count], new MatValue?[count]);
        for (var i = 0; i < count; i++)
            parts[i] = Take(ref body, out _);
        return index => parsed[index] ??= Parse(parts[index], () => parts[index], out _);
    }
}
