using System.Text;

namespace SignalFlow.Formats;

/// <summary>
/// A cell that holds the markers of one sample: with bars between them in our own files, and colons in OpenViBE's.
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

    /// <summary>Splits "33025:32779", but neither "row:1" nor "10:05".</summary>
    public static string[] SplitCodes(string cell)
    {
        var parts = cell.Split(':');
        return parts.All(part => part is [not '0', ..] && part.All(char.IsAsciiDigit)) ? parts : [cell];
    }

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
