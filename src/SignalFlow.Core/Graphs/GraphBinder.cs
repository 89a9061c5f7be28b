namespace SignalFlow;

/// <summary>Passes an input's description down a graph.</summary>
internal static class GraphBinder
{
    /// <summary>The most numbers in one epoch or feature vector: 512 MB.</summary>
    public const int MaxItemSize = 1 << 26;

    public static BoundGraph Bind(Graph graph, SignalInfo input, Model? model, ExpectedSignal? expected = null)
    {
        expected ??= model is null ? null : new ExpectedSignal("The model", model.Input);
        var check = new GraphCheck(graph);
        var errors = check.Errors;
        var learned = model is not null && errors.Count == 0 ? model.LearnedBy(graph, errors) : [];
        var streams = new Dictionary<string, StreamInfo?>();
        var bound = new List<BoundNode>();
        foreach (var node in check.Order)
        {
            var inputs =
                node.Type?.IsSource == true
                    ? [input]
                    : node.Inputs.Select(id => streams.GetValueOrDefault(graph.Find(id)?.Id ?? id)).ToList();
            Binding? binding = null;
            if (!check.Broken.Contains(node.Id) && Suits(node.Type!, inputs))
            {
                var context = new BindContext(node, inputs!)
                {
                    Model = learned.GetValueOrDefault(node.Id),
                    Expected = expected,
                    Recording = input,
                };
                context.Errors.AddRange(errors.Where(error => error.Node == node.Id));
                binding = Bind(context);
                errors.AddRange(context.Errors);
            }
            if (binding is not null && errors.Count == 0)
                bound.Add(
                    new BoundNode(node with { Inputs = [.. node.Inputs.Select(id => graph.Get(id).Id)] }, binding)
                );
            streams[node.Id] = binding is not null
                ? binding.Output
                : StandIn(inputs.FirstOrDefault(), node.Type is null ? null : check.Kinds[node.Id]);
        }
        return errors.Count > 0 ? throw new GraphException(errors) : new BoundGraph(graph, input, bound);
    }

    /// <summary>
    /// Binds one node. Its errors are left in the context, and the result is null where it could not go on.
    /// </summary>
    public static Binding? Bind(BindContext context)
    {
        Binding? binding = null;
        NodeCalls.Guard(context, () => binding = context.Node.Node!.Bind(context));
        if (binding?.Output is not { } output || context.Errors.Count > 0)
            return binding;
        var type = context.Node.Type!;
        if (!type.Out.HasFlag(output.Kind))
            context.Error(
                null,
                $"It gives {Phrase.Kinds(output.Kind)}, but declares {Phrase.Kinds(type.Out)}. "
                    + "Correct its [Node] attribute."
            );
        else if (output is EpochsInfo epochs && (long)epochs.Length * epochs.Channels.Count > MaxItemSize)
            context.Error(
                null,
                $"An epoch would hold more than {MaxItemSize} values. Shorten it, or use fewer channels."
            );
        else if (
            output is FeaturesInfo features
            && features.Features.GroupBy(feature => feature.Name).FirstOrDefault(same => same.Count() > 1) is { } twice
        )
            context.Error(
                null,
                $"Two of its features are named \"{twice.Key}\". Remove one, or give them different names."
            );
        return binding;
    }

    private static bool Suits(NodeType type, List<StreamInfo?> inputs) =>
        type.IsSource
        || (
            inputs.Count > 0
            && inputs.All(input => input is not null && type.In.HasFlag(input.Kind) && input.Kind == inputs[0]!.Kind)
        );

    // A plausible output for a node that failed, so that the nodes after it can still be checked.
    private static StreamInfo? StandIn(StreamInfo? input, StreamKinds? kind) =>
        (input, kind) switch
        {
            (SignalInfo signal, StreamKinds.Epochs) => new EpochsInfo(
                signal,
                (int)Math.Min(signal.Rate * 10, MaxItemSize / signal.Size)
            ),
            (SignalInfo or EpochsInfo, _) when kind is null || kind.Value.HasFlag(input.Kind) => input,
            _ => null,
        };
}
