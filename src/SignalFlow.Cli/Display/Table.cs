using System.Globalization;

namespace SignalFlow.Cli;

/// <summary>Text in aligned columns.</summary>
internal static class Table
{
    /// <param name="textColumns">
    /// How many columns, from the left, hold words; the rest hold numbers and align right.
    /// </param>
    public static void Write(TextWriter text, IEnumerable<string[]> rows, int textColumns = int.MaxValue)
    {
        var cells = rows.Select(row => row.Select(Terminal.Plain).ToArray()).ToList();
        var widths = Enumerable
            .Range(0, cells.Select(row => row.Length).DefaultIfEmpty().Max())
            .Select(column => cells.Max(row => row.ElementAtOrDefault(column)?.Length ?? 0))
            .ToList();
        foreach (var row in cells)
            text.WriteLine(
                string.Join(
                        "  ",
                        row.Select((cell, c) => c < textColumns ? cell.PadRight(widths[c]) : cell.PadLeft(widths[c]))
                    )
                    .TrimEnd()
            );
    }

    public static string Bar(string what, long done, long? total)
    {
        if (total is not > 0)
            return $"{what}: {Phrase.Count(done, "sample")}";
        var share = Math.Min(1, (double)done / total.Value);
        return string.Create(
            CultureInfo.InvariantCulture,
            $"[{new string('#', (int)(share * 20)), -20}] {100 * share, 3:0} %  {what}"
        );
    }
}
