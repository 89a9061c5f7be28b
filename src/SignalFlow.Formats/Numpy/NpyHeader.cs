using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace SignalFlow.Formats;

/// <summary>The header of a NumPy array: a Python literal, which is matched as text and never evaluated.</summary>
/// <param name="Code">NumPy's letter for the kind of element; V for records, and O for whatever is pickled.</param>
/// <param name="Size">The bytes of an element.</param>
/// <param name="Length">The bytes before the first element.</param>
internal sealed partial record NpyHeader(char Code, int Size, int[] Shape, int Length)
{
    private const int MaxLength = 1 << 20;
    private const int MaxDimensions = 64;

    public static ReadOnlySpan<byte> Signature => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public bool IsBigEndian { get; private init; }

    public bool IsFortranOrder { get; private init; }

    public bool IsPickled => Code == 'O';

    public long Count => Shape.Aggregate(1L, (count, size) => checked(count * size));

    public long Bytes => checked(Count * Size);

    /// <summary>Null unless the elements are real numbers.</summary>
    public NumberType? Type =>
        (Code, Size) switch
        {
            ('b' or 'u', 1) => NumberType.UInt8,
            ('u', 2) => NumberType.UInt16,
            ('u', 4) => NumberType.UInt32,
            ('u', 8) => NumberType.UInt64,
            ('i', 1) => NumberType.Int8,
            ('i', 2) => NumberType.Int16,
            ('i', 4) => NumberType.Int32,
            ('i', 8) => NumberType.Int64,
            ('f', 2) => NumberType.Float16,
            ('f', 4) => NumberType.Float32,
            ('f', 8) => NumberType.Float64,
            ('f', 16) => NumberType.Extended,
            _ => null,
        };

    public string TypeName =>
        Code switch
        {
            'b' => "bool",
            'i' => $"int{8 * Size}",
            'u' => $"uint{8 * Size}",
            'f' => $"float{8 * Size}",
            'c' => $"complex{8 * Size}",
            'U' or 'S' => "str",
            'M' or 'm' => "datetime",
            'O' => "pickled object",
            _ => "structured array",
        };

    /// <summary>How many elements lie between neighbours along each dimension.</summary>
    public long[] Steps => ArrayOrder.Steps(Shape, isRowMajor: !IsFortranOrder);

    public static NpyHeader Read(Stream stream, InputFile file)
    {
        Span<byte> start = stackalloc byte[12];
        start.Clear();
        stream.ReadExactly(start[..8]);
        if (!start.StartsWith(Signature))
            throw file.Damaged("an array in it does not start as NumPy's do");
        if (start[6] is < 1 or > 3)
            throw file.Error($"has version {start[6]} of NumPy's format, and 1 to 3 are read. Save it with np.save.");
        var fixedLength = start[6] == 1 ? 10 : 12;
        stream.ReadExactly(start[8..fixedLength]);
        var length = BinaryPrimitives.ReadUInt32LittleEndian(start[8..]);
        if (length > MaxLength)
            throw file.Damaged("the header of an array is longer than 1 MB");
        var bytes = new byte[length];
        stream.ReadExactly(bytes);
        return Parse(Encoding.Latin1.GetString(bytes), fixedLength + bytes.Length)
            ?? throw file.Damaged("the header of an array does not give a usable type, order and shape");
    }

    private static NpyHeader? Parse(string text, int length)
    {
        var order = OrderEntry().Match(text);
        if (!order.Success || ParseShape(text) is not { } shape)
            return null;
        if (RecordsEntry().IsMatch(text))
            return new NpyHeader(text.Contains("'|O", StringComparison.Ordinal) ? 'O' : 'V', 0, shape, length);
        var type = TypeEntry().Match(text);
        if (!type.Success)
            return null;
        var code = type.Groups["code"].Value[0];
        var size = int.Parse("0" + type.Groups["size"].Value, CultureInfo.InvariantCulture);
        return new NpyHeader(code, code == 'U' ? 4 * size : size, shape, length)
        {
            IsBigEndian = type.Groups["order"].Value == ">",
            IsFortranOrder = order.Groups[1].Value == "True",
        };
    }

    // A single value counts as a list of one.
    private static int[]? ParseShape(string text)
    {
        var entry = ShapeEntry().Match(text);
        var sizes = entry.Groups[1].Value.Split([',', ' ', 'L'], StringSplitOptions.RemoveEmptyEntries);
        if (!entry.Success || sizes.Length > MaxDimensions)
            return null;
        return [.. sizes.Select(size => int.Parse(size, CultureInfo.InvariantCulture)).DefaultIfEmpty(1)];
    }

    [GeneratedRegex("""['"]descr['"] *: *['"](?<order>[<>|=]?)(?<code>[A-Za-z])(?<size>[0-9]{0,8})['"\[]""")]
    private static partial Regex TypeEntry();

    [GeneratedRegex("""['"]descr['"] *: *\[""")]
    private static partial Regex RecordsEntry();

    [GeneratedRegex("""['"]fortran_order['"] *: *(True|False)""")]
    private static partial Regex OrderEntry();

    // Python 2 wrote an L after each size.
    [GeneratedRegex("""['"]shape['"] *: *\(([0-9L, ]*)\)""")]
    private static partial Regex ShapeEntry();
}
