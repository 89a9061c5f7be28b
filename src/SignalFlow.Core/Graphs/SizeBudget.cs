namespace SignalFlow;

/// <summary>
/// Every limit on the size of what a graph makes. A few lines of JSON could otherwise fill any memory.
/// </summary>
internal sealed class SizeBudget
{
    /// <summary>In one item or buffer: 512 MB.</summary>
    public const int MaxValues = 1 << 26;

    /// <summary>In one setting. Each is a frequency, a band or a weight, for which a node makes much more.</summary>
    public const int MaxListedNumbers = 4096;

    private const int MaxChannels = 1 << 16;
    private const int MaxFeatures = 1 << 20;

    /// <summary>In all nodes together: 2 GB.</summary>
    private const double MaxTotal = 1 << 28;

    /// <summary>
    /// A channel's or feature's description, with its copies, takes the room of about this many numbers.
    /// </summary>
    private const int ValuesPerName = 128;

    private double total;

    /// <summary>True once a limit was passed that later nodes would pass too.</summary>
    public bool IsSpent { get; private set; }

    /// <summary>
    /// The channels of a signal. It stops at the limit, so a list that is far too long is never made.
    /// </summary>
    public static ChannelInfo[] Channels(IEnumerable<ChannelInfo> channels) =>
        AtMost(channels, MaxChannels, "channels");

    public static FeatureInfo[] Features(IEnumerable<FeatureInfo> features) =>
        AtMost(features, MaxFeatures, "features");

    /// <summary>Calls a node's code, and notes if that makes too many channels or features.</summary>
    public T Watch<T>(Func<T> describe)
    {
        try
        {
            return describe();
        }
        catch (TooManyException)
        {
            IsSpent = true;
            throw;
        }
    }

    /// <summary>Counts the output of a node, and says what is wrong if it does not fit.</summary>
    public string? Take(StreamInfo output)
    {
        if (output is not EpochsInfo epochs)
            return Take(output.Size, names: output.Size);
        return Take((double)epochs.Length * epochs.Channels.Count, names: epochs.Channels.Count);
    }

    /// <summary>Counts numbers that a node holds, and says what is wrong if they do not fit.</summary>
    public string? Take(double values, int names = 0)
    {
        if (values > MaxValues)
            return $"It would hold more than {MaxValues} values at once.";
        var more = values + (double)names * ValuesPerName;
        IsSpent |= total + more > MaxTotal;
        if (total + more > MaxTotal)
            return "With it, the nodes of the graph would hold more than 2 GB.";
        total += more;
        return null;
    }

    private static T[] AtMost<T>(IEnumerable<T> items, int limit, string noun)
    {
        var isCounted = items.TryGetNonEnumeratedCount(out var count);
        if (isCounted && count <= limit)
            return [.. items];
        T[] all = isCounted ? [] : [.. items.Take(limit + 1)];
        return isCounted || all.Length > limit
            ? throw new TooManyException(
                $"There would be more than {limit} {noun}, which is the limit. Keep fewer, earlier in the graph."
            )
            : all;
    }

    private sealed class TooManyException(string message) : SignalFlowException(message);
}
