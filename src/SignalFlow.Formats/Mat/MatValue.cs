namespace SignalFlow.Formats;

/// <summary>A MATLAB value. Its contents are only read when they are asked for.</summary>
internal record MatValue(int[] Shape, string Class)
{
    public static MatValue Empty { get; } = new([0, 0], "double");

    public long Count { get; } = Shape.Aggregate(1L, (count, size) => checked(count * size));

    /// <summary>The dimensions that are not 1.</summary>
    public int[] Extents => Array.FindAll(Shape, size => size != 1);

    /// <summary>The first number; NaN if there is none.</summary>
    public double Number => this is MatNumbers { Count: > 0 } numbers ? numbers.Values[0] : double.NaN;

    /// <summary>The first text, or the first number as text.</summary>
    public string Text => Texts() is [var first, ..] ? first : "";

    /// <summary>A field of a struct or of one of its elements; empty if there is none.</summary>
    public MatValue this[string field, int element = 0] =>
        this is MatStruct fields && element < Count && fields.Find(field) is >= 0 and var index
            ? fields.Get(element, index)
            : Empty;

    /// <summary>Each number, row of characters or cell as text.</summary>
    public string[] Texts() =>
        this switch
        {
            MatNumbers numbers =>
            [
                .. Enumerable.Range(0, numbers.Values.Count).Select(i => Numbers.Label(numbers.Values[i])),
            ],
            MatText text => text.Rows(),
            MatCells cells => [.. cells.All.Select(cell => cell is MatCells ? "" : cell.Text)],
            _ => [],
        };

    public sealed override string ToString() => $"{string.Join(" x ", Shape)} {Class}";
}

internal sealed record MatNumbers(int[] Shape, string Class, Func<NumberArray> Load) : MatValue(Shape, Class)
{
    public NumberArray Values => field ??= Load();

    /// <summary>The numbers as they are stored, where that spares loading or reordering them.</summary>
    public Func<StridedArray>? Samples { get; init; }
}

internal sealed record MatText(int[] Shape, Func<string> Load) : MatValue(Shape, "char")
{
    public string[] Rows()
    {
        // Characters are stored by columns, like numbers.
        var characters = Load();
        var rows = Math.Min(Shape[0], characters.Length);
        return
        [
            .. Enumerable
                .Range(0, rows)
                .Select(row =>
                    string.Create(characters.Length / rows, row, (text, first) =>
                        {
                            for (var i = 0; i < text.Length; i++)
                                text[i] = characters[first + i * rows];
                        })
                        .Trim(' ', '\0')
                ),
        ];
    }
}

internal sealed record MatCells(int[] Shape, Func<int, MatValue> Get) : MatValue(Shape, "cell")
{
    public IEnumerable<MatValue> All => Enumerable.Range(0, (int)Count).Select(Get);
}

/// <param name="Get">Takes the number of an element and of a field.</param>
internal sealed record MatStruct(int[] Shape, string[] Fields, Func<int, int, MatValue> Get) : MatValue(Shape, "struct")
{
    public int Find(string name) =>
        Array.IndexOf(Fields, name) is >= 0 and var exact
            ? exact
            : Array.FindIndex(Fields, other => other.Equals(name, StringComparison.OrdinalIgnoreCase));
}
