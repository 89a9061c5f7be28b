using SignalFlow.Dsp;

namespace SignalFlow;

/// <summary>
/// Matches channel names as amplifiers write them: <c>EEG Oz-REF</c>, <c>OZ</c> and <c>Oz..</c> are all Oz.
/// </summary>
public static class ChannelNames
{
    private static readonly char[] Separators = [' ', '-', '_', '.', ':'];
    private static readonly string[] References =
    [
        "REF",
        "LE",
        "AVG",
        "AV",
        "AR",
        "CAR",
        "A1",
        "A2",
        "M1",
        "M2",
        "A1A2",
        "M1M2",
    ];

    /// <summary>The name in capitals, without a type prefix, a reference suffix or padding.</summary>
    public static string Bare(string name)
    {
        var parts = name.ToUpperInvariant().Split(Separators, StringSplitOptions.RemoveEmptyEntries).AsSpan();
        if (parts is ["EEG" or "RAW", _, ..])
            parts = parts[1..];
        if (parts.Length > 1 && References.Contains(parts[^1]))
            parts = parts[..^1];
        return string.Join(' ', parts);
    }

    /// <summary>
    /// The channels that a name may mean. An exact match beats one in another case, which beats a decorated one.
    /// </summary>
    public static int[] Find(IReadOnlyList<ChannelInfo> channels, string name)
    {
        var bare = Bare(name);
        Func<ChannelInfo, bool>[] rules =
        [
            channel => channel.Name == name,
            channel => channel.Name.Equals(name, StringComparison.OrdinalIgnoreCase),
            channel => Bare(channel.Name) == bare,
            channel => channel.FormerName is { } former && Bare(former) == bare,
        ];
        return rules
            .Select(matches => Enumerable.Range(0, channels.Count).Where(c => matches(channels[c])).ToArray())
            .FirstOrDefault(found => found.Length > 0)
            ?? [];
    }

    /// <summary>The other name of the four electrodes that the 10-10 system renamed; else null.</summary>
    internal static string? Synonym(string name) => RenamedElectrodes.OtherName(Bare(name));
}
