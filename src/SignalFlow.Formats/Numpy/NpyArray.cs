using System.Text;

namespace SignalFlow.Formats;

/// <summary>One array of a NumPy file. Its elements are only read when they are asked for.</summary>
/// <param name="start">Where the elements lie in the file; null if they are compressed.</param>
/// <param name="load">Gives all elements as they are stored.</param>
internal sealed class NpyArray(InputFile file, NpyHeader header, long? start, Func<byte[]> load)
{
    private const int MaxTexts = 1 << 22;
    private const int ProbeBytes = 1 << 16;

    public NpyHeader Header => header;

    private byte[] Stored => field ??= header.Bytes <= NumberArray.MaxBytes ? load() : throw TooLarge();

    /// <summary>An array that lies uncompressed in the file, between two positions.</summary>
    public static NpyArray InFile(InputFile file, NpyHeader header, long start, long end) =>
        header.IsPickled || header.Bytes <= end - start
            ? new NpyArray(file, header, start, () => file.Read(start, header.Bytes))
            : throw file.Damaged($"an array of {string.Join(" x ", header.Shape)} claims more than the file holds");

    /// <summary>The array as a variable, for the settings that MAT files take.</summary>
    public MatValue ToValue()
    {
        if (header.Type is { } type)
            return new MatNumbers(header.Shape, header.TypeName, () => ByColumns(type)) { Samples = Samples };
        if (header is not { Code: 'U' or 'S', Size: > 0, Count: <= MaxTexts })
            return new MatValue(header.Shape, header.TypeName);
        if (header.Count == 1)
            return Text(0);
        var steps = header.Steps;
        return new MatCells(header.Shape, cell => Text(ArrayOrder.Offset(cell, header.Shape, steps)))
        {
            Class = header.TypeName,
        };
    }

    public StridedArray Samples()
    {
        var type = header.Type!.Value;
        if (type == NumberType.Extended)
            CheckExtended();
        var place = start is null ? null : new ArrayInFile(file, start.Value, header.IsBigEndian);
        return new StridedArray(type, header.Shape, header.Steps, () => LittleEndian()) { InFile = place };
    }

    // A long double is x86's 80 bits or ARM's 128, and the file does not say which.
    private void CheckExtended()
    {
        var length = (int)Math.Min(header.Bytes, ProbeBytes);
        var probe = start is null ? Stored[..length] : file.Read(start.Value, length);
        if (header.IsBigEndian)
            Numbers.Swap(probe, header.Size);
        if (!Numbers.AreExtended(probe))
            throw file.Error("holds long doubles that are not those of x86. Save the array with astype(\"float64\").");
    }

    private byte[] LittleEndian()
    {
        if (!header.IsBigEndian)
            return Stored;
        var bytes = Stored.ToArray();
        Numbers.Swap(bytes, header.Size);
        return bytes;
    }

    private NumberArray ByColumns(NumberType type)
    {
        if (type == NumberType.Extended)
            CheckExtended();
        var stored = LittleEndian();
        if (header.IsFortranOrder || header.Shape.Count(size => size > 1) < 2)
            return new NumberArray(type, stored, header.Shape);
        var steps = header.Steps;
        var size = header.Size;
        var bytes = new byte[stored.Length];
        for (var i = 0; i < bytes.Length / size; i++)
            stored.AsSpan((int)ArrayOrder.Offset(i, header.Shape, steps) * size, size).CopyTo(bytes.AsSpan(i * size));
        return new NumberArray(type, bytes, header.Shape);
    }

    private MatText Text(long element)
    {
        var width = header.Code == 'U' ? header.Size / 4 : header.Size;
        return new MatText([1, width], () =>
        {
            var bytes = Stored.AsSpan((int)(element * header.Size), header.Size);
            var wide = new UTF32Encoding(header.IsBigEndian, byteOrderMark: false);
            return header.Code == 'U' ? wide.GetString(bytes) : Decoding.Text(bytes);
        }) { Class = header.TypeName };
    }

    private SignalFlowException TooLarge() =>
        file.Error(
            "holds an array of more than 2 GB, which is the limit for one that cannot be streamed. "
                + "Save it uncompressed and in C order, with time as its last axis."
        );
}
