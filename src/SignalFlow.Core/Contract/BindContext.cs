namespace SignalFlow;

/// <summary>What a node is told about its inputs before any data flows.</summary>
public class BindContext : CheckContext
{
    internal BindContext(GraphNode node, IReadOnlyList<StreamInfo> inputs)
        : base(node) => Inputs = inputs;

    /// <summary>One description per input, each of a kind that the node declared.</summary>
    public IReadOnlyList<StreamInfo> Inputs { get; }

    /// <summary>The ids of the nodes that give those inputs.</summary>
    public IReadOnlyList<string> InputIds => Node.Inputs;

    /// <summary>The rate and channels of the first input, which is a signal or epochs.</summary>
    public SignalInfo Signal => Inputs[0] is EpochsInfo epochs ? epochs.Signal : Input<SignalInfo>();

    /// <summary>What this node learned, if it has been trained.</summary>
    internal object? Model { get; init; }

    /// <summary>What the source must give, where training has settled that.</summary>
    internal ExpectedSignal? Expected { get; init; }

    /// <summary>Everything in the input, with the channels that the source leaves out.</summary>
    internal SignalInfo? Recording { get; init; }

    /// <summary>The first input.</summary>
    public TInfo Input<TInfo>()
        where TInfo : StreamInfo => (TInfo)Inputs[0];

    /// <summary>
    /// Finds channels of <see cref="Signal"/> whatever their case or decoration, and reports those that are missing.
    /// </summary>
    public int[] Channels(string setting, IEnumerable<string> names)
    {
        var found = new List<int>();
        foreach (var name in names)
        {
            var matches = ChannelNames.Find(Signal.Channels, name);
            if (matches.Length == 1)
                found.Add(matches[0]);
            else if (matches.Length > 1)
                Error(
                    setting,
                    $"\"{name}\" could be "
                        + $"{string.Join(" or ", matches.Select(c => Signal.Channels[c].Name))}. "
                        + "Write the name in full."
                );
            else
                Error(setting, $"There is no channel \"{name}\". {CureForMissing(name)}");
        }
        return [.. found];
    }

    /// <summary>Reports a frequency that <see cref="Signal"/> cannot hold.</summary>
    public void BelowNyquist(string setting, double? frequency)
    {
        if (frequency >= Signal.Rate / 2)
        {
            Error(
                setting,
                $"{Phrase.Number(frequency.Value)} Hz is not below the Nyquist frequency, "
                    + $"{Phrase.Number(Signal.Rate / 2)} Hz "
                    + $"(half the rate of {Phrase.Number(Signal.Rate)} Hz). Choose a lower frequency."
            );
        }
    }

    private string CureForMissing(string name)
    {
        if (
            Recording is not null
            && ChannelNames.Find(Recording.Channels, name) is [var c]
            && Recording.Channels[c].Kind != ChannelKind.Eeg
        )
            return $"The input has it, but not as EEG: add \"keep\": [\"{name}\"] to the source node.";
        var names = Signal.Channels.Select(channel => channel.Name).ToList();
        return $"Choose from {Phrase.List(names, 64)}.";
    }
}

/// <param name="Owner">Who expects it, to start a sentence: "The model".</param>
internal sealed record ExpectedSignal(string Owner, SignalInfo Signal);
