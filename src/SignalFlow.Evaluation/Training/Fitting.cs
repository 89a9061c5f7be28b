using SignalFlow.Nodes;

namespace SignalFlow.Evaluation;

/// <summary>One learning node, fitted.</summary>
/// <param name="Examples">What it was fitted on.</param>
internal sealed record FittedNode(GraphNode Node, object Model, Binding Binding, StreamData Examples)
{
    /// <summary>Null for a node that neither selects nor tunes.</summary>
    public SearchFindings? Findings { get; init; }
}

/// <summary>
/// The learning part of a graph, fitted in order on some epochs. Only these epochs are ever within its reach.
/// </summary>
internal sealed class Fitting
{
    private readonly List<(GraphNode Node, Binding Binding)> bound = [];
    private readonly SearchControl search = new();
    private readonly CancellationToken cancellation;

    public Fitting(
        GraphPlan plan,
        IReadOnlyDictionary<string, StreamData> training,
        int seed,
        Action<string> progress,
        CancellationToken cancellation,
        SearchControl? search = null
    )
    {
        (Plan, Training, Seed, this.cancellation, this.search) = (plan, training, seed, cancellation, search ?? new());
        var streams = training.ToDictionary();
        foreach (var node in plan.Later)
        {
            var inputs = node.Inputs.Select(id => streams[id]).ToList();
            var (model, findings) = node.Node is LearningNode ? Fit(node, inputs[0], progress) : default;
            var binding = Bind(node, inputs, model);
            bound.Add((node, binding));
            if (model is not null)
                Learned.Add(new FittedNode(node, model, binding, inputs[0]) { Findings = findings });
            // What a search has found is worth the little that it takes to finish the model.
            if (findings is { Scored: > 0 } && this.search.Interrupt.CanBeCanceled)
                this.cancellation = CancellationToken.None;
            // What a node leaves out of the training epochs is no part of the result, so its warnings are not kept.
            streams[node.Id] = plan.FeedsLearner(node)
                ? StreamData.Run(node, binding, inputs, new WarningLog(), this.cancellation)
                : StreamData.Empty(binding.Output!);
        }
    }

    /// <summary>Stands beside decisions that were stored without what had been learned.</summary>
    public Fitting() { }

    public List<FittedNode> Learned { get; } = [];

    /// <summary>The nodes that learned and those after them, ready to run.</summary>
    public IReadOnlyList<(GraphNode Node, Binding Binding)> Bound => bound;

    public GraphPlan? Plan { get; }

    public int Seed { get; }

    /// <summary>The epochs that it learned from, by the id of each frontier node.</summary>
    public IReadOnlyDictionary<string, StreamData> Training { get; } = new Dictionary<string, StreamData>();

    /// <summary>The epochs that it was last applied to.</summary>
    public IReadOnlyDictionary<string, StreamData>? Applied { get; private set; }

    public IEnumerable<FittedNode> Searches => Learned.Where(fitted => fitted.Findings is not null);

    public WarningLog Warnings { get; } = new();

    public static Binding Bind(GraphNode node, IEnumerable<StreamData> inputs, object? model)
    {
        var context = new BindContext(node, [.. inputs.Select(input => input.Info)]) { Model = model };
        var binding = GraphBinder.Bind(context);
        return context.Errors.Count == 0 ? binding! : throw new GraphException(context.Errors);
    }

    /// <summary>The output of every node for other epochs.</summary>
    public Dictionary<string, StreamData> Apply(IReadOnlyDictionary<string, StreamData> frontier)
    {
        Applied = frontier;
        var streams = frontier.ToDictionary();
        foreach (var (node, binding) in bound)
            streams[node.Id] = StreamData.Run(
                node,
                binding,
                [.. node.Inputs.Select(id => streams[id])],
                Warnings,
                cancellation
            );
        return streams;
    }

    private (object Model, SearchFindings? Findings) Fit(GraphNode node, StreamData examples, Action<string> progress)
    {
        progress($"fitting \"{node.Id}\"");
        var context = new FitContext(node, [examples.Info], [.. examples.Stamps], text =>
            Warnings.Add($"node \"{node.Id}\": {text}")
        )
        {
            Seed = Seed,
            Cancellation = cancellation,
            Progress = text => progress($"\"{node.Id}\": {text}"),
            Search = search,
        };
        object? model = null;
        if (examples.Items.Count == 0)
            context.Error(null, "No training epoch reaches it. Check the nodes before it that leave epochs out.");
        else
            NodeCalls.Guard(context, () => model = ((LearningNode)node.Node!).FitModel(context, examples.Items));
        return context.Errors.Count == 0
            ? (model!, (SearchFindings?)context.Findings)
            : throw new GraphException(context.Errors);
    }
}
