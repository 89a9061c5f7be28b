namespace SignalFlow.Formats;

/// <summary>
/// Reads electrode positions: EEGLAB's polar <c>number angle radius name</c>, or a table of <c>name x y z</c>.
/// </summary>
internal static class PositionFile
{
    /// <summary>The positions by name, in any letter case, and in the file's order.</summary>
    public static IReadOnlyDictionary<string, Position> Read(string path)
    {
        var positions = new OrderedDictionary<string, Position>(StringComparer.OrdinalIgnoreCase);
        var lines = TextFiles.ReadAll(path, 1 << 22).Split('\n');
        var (order, width) = (default(int[]), 0);
        for (var l = 0; l < lines.Length; l++)
        {
            var line = lines[l].Trim();
            var cells = Cells(line);
            if (cells.Length == 0 || line[0] is '#' or '%' or '/')
                continue;
            if (positions.Count == 0 && ColumnsNamed(cells) is { } named)
                (order, width) = (named, cells.Length);
            if (order is not null && cells.Length == width)
                cells = Array.ConvertAll(order, column => cells[column]);
            var n = Array.ConvertAll(cells, cell =>
                TextCells.TryNumber(cell, out var value) && double.IsFinite(value) ? value : double.NaN
            );
            var (name, position) = n switch
            {
                [>= 0, not double.NaN, >= 0, double.NaN, ..] => (
                    string.Join(' ', cells[3..]).TrimEnd('.'),
                    Positions.Polar(n[1], n[2])
                ),
                // EEGLAB's .xyz has X towards the nose and Y towards the left ear.
                [>= 0, not double.NaN, not double.NaN, not double.NaN, double.NaN] => (
                    cells[4],
                    Positions.Cartesian(-n[2], n[1], n[3])
                ),
                [_, not double.NaN, not double.NaN, not double.NaN, ..] => (
                    cells[0],
                    Positions.Cartesian(n[1], n[2], n[3])
                ),
                [double.NaN, double.NaN, not double.NaN, not double.NaN, not double.NaN] => (
                    $"{cells[0]} {cells[1]}",
                    Positions.Cartesian(n[2], n[3], n[4])
                ),
                // Titles, column names, and BIDS rows of n/a.
                _ when n.Count(double.IsFinite) < (positions.Count == 0 ? 2 : 1)
                        || (positions.Count == 0 && order is null && n.Length > 5) => ("", null),
                _ => throw new SignalFlowException(
                    $"{path}, line {l + 1}, is not a position. Write \"name x y z\" or \"number angle radius name\"."
                ),
            };
            if (position is { } found && !positions.TryAdd(name, found) && positions[name] != found)
                throw new SignalFlowException(
                    $"{path}, line {l + 1}, gives \"{name}\" a second position. Remove one of them."
                );
        }
        return positions.Count > 0
            ? positions
            : throw new SignalFlowException(
                $"{path} holds no positions. Write a line per electrode: "
                    + "\"name x y z\" or \"number angle radius name\"."
            );
    }

    // Where a header puts the name, x, y and z.
    private static int[]? ColumnsNamed(string[] cells)
    {
        var names = Array.ConvertAll(cells, cell => cell.ToLowerInvariant());
        int[] order =
        [
            Array.FindIndex(names, name => name is "name" or "label" or "labels" or "channel" or "electrode"),
            names.IndexOf("x"),
            names.IndexOf("y"),
            names.IndexOf("z"),
        ];
        return order.Contains(-1) ? null : order;
    }

    private static string[] Cells(string line)
    {
        const StringSplitOptions Tidy = StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries;
        line = line.Replace("\"", "", StringComparison.Ordinal);
        // A comma is a decimal comma when the line has enough cells without it.
        var cells = line.Split([' ', '\t', ';', '|', '\u00A0'], Tidy);
        return cells.Length >= 4 && !cells[0].Contains(',') ? cells : line.Split([',', '\t', ';'], Tidy);
    }
}
