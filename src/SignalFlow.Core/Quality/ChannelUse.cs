namespace SignalFlow;

/// <summary>Traces which channels of a source each node's results are made from, by their names.</summary>
internal sealed class ChannelUse
{
    private readonly IReadOnlyList<BoundNode> nodes;

    // For each node that gives a signal or epochs of one source.
    private readonly Dictionary<string, (BoundNode Source, int[] Channels)> origins = [];

    public ChannelUse(IReadOnlyList<BoundNode> nodes)
    {
        this.nodes = nodes;
        foreach (var node in nodes.Where(node => node.Binding.Output is SignalInfo or EpochsInfo))
        {
            if (node.Node.Type!.IsSource)
                origins[node.Id] = (node, [.. Enumerable.Range(0, node.Binding.Output!.Size)]);
            else if (node.Node.Inputs is [var only] && origins.TryGetValue(only, out var origin))
                origins[node.Id] = (
                    origin.Source,
                    Named(node.Binding.Output!, origin.Source.Binding.Output!) ?? origin.Channels
                );
        }
    }

    /// <summary>The source of a node that gives a signal or epochs, where it has just one.</summary>
    public BoundNode? SourceOf(string id) => origins.TryGetValue(id, out var origin) ? origin.Source : null;

    /// <summary>The source's channels that go into anything that is made of a node's output.</summary>
    public IEnumerable<int> After(string id)
    {
        var readers = nodes.Where(node => node.Node.Inputs.Contains(id)).ToList();
        return readers.Count == 0
            ? origins[id].Channels
            : readers.SelectMany(reader => Through(reader, id)).Distinct().Order();
    }

    /// <summary>The source's channels that go into what one node makes of its input.</summary>
    public IEnumerable<int> Through(BoundNode reader, string input) =>
        origins.ContainsKey(reader.Id) ? After(reader.Id) : origins[input].Channels;

    /// <summary>Null where a channel is named after none of the source's, as a component of all of them is.</summary>
    private static int[]? Named(StreamInfo stream, StreamInfo source)
    {
        var places = source
            .Names.Index()
            .DistinctBy(name => name.Item)
            .ToDictionary(name => name.Item, name => name.Index);
        var found = new SortedSet<int>();
        foreach (var name in stream.Names)
        {
            List<int> own = places.TryGetValue(name, out var place)
                ? [place]
                : [.. Parts(name).Where(places.ContainsKey).Select(part => places[part])];
            if (own.Count == 0)
                return null;
            found.UnionWith(own);
        }
        return [.. found];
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
}
