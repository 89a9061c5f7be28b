namespace SignalFlow.Formats;

/// <summary>
/// Divides a table's rows into stretches, during its first pass, so that each can be read on its own.
/// </summary>
internal sealed class RowIndex(int channels)
{
    /// <summary>Two stretches fit into the queue between a reader and its graph.</summary>
    private const int ValuesPerStretch = 1 << 15;

    /// <summary>A stretch is longer where its end could not be traced, but at most by this factor.</summary>
    private const int MostGrowth = 8;

    private readonly int usualRows = Math.Max(1, ValuesPerStretch / channels);
    private readonly List<Stretch> stretches = [];
    private LineEnd? after;
    private long rows;

    /// <summary>Counts the current row, which is a sample.</summary>
    public void Add(TextRows row)
    {
        if (++rows % usualRows != 0 || row.End is not { } end)
            return;
        stretches.Add(new(after, rows));
        after = end;
        rows = 0;
    }

    /// <summary>Null for a table that is too short to divide, or cannot be.</summary>
    public List<Stretch>? Finish()
    {
        if (rows > 0)
            stretches.Add(new(after, rows));
        return stretches.Count > 1 && stretches.TrueForAll(each => each.Rows <= MostGrowth * usualRows)
            ? stretches
            : null;
    }

    /// <param name="After">Null for the first.</param>
    internal sealed record Stretch(LineEnd? After, long Rows);
}
