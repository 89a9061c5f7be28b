namespace SignalFlow.Evaluation;

/// <summary>
/// Divides a graph into the part that learns nothing, which is computed once, and the rest, which is fitted and run per
/// fold.
/// </summary>
internal sealed class GraphPlan
{
    /// <param name="targets">The nodes whose output is wanted.</param>
    /// <param name="model">With a trained model nothing is left to learn.</param>
    public GraphPlan(Graph graph, IEnumerable<string> targets, Model? model)
    {
        Whole = graph;
        Model = model;
        Targets = [.. targets.Select(id => graph.Get(id).Id)];
        var check = new GraphCheck(graph.UpTo(Targets));
        var nodes = check.Order.ConvertAll(node =>
            node with
            {
                Inputs = [.. node.Inputs.Select(id => graph.Get(id).Id)],
            }
        );
        var later = new List<GraphNode>();
        foreach (var node in nodes)
        {
            if ((model is null && node.Type!.Learns) || node.Inputs.Any(id => later.Any(each => each.Id == id)))
                later.Add(node);
        }
        Later = later;
        Frontier = [.. later.SelectMany(node => node.Inputs).Concat(Targets).Except(later.Select(node => node.Id))];
        Front = graph.Part(Frontier);
        SignalStage = later.FindAll(ReadsSignal);
        Cutters =
        [
            .. nodes
                .Where(node => ReadsSignal(node) && check.Kinds[node.Id] != StreamKinds.Signal)
                .Select(node => node.Id),
        ];

        bool ReadsSignal(GraphNode node) => node.Inputs is [var first, ..] && check.Kinds[first] == StreamKinds.Signal;
    }

    public Graph Whole { get; }

    public Model? Model { get; }

    /// <summary>True where a model is made, which keeps a sketch of each recording.</summary>
    public bool MakesModel { get; init; }

    public IReadOnlyList<string> Targets { get; }

    public Graph Front { get; }

    /// <summary>The nodes of <see cref="Front"/> whose output is kept.</summary>
    public IReadOnlyList<string> Frontier { get; }

    /// <summary>The nodes that learn and those after them, each after its inputs.</summary>
    public IReadOnlyList<GraphNode> Later { get; }

    /// <summary>
    /// Those of <see cref="Later"/> that read a signal: from a node that learns on it to the cutters after that.
    /// </summary>
    public IReadOnlyList<GraphNode> SignalStage { get; }

    /// <summary>The nodes that turn a signal into epochs, or into anything else with a stamp.</summary>
    public IReadOnlyList<string> Cutters { get; }

    /// <summary>Those whose epochs each fold must cut again.</summary>
    public IEnumerable<string> LaterCutters => Cutters.Intersect(SignalStage.Select(node => node.Id));

    public bool Learns => Later.Count > 0;

    public bool Adapts => Later.Any(node => node.Adapts);

    public bool FeedsLearner(GraphNode node) =>
        Whole.UpTo(Later.Where(each => each.Type!.Learns).SelectMany(each => each.Inputs)).Find(node.Id) is not null;
}
