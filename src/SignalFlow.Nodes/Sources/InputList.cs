using SignalFlow.Formats;
using SignalFlow.Live;

namespace SignalFlow.Nodes;

/// <summary>
/// Works out which source reads what, and turns folders and patterns into the recordings that they stand for.
/// </summary>
internal static class InputList
{
    /// <summary>From the given inputs, or else the graph's own; none if there is neither.</summary>
    /// <param name="given">Each is <c>ID=INPUT</c> or an input alone.</param>
    /// <param name="admit">Is given each path or address before it is used, and may change or refuse it.</param>
    /// <param name="warn">Is told of the stray files in folders. Without it, most are kept, and fail to open.</param>
    public static IReadOnlyList<GraphInput> For(
        Graph graph,
        IReadOnlyList<string> given,
        Func<string, string>? admit = null,
        Action<string>? warn = null
    )
    {
        admit ??= input => input;
        var ids = SourceIds(graph);
        var inputs = Assign(graph, ids, given)
            .ConvertAll(each =>
                each.SelectMany(input => Expand(admit(input), graph.Catalog, warn)).Select(admit).ToList()
            );
        if (inputs.All(each => each.Count == 0))
            return [];
        CheckCounts(ids, inputs);
        return
        [
            .. Enumerable
                .Range(0, inputs[0].Count)
                .Select(index => Of(graph, ids, inputs.ConvertAll(each => each[index]))),
        ];
    }

    /// <summary>One recording, or the simulator, for every source.</summary>
    public static GraphInput One(Graph graph, string input)
    {
        var ids = SourceIds(graph);
        return Of(graph, ids, ids.ConvertAll(_ => input));
    }

    /// <summary>
    /// The graph without the paths of its inputs, which mean nothing on another machine. With several sources an LSL
    /// address stays, because it says which stream is whose.
    /// </summary>
    public static Graph WithoutInputs(this Graph graph)
    {
        var ids = SourceIds(graph);
        foreach (var id in ids)
        {
            if (graph[id] is Source source && !(ids.Count > 1 && LslAddress.Is(source.Input)))
                graph = graph.Replace(id, source with { Input = null });
        }
        return graph;
    }

    // A graph without a source, such as an empty one, still opens an input with the default settings.
    private static List<string> SourceIds(Graph graph) => [.. graph.SourceIds.DefaultIfEmpty("")];

    private static Source SettingsOf(Graph graph, string id) => (id == "" ? null : graph[id] as Source) ?? new Source();

    private static List<List<string>> Assign(Graph graph, List<string> ids, IReadOnlyList<string> given)
    {
        var parsed = given.Select(text => Parse(text, ids)).ToList();
        if (ids.Count == 1 && parsed.Count > 0)
            return
            [
                [.. parsed.Select(each => each.Input)],
            ];
        var named = parsed.ToLookup(each => each.Id, each => each.Input);
        var firstUnnamed = ids.Find(id => !named.Contains(id));
        if (named.Contains(null) && firstUnnamed is null)
            throw new SignalFlowException(
                $"Every source has its input, so none is left for {named[null].First()}. Write it as ID=INPUT."
            );
        return ids.ConvertAll(InputsOf);

        List<string> InputsOf(string id)
        {
            if (named.Contains(id))
                return [.. named[id]];
            // A recording holds the streams of all sources, but a live address is one stream.
            List<string> shared = [.. named[null].Where(input => id == firstUnnamed || !IsDevice(input))];
            return shared.Count == 0 && SettingsOf(graph, id).Input is { } own ? [own] : shared;
        }
    }

    private static bool IsDevice(string input) =>
        StreamAddress.Parse(input) is { Scheme: not BuiltInSchemes.Simulator };

    private static NamedInput Parse(string text, List<string> ids)
    {
        if (Path.Exists(text) || text.Split('=', 2) is not [var name, var input])
            return new(null, text);
        if (ids.Find(id => id != "" && id.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase)) is { } found)
            return new(found, input);
        var isPathOrAddress = name.AsSpan().ContainsAny(":/\\") || input.AsSpan().ContainsAny("*?");
        return ids.Count == 1 || isPathOrAddress
            ? new(null, text)
            : throw new SignalFlowException(
                $"The graph has no source \"{name}\" for {input}. {Phrase.Suggest(name, ids, "Its sources are")}"
            );
    }

    private static IEnumerable<string> Expand(string input, NodeCatalog catalog, Action<string>? warn) =>
        StreamAddress.Parse(input) is null ? RecordingFiles.Expand(input, catalog, warn) : [input];

    private static void CheckCounts(List<string> ids, List<List<string>> inputs)
    {
        var most = 0;
        for (var source = 1; source < inputs.Count; source++)
            most = inputs[source].Count > inputs[most].Count ? source : most;
        for (var source = 0; source < inputs.Count; source++)
        {
            var id = ids[source];
            var own = inputs[source];
            if (own.Count == 0)
                throw new SignalFlowException(
                    $"The source \"{id}\" has no input. Add --input {id}=INPUT, or give the node an \"input\"."
                );
            if (own.Count < inputs[most].Count)
            {
                throw new SignalFlowException(
                    $"The source \"{ids[most]}\" has {inputs[most].Count} inputs and \"{id}\" has {own.Count}. "
                        + "Give each as many, in the same order, or give XDF files without an id."
                );
            }
        }
    }

    private static GraphInput Of(Graph graph, List<string> ids, List<string> inputs)
    {
        var hasSeveral = graph.SourceIds.Count() > 1;
        var wantsCues = graph.CuedSourceIds.ToHashSet();
        var stimulus = graph.Ids.Select(id => graph[id]).OfType<StimulusNode>().FirstOrDefault()?.Describe();
        return new GraphInput(
            [
                .. ids.Zip(inputs, (id, input) =>
                    new SourceInput(id, input, OptionsOf(id), wantsCues.Contains(id), stimulus)
                ),
            ],
            graph.Catalog
        );

        // A graph that was written for live streams finds the same ones in a recording of them.
        ReadOptions OptionsOf(string id)
        {
            var source = SettingsOf(graph, id);
            return hasSeveral
                ? source.ReadOptions with
                {
                    Stream = source.Stream ?? LslAddress.StreamNamedBy(source.Input),
                }
                : source.ReadOptions;
        }
    }

    private sealed record NamedInput(string? Id, string Input);
}
