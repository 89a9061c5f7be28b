using System.Buffers;

namespace SignalFlow.Formats;

/// <summary>Text as a CSV cell that a spreadsheet shows and never runs.</summary>
internal static class CsvCell
{
    private static readonly SearchValues<char> Special = SearchValues.Create(",;\t\"\r\n");

    /// <summary>Puts an apostrophe before what could start a formula, and quotes the cell where it must be.</summary>
    public static string Escape(string text) => Quote(NeedsApostrophe(text) ? "'" + text : text);

    public static bool NeedsApostrophe(string text) =>
        text is ['\'' or '\t' or '\r' or '\n', ..]
        || (
            text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..]
            && !Numbers.TryParse(text, out _)
        );

    // Every usual separator is quoted, since a spreadsheet splits at the one of its own locale.
    public static string Quote(string text) =>
        text.AsSpan().ContainsAny(Special) || text.AsSpan().Trim().Length < text.Length
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
}
