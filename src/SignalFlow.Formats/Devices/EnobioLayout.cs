namespace SignalFlow.Formats;

/// <summary>
/// Neuroelectrics' <c>.easy</c> table: electrodes in nanovolts, any sensors, a marker and Unix milliseconds. The
/// <c>.info</c> file beside it names the electrodes.
/// </summary>
internal static class EnobioLayout
{
    private const double UsualRate = 500;

    private static readonly int[] Caps = [32, 20, 8];

    /// <summary>Gives the rate, or null for any other table.</summary>
    public static double? Apply(Recording recording, ChannelInfo[] columns)
    {
        var path = recording.File.Path;
        if (!path.EndsWith(".easy", StringComparison.OrdinalIgnoreCase) || columns.Length < 3)
            return null;
        var info = ReadInfo(recording);
        double? Number(string key) =>
            Numbers.TryParse(info.GetValueOrDefault(key, "").Split(' ')[0], out var value) && value > 0 ? value : null;

        var sampled = columns.Length - 2;
        // Three axes of acceleration and one external input may follow the electrodes.
        var electrodes = Number("Total number of channels")
            ?? Number("Number of EEG channels")
            ?? Caps.FirstOrDefault(cap => sampled - cap is 0 or 1 or 3 or 4, sampled);
        for (var c = 0; c < sampled; c++)
            columns[c] =
                c < electrodes
                    ? ChannelTypes.Describe(c, info.GetValueOrDefault($"Channel {c + 1}", ""), "nV")
                    : ChannelTypes.Describe(c, $"Aux{c - electrodes + 1}");
        columns[^2] = ChannelTypes.Describe(0, "Marker");
        columns[^1] = ChannelTypes.Describe(0, "Timestamp", "ms");
        return Number("EEG sampling rate") ?? UsualRate;
    }

    private static Dictionary<string, string> ReadInfo(Recording recording)
    {
        var info = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        var name = Path.GetFileNameWithoutExtension(recording.File.Path) + ".info";
        if (InputFile.Beside(recording.File.Path, name) is not { } path)
            return info;
        recording.SideFiles.Add(path);
        foreach (var line in TextFiles.ReadAll(path, 1 << 20).Split('\n'))
        {
            if (line.Split(':', 2, StringSplitOptions.TrimEntries) is [var key, var value])
                info.TryAdd(key, value);
        }
        return info;
    }
}
