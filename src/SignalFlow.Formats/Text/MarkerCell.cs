using System.Text;

namespace SignalFlow.Formats;

/// <summary>
/// The marker column of our own CSV files, where the markers of one sample share a cell, with bars between them.
/// </summary>
internal static class MarkerCell
{
    public static string Join(IEnumerable<string> texts) =>
        string.Join(
            '|',
            texts.Select(text =>
                text.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("|", @"\|", StringComparison.Ordinal)
            )
        );

    public static IEnumerable<string> Split(string cell)
    {
        var text = new StringBuilder();
        for (var i = 0; i < cell.Length; i++)
        {
            if (cell[i] == '|')
            {
                yield return text.ToString();
                text.Clear();
            }
            else
            {
                text.Append(cell.AsSpan(i) is ['\\', '\\' or '|', ..] ? cell[++i] : cell[i]);
            }
        }
        yield return text.ToString();
    }
}
