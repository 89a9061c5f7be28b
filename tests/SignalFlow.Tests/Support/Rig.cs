namespace SignalFlow.Tests;

internal sealed record Results<T>(List<T> Items, string[] Warnings, StreamInfo Info);

/// <summary>Runs graphs on signals in memory.</summary>
internal static class Rig
{
    /// <summary>A source "eeg" and then these nodes in a row, "n1", "n2" and so on.</summary>
    public static Graph Chain(params Node[] nodes) =>
        nodes
            .Index()
            .Aggregate(new Graph().Add("eeg", new Source()), (graph, node) =>
                graph.Add($"n{node.Index + 1}", node.Item, graph.Ids.Last())
            );

    /// <summary>A source "eeg" and these nodes, written as in a graph file.</summary>
    public static Graph Parse(string nodes) =>
        Graph.Parse($$"""{ "nodes": { "eeg": { "type": "source" }, {{nodes}} } }""", BuiltInNodes.Catalog);

    /// <summary>What the graph's last node gives.</summary>
    public static Results<T> Run<T>(this Graph graph, TestSignal signal, int blockSize = 100, Model? model = null)
        where T : struct, IStreamItem<T>
    {
        var (bound, id, items) = (graph.Bind(signal.Info, model), graph.Ids.Last(), new List<T>());
        using var run = bound.Start();
        run.Observe<T>(id).Subscribe(items.Add);
        foreach (var block in signal.Blocks(blockSize))
            run.Push(block);
        run.Complete();
        return new(items, [.. run.Warnings], bound[id]);
    }

    public static double[] Samples(this Results<SignalBlock> results) =>
        [.. results.Items.SelectMany(block => block.Samples.ToArray())];

    public static Model Train(this Graph graph, TestSignal signal) =>
        graph.Train([signal.Opener()], new WorkOptions(), default).Model;

    /// <summary>The errors of binding, a line each.</summary>
    public static string Errors(this Graph graph, SignalInfo input) =>
        Assert.Throws<GraphException>(() => graph.Bind(input)).Message;
}
