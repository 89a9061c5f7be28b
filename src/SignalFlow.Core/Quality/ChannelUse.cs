namespace SignalFlow;

/// <summary>Traces which channels of a source each node's results are made from, by their names.</summary>
internal sealed class ChannelUse
{
    private readonly IReadOnlyList<BoundNode> nodes;

    // For each node that gives a signal or epochs of one source.
    private readonly Dictionary<string, Origin> origins = [];

    public ChannelUse(IReadOnlyList<BoundNode> nodes)
    {
        this.nodes = nodes;
        foreach (var node in nodes.Where(node => node.Binding.Output is SignalInfo or EpochsInfo))
        {
            var output = node.Binding.Output!;
            if (node.Node.Type!.IsSource)
            {
                origins[node.Id] = new Origin(node, new bool[output.Size]);
                Array.Fill(origins[node.Id].IsUsed, true);
            }
            else if (node.Node.Inputs is [var only] && origins.TryGetValue(only, out var origin))
                origins[node.Id] = origin with { IsUsed = UsedBy(output, origin) };
        }
    }

    /// <summary>The source of a node that gives a signal or epochs, where it has just one.</summary>
    public BoundNode? SourceOf(string id) => origins.GetValueOrDefault(id)?.Source;

    /// <summary>
    /// For each channel of the source: whether it goes into anything that is made of a node's output.
    /// </summary>
    public bool[] After(string id)
    {
        var readers = nodes.Where(node => node.Node.Inputs.Contains(id)).ToList();
        if (readers.Count == 0)
            return origins[id].IsUsed;
        var isUsed = new bool[origins[id].IsUsed.Length];
        foreach (var own in readers.Select(reader => Through(reader, id)))
        {
            for (var c = 0; c < isUsed.Length; c++)
                isUsed[c] |= own[c];
        }
        return isUsed;
    }

    /// <summary>For each channel of the source: whether it goes into what one node makes of its input.</summary>
    public bool[] Through(BoundNode reader, string input) =>
        origins.ContainsKey(reader.Id) ? After(reader.Id) : origins[input].IsUsed;

    private static bool[] UsedBy(StreamInfo stream, Origin input)
    {
        var source = input.Source.Binding.Output!;
        var channels = stream is EpochsInfo epochs ? epochs.Channels : ((SignalInfo)stream).Channels;
        if (!channels.Any(channel => channel.IsInterpolated))
            return Named(stream, source) ?? input.IsUsed;
        // Such a channel is made from all but itself.
        var replaced = channels.Where(channel => channel.IsInterpolated).Select(channel => channel.Name).ToHashSet();
        return [.. source.Names.Select((name, c) => input.IsUsed[c] && !replaced.Contains(name))];
    }

    /// <summary>Null where a channel is named after none of the source's, as a component of all of them is.</summary>
    private static bool[]? Named(StreamInfo stream, StreamInfo source)
    {
        var places = new Dictionary<string, int>();
        var names = source.Names;
        for (var c = 0; c < names.Count; c++)
            places.TryAdd(names[c], c);
        var isUsed = new bool[source.Size];
        foreach (var name in stream.Names)
        {
            List<string> own = places.ContainsKey(name) ? [name] : [.. Parts(name).Where(places.ContainsKey)];
            if (own.Count == 0)
                return null;
            foreach (var part in own)
                isUsed[places[part]] = true;
        }
        return isUsed;
    }

    // "Oz 6-80 Hz" is made of Oz, and "C3-C4" of both.
    private static IEnumerable<string> Parts(string name)
    {
        for (var at = 1; at < name.Length - 1; at++)
        {
            if (name[at] is ' ' or '-')
                yield return name[..at];
            if (name[at] == '-')
                yield return name[(at + 1)..];
        }
    }

    private sealed record Origin(BoundNode Source, bool[] IsUsed);
}
