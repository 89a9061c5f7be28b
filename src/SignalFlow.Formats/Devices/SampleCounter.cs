namespace SignalFlow.Formats;

/// <summary>Finds the channel in which a device numbers its samples.</summary>
internal static class SampleCounter
{
    /// <summary>What our layouts call the counter of a device that does not name its channels.</summary>
    public const string Name = "Counter";

    // "Index" and "Sample" are missing on purpose: they number the rows of a table, lost samples or not.
    private static readonly string[] Names =
    [
        "COUNTER",
        "EEGCOUNTER",
        "SAMPLECOUNTER",
        "SAMPLECOUNT",
        "SAMPLEINDEX",
        "PACKETCOUNTER",
        "PACKAGENUM",
        "CNT",
        "NSEQ",
        "ADCSEQUENCE",
    ];

    /// <summary>
    /// The index of the sample counter, judged by name. Counters wrap at a value of the maker's choosing, and some
    /// count packets or step by two, so check the values before trusting one.
    /// </summary>
    public static int? Find(IReadOnlyList<ChannelInfo> channels)
    {
        for (var c = 0; c < channels.Count; c++)
        {
            if (channels[c].Kind != ChannelKind.Trigger && IsName(channels[c].Name))
                return c;
        }
        return null;
    }

    public static bool IsName(string name) =>
        Names.Contains(string.Concat(name.Where(char.IsLetterOrDigit)), StringComparer.OrdinalIgnoreCase);
}
