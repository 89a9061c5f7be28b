using SignalFlow.Nodes;

namespace SignalFlow.Studio;

/// <summary>What of the input a setting names.</summary>
internal enum Pick
{
    Channels,
    Markers,
}

/// <summary>Tells which settings name channels or markers, and which channels a node has to choose from.</summary>
internal static class InputChoices
{
    public static Pick? PickFor(NodeType type, string setting) =>
        (type.Name, setting) switch
        {
            ("epoch", "labels" or "group") => Pick.Markers,
            ("source", "keep" or "trigger") => Pick.Channels,
            // These are new names, not a choice among the old.
            ("source", _) => null,
            (_, "channels" or "exclude" or "pairs" or "eog") => Pick.Channels,
            _ => null,
        };

    /// <summary>The channels that reach a node. Null where it names none, or a node before it is wrong.</summary>
    /// <param name="bound">Null where the graph has errors, which is when a channel is most likely wanted.</param>
    public static IReadOnlyList<string>? ChannelsAt(
        GraphNode node,
        Graph graph,
        BoundGraph? bound,
        IReadOnlyDictionary<string, SignalInfo> signals
    )
    {
        if (node.Node is Source)
        {
            var channels = signals.OfSource(node.Id)?.Channels.Where(channel => channel.Kind != ChannelKind.Time);
            return channels?.Select(channel => channel.Name).ToList();
        }
        if (node.Type is not { } type || type.Settings.All(setting => PickFor(type, setting.Name) != Pick.Channels))
            return null;
        if (node.Inputs is not [var input] || graph.Find(input) is null)
            return null;
        try
        {
            var stream = (bound ?? graph.Before([input]).BindSources(signals)).Get(input).Binding.Output;
            return stream is SignalInfo or EpochsInfo ? stream.Names : null;
        }
        catch (SignalFlowException)
        {
            // The report of the whole graph has this error already.
            return null;
        }
    }
}
