namespace SignalFlow.Formats;

/// <summary>A small table with tabs between its cells and a header, as BIDS has them.</summary>
internal sealed class BidsTable
{
    private const int MaxBytes = 1 << 26;

    public BidsTable(Recording recording, string path)
    {
        Path = path;
        var lines = TextFiles.ReadAll(path, MaxBytes).Split('\n');
        recording.SideFiles.Add(path);
        var rows = lines
            .Select((line, index) => new Row(index + 1, [.. line.Split('\t').Select(Plain)]))
            .Where(row => row.Cells.Any(cell => cell != "") && !row[0].StartsWith('#'))
            .ToList();
        Columns = rows.FirstOrDefault()?.Cells ?? [];
        Rows = [.. rows.Skip(1)];
    }

    public string Path { get; }

    public string Name => System.IO.Path.GetFileName(Path);

    public string[] Columns { get; }

    public List<Row> Rows { get; }

    /// <summary>-1 if there is none.</summary>
    public int Column(string name) =>
        Array.FindIndex(Columns, column => column.Equals(name, StringComparison.OrdinalIgnoreCase));

    public int RequiredColumn(string name) =>
        Column(name) >= 0 || Columns.Length == 0
            ? Column(name)
            : throw new SignalFlowException(
                $"{Path} has no column \"{name}\". Name the columns in its first line, with tabs between them."
            );

    private static string Plain(string cell)
    {
        cell = cell.Trim();
        if (cell is ['"', .. var quoted, '"'])
            cell = quoted.Replace("\"\"", "\"", StringComparison.Ordinal);
        return cell.ToUpperInvariant() is "N/A" or "NAN" ? "" : cell;
    }

    public sealed record Row(int Line, string[] Cells)
    {
        /// <summary>Empty where the value or the column is missing.</summary>
        public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";

        /// <summary>NaN where there is none.</summary>
        public double Number(int column) => Numbers.TryParse(this[column], out var value) ? value : double.NaN;
    }
}
