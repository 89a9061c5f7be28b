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
        (Whole, Model) = (graph, model);
        Targets = [.. targets.Select(id => graph.Get(id).Id)];
        var later = new List<GraphNode>();
        foreach (
            var node in new GraphCheck(graph.UpTo(Targets)).Order.Select(node =>
                node with
                {
                    Inputs = [.. node.Inputs.Select(id => graph.Get(id).Id)],
                }
            )
        )
        {
            if ((model is null && node.Type!.Learns) || node.Inputs.Any(id => later.Any(each => each.Id == id)))
                later.Add(node);
        }
        Later = later;
        Frontier = [.. later.SelectMany(node => node.Inputs).Concat(Targets).Except(later.Select(node => node.Id))];
        Front = graph.UpTo(Frontier);
    }

    public Graph Whole { get; }

    public Model? Model { get; }

    public IReadOnlyList<string> Targets { get; }

    public Graph Front { get; }

    /// <summary>The nodes of <see cref="Front"/> whose output is kept.</summary>
    public IReadOnlyList<string> Frontier { get; }

    /// <summary>The nodes that learn and those after them, each after its inputs.</summary>
    public IReadOnlyList<GraphNode> Later { get; }

    public bool Learns => Later.Count > 0;

    public bool FeedsLearner(GraphNode node) =>
        Whole.UpTo(Later.Where(each => each.Type!.Learns).SelectMany(each => each.Inputs)).Find(node.Id) is not null;
}
