namespace SignalFlow;

internal sealed record BoundNode(GraphNode Node, Binding Binding, IReadOnlyList<StreamInfo> InputStreams)
{
    public string Id => Node.Id;

    /// <summary>For a join, the seconds that its longest epochs take.</summary>
    public double Reach { get; init; }
}

/// <summary>A graph that has been checked against its inputs. It can be started any number of times.</summary>
public sealed class BoundGraph
{
    internal BoundGraph(
        Graph graph,
        IReadOnlyDictionary<string, SignalInfo> inputs,
        IReadOnlyList<BoundNode> nodes,
        Model? model
    )
    {
        Graph = graph;
        Inputs = inputs;
        Input = inputs.Values.First();
        Nodes = nodes;
        Model = model;
    }

    /// <summary>What its source reads; with several, the first.</summary>
    public SignalInfo Input { get; }

    /// <summary>What each source reads, in the order of the graph.</summary>
    internal IReadOnlyDictionary<string, SignalInfo> Inputs { get; }

    /// <summary>What each source gives.</summary>
    internal IReadOnlyDictionary<string, SignalInfo> Signals =>
        new OrderedDictionary<string, SignalInfo>(
            Graph.Sources.Select(source => KeyValuePair.Create(source.Id, (SignalInfo)this[source.Id]))
        );

    internal Model? Model { get; }

    /// <summary>The text of the files that its nodes have read, by <c>ID.SETTING</c>.</summary>
    internal IReadOnlyDictionary<string, string> ReadFiles { get; init; } = new Dictionary<string, string>();

    /// <summary>The grids whose cutters were told to keep their exact step.</summary>
    internal IReadOnlySet<string> ExactGrids { get; init; } = new HashSet<string>();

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

    /// <summary>
    /// The same graph with other bindings for some nodes, such as stand-ins for those that are not trained.
    /// </summary>
    internal BoundGraph With(Func<BoundNode, Binding> binding) =>
        new(Graph, Inputs, [.. Nodes.Select(node => node with { Binding = binding(node) })], Model);

    internal BoundNode Get(string id)
    {
        id = Graph.Get(id).Id;
        return Nodes.First(node => node.Id == id);
    }
}
