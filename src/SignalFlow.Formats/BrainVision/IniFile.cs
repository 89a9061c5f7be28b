namespace SignalFlow.Formats;

/// <summary>The sections and keys of a BrainVision header or marker file, in any letter case.</summary>
internal sealed class IniFile
{
    private const int MaxBytes = 1 << 26;

    private readonly Dictionary<string, string> values = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<(string Section, string Value)> entries = [];

    public IniFile(string path)
    {
        var section = "";
        foreach (
            var line in TextFiles
                .ReadAll(path, MaxBytes)
                .Replace('\u00A0', ' ')
                .Split('\n', StringSplitOptions.TrimEntries)
        )
        {
            if (line is ['[', .. var name, ']'])
            {
                section = name.Trim();
            }
            else if (
                line is not [';' or '#', ..]
                && line.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value]
            )
            {
                value = value is ['"', .. var quoted, '"'] ? quoted : value;
                values.TryAdd($"{section}/{key}", value);
                entries.Add((section, value));
            }
        }
    }

    /// <summary>Empty if the key is missing.</summary>
    public string this[string section, string key] => values.GetValueOrDefault($"{section}/{key}", "");

    /// <summary>
    /// The parts of a value, with empty ones added up to <paramref name="count"/>. A comma inside a part is written as
    /// \1.
    /// </summary>
    public static string[] Parts(string value, int count) =>
        [
            .. value
                .Split(',')
                .Select(part => part.Replace(@"\1", ",", StringComparison.Ordinal).Trim())
                .Concat(Enumerable.Repeat("", count))
                .Take(count),
        ];

    public IEnumerable<string> Values(string section) =>
        entries
            .Where(entry => entry.Section.Equals(section, StringComparison.OrdinalIgnoreCase))
            .Select(entry => entry.Value);
}
