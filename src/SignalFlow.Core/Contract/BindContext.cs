namespace SignalFlow;

/// <summary>What a node is told about its inputs before any data flows.</summary>
public class BindContext : CheckContext
{
    internal BindContext(GraphNode node, IReadOnlyList<StreamInfo> inputs)
        : base(node) => Inputs = inputs;

    /// <summary>One description per input, each of a kind that the node declared.</summary>
    public IReadOnlyList<StreamInfo> Inputs { get; }

    /// <summary>The ids of the nodes that give those inputs.</summary>
    public new IReadOnlyList<string> InputIds => base.InputIds;

    /// <summary>The rate and channels of the first input, which is a signal or epochs.</summary>
    public SignalInfo Signal => Inputs[0] is EpochsInfo epochs ? epochs.Signal : Input<SignalInfo>();

    /// <summary>The catalogue that the graph was read with.</summary>
    public NodeCatalog Catalog { get; internal init; } = new();

    /// <summary>For a source, what it must give, where training or an earlier recording has settled that.</summary>
    public ExpectedSignal? Expected { get; internal init; }

    /// <summary>True in a graph with several sources. See <see cref="Processor{TIn, TOut}.ClockStart"/>.</summary>
    public bool SharesClock { get; internal init; }

    /// <summary>True for a cutter that must not round its step. See <see cref="ICutter.StepAt"/>.</summary>
    public bool KeepsExactStep { get; internal init; }

    /// <summary>Stands in a model's graph for the path of a file that the model holds.</summary>
    internal const string HeldPath = "model:";

    internal IReadOnlyDictionary<string, string>? HeldFiles { get; init; }

    /// <summary>What <see cref="ReadText"/> gave, by <c>ID.SETTING</c>.</summary>
    internal Dictionary<string, string> ReadFiles { get; init; } = [];

    internal SizeBudget Budget { get; init; } = new();

    /// <summary>What this node learned, if it has been trained.</summary>
    internal object? Model { get; init; }

    /// <summary>Everything in the input, with the channels that the source leaves out.</summary>
    internal SignalInfo? Recording { get; init; }

    /// <summary>The first input.</summary>
    public TInfo Input<TInfo>()
        where TInfo : StreamInfo => (TInfo)Inputs[0];

    /// <summary>
    /// Finds channels of <see cref="Signal"/> whatever their case or decoration, and reports those that are missing.
    /// </summary>
    public int[] Channels(string setting, IEnumerable<string> names) => ChannelsAmong(Signal.Channels, setting, names);

    /// <summary>As <see cref="Channels"/>, among other channels than the input's.</summary>
    public int[] ChannelsAmong(IReadOnlyList<ChannelInfo> channels, string setting, IEnumerable<string> names)
    {
        var found = new List<int>();
        foreach (var name in names)
        {
            var matches = ChannelNames.Find(channels, name);
            if (matches.Length == 0 && ChannelNames.Synonym(name) is { } synonym)
                matches = ChannelNames.Find(channels, synonym);
            var candidates = string.Join(" or ", matches.Select(c => channels[c].Name));
            if (matches.Length == 1)
                found.Add(matches[0]);
            else if (matches.Length > 1)
                Error(setting, $"\"{name}\" could be {candidates}. Write the name in full.");
            else
                Error(setting, $"There is no channel \"{name}\". {CureForMissing(channels, name)}");
        }
        return [.. found];
    }

    /// <summary>
    /// Reads a text file that a setting names, in whatever encoding it was saved. A model holds the text, and so needs
    /// no file.
    /// </summary>
    /// <exception cref="GraphException">It cannot be read, or is larger than <paramref name="maxBytes"/>.</exception>
    public string ReadText(string setting, string path, int maxBytes)
    {
        var key = $"{Node.Id}.{SettingInfo.NameOf(setting)}";
        try
        {
            var held = path == HeldPath ? HeldFiles?.GetValueOrDefault(key) : null;
            return ReadFiles[key] = held ?? TextFiles.ReadAll(path, maxBytes);
        }
        catch (SignalFlowException e)
        {
            throw Fail(setting, e.Message);
        }
    }

    /// <summary>
    /// Says how many numbers the node will hold while it runs, beside its output, before anything of that size is made.
    /// </summary>
    /// <param name="setting">The one that makes it large, or null.</param>
    /// <param name="values">How many numbers.</param>
    /// <param name="cure">What the user can do to make it smaller.</param>
    /// <exception cref="GraphException">It is too much for one node, or for the graph.</exception>
    public void Reserve(string? setting, double values, string cure)
    {
        if (Budget.Take(values) is { } problem)
            throw Fail(setting, $"{problem} {cure}");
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

    private string CureForMissing(IReadOnlyList<ChannelInfo> channels, string name)
    {
        if (
            Recording is not null
            && ChannelNames.Find(Recording.Channels, name) is [var c]
            && Recording.Channels[c].Kind != ChannelKind.Eeg
        )
            return $"The input has it, but not as EEG: add \"keep\": [\"{name}\"] to the source node.";
        var names = channels.Select(channel => channel.Name);
        return $"Choose from {Phrase.List(names, 64)}.";
    }
}
