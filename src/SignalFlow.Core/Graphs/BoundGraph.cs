namespace SignalFlow;

internal sealed record BoundNode(GraphNode Node, Binding Binding)
{
    public string Id => Node.Id;
}

/// <summary>A graph that has been checked against an input. It can be started any number of times.</summary>
public sealed class BoundGraph
{
    internal BoundGraph(Graph graph, SignalInfo input, IReadOnlyList<BoundNode> nodes) =>
        (Graph, Input, Nodes) = (graph, input, nodes);

    public SignalInfo Input { get; }

    internal Graph Graph { get; }

    /// <summary>Every node after those that it reads.</summary>
    internal IReadOnlyList<BoundNode> Nodes { get; }

    /// <summary>The description of a node's output.</summary>
    public StreamInfo this[string id] =>
        Get(id).Binding.Output
        ?? throw new SignalFlowException($"\"{id}\" only writes, and gives nothing. Use the node before it.");

    /// <summary>Creates the processors and opens the outputs.</summary>
    /// <exception cref="SignalFlowException">The graph is untrained, or an output cannot be opened.</exception>
    public GraphRun Start(RunOptions? options = null)
    {
        if (Nodes.FirstOrDefault(node => node.Binding is UntrainedBinding) is { } untrained)
        {
            var file = Graph.Place?.File ?? "GRAPH";
            throw new GraphException([
                untrained.Node.Error(
                    null,
                    "It learns from data and has not been trained. "
                        + $"Run `signalflow train {file} --input RECORDING --model model.json`, "
                        + "and then pass `--model model.json`."
                ),
            ]);
        }
        return new GraphRun(this, options ?? new RunOptions());
    }

    internal BoundNode Get(string id)
    {
        id = Graph.Get(id).Id;
        return Nodes.First(node => node.Id == id);
    }
}
