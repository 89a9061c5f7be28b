using System.Text.Json.Nodes;

namespace SignalFlow;

/// <summary>
/// What a graph has learned, with the graph and the signal that it learned from. Immutable, and nothing but data.
/// </summary>
public sealed class Model
{
    internal const string Format = "signalflow-model";

    internal Model(ModelDocument document, string name) => (Document, Name) = (document, name);

    /// <summary>The rate and channels that an input must have; with several sources, that of the first.</summary>
    public SignalInfo Input =>
        field ??= new SignalInfo(Document.Rate, Document.Channels.Select(channel => channel.ToInfo()));

    internal ModelDocument Document { get; }

    internal Expectation Expectation =>
        field ??= new(
            "The model",
            Document.Sources?.ToDictionary(source => source.Key, source => source.Value.ToInfo())
                ?? BySource.Alone(Input)
        );

    /// <summary>How messages name it.</summary>
    internal string Name { get; }

    /// <exception cref="SignalFlowException">The file is not a model, or is damaged.</exception>
    public static Model Load(string path) => new(ModelFile.Read(path), path);

    /// <summary>Writes the model whole or not at all.</summary>
    public void Save(string path) => ModelFile.Write(Document, path);

    /// <summary>The graph that was trained, without its outputs and the path of its input.</summary>
    public Graph ReadGraph(NodeCatalog catalog) => ReadGraph(catalog, []).Checked();

    internal Graph ReadGraph(NodeCatalog catalog, IEnumerable<string> overrides)
    {
        TypeOrigins.Check(this, catalog);
        return ParseGraph(catalog, overrides);
    }

    /// <summary>To be looked at and not run, since a type may be a namesake of the trained one.</summary>
    internal Graph ParseGraph(NodeCatalog catalog, IEnumerable<string> overrides) =>
        Document.Graph.ContainsKey("extends")
            ? throw ModelFile.Damaged(Name, "its graph refers to another file")
            : GraphReader
                .Parse(Document.Graph.ToJsonString(), new Place(Name), catalog, overrides)
                .Holding(Document.Files);

    /// <summary>
    /// What each learning node of a graph has learned, provided that the graph treats its data as the trained one did.
    /// </summary>
    internal Dictionary<string, object> LearnedBy(Graph graph, List<GraphError> errors)
    {
        if (TypeOrigins.Mismatches(this, graph).ToList() is [_, ..] namesakes)
        {
            errors.AddRange(namesakes);
            return [];
        }
        var learners = graph.Nodes.Where(node => node.Node is LearningNode).ToList();
        var upstream = graph.UpTo(learners.Select(node => node.Id)).Nodes.Where(node => !node.Type!.IsSource);
        errors.AddRange(upstream.Select(Difference).OfType<GraphError>());
        errors.AddRange(UnknownSources(graph));
        if (errors.Count > 0)
            return [];
        return learners.ToDictionary(
            node => node.Id,
            node => ModelFile.ReadLearned(Document, Name, node.Id, ((LearningNode)node.Node!).ModelType)
        );
    }

    /// <summary>Null where the model has stored none.</summary>
    internal IReadOnlyList<ChannelLevel>? LevelsOf(string source) =>
        Document.Sources is null
            ? Document.Levels?.Values.FirstOrDefault()
            : Document.Levels?.GetValueOrDefault(source);

    internal static SignalFlowException NothingAdapts() =>
        new(
            "No node of the graph adapts while it runs, so there is no new model to save. "
                + "Add an align node, or give standardise an \"adapt\" or response a \"selfTrain\", and train again."
        );

    /// <summary>This model with what some nodes have learned in a run.</summary>
    internal Model Adapted(IEnumerable<(GraphNode Node, object Learned)> states, string? recording, long samples)
    {
        var learned = Document.Learned.ToDictionary();
        foreach (var (node, state) in states)
        {
            try
            {
                learned[node.Id] = ModelFile.ToElement(state, ((LearningNode)node.Node!).ModelType);
            }
            catch (Exception e) when (e is ArgumentException or NotSupportedException or System.Text.Json.JsonException)
            {
                throw new GraphException([node.Error(null, $"What it learned cannot be stored as JSON: {e.Message}")]);
            }
        }
        Adaptation[] runs = [.. Document.Provenance.Adapted ?? [], new(Path.GetFileName(recording) ?? "", samples)];
        return new Model(
            Document with
            {
                Learned = learned,
                Provenance = Document.Provenance with { Adapted = runs },
            },
            Name
        );
    }

    /// <summary>
    /// An error for each file that a learner's input depends on, and that is not the one that it was trained with.
    /// </summary>
    internal IEnumerable<GraphError> ChangedFiles(Graph graph, IReadOnlyDictionary<string, string> files)
    {
        foreach (
            var key in files.Keys.Where(key => (Document.Files?.GetValueOrDefault(key) ?? files[key]) != files[key])
        )
        {
            var dot = key.LastIndexOf('.');
            var learners = graph.Nodes.Where(node => node.Node is LearningNode).Select(node => node.Id);
            if (graph.UpTo(learners).Find(key[..dot]) is { } node)
                yield return node.Error(
                    key[(dot + 1)..],
                    $"{Name} was trained with another file. "
                        + "Train this graph again, or leave the graph out to run the one in the model."
                );
        }
    }

    // The signal of a model with one source would otherwise be asked of every source.
    private IEnumerable<GraphError> UnknownSources(Graph graph) =>
        graph
            .Whole.Sources.Where(
                (source, index) => Document.Sources is null ? index > 0 : Expectation.For(source.Id) is null
            )
            .Select(source =>
                source.Error(
                    null,
                    $"{Name} was trained without this source. "
                        + "Train this graph again, or leave the graph out to run the one in the model."
                )
            );

    private GraphError? Difference(GraphNode node)
    {
        const string Cure = "Train this graph again, or leave the graph out to run the one in the model.";
        if ((Document.Graph["nodes"] as JsonObject)?[node.Id] is not JsonObject trained)
            return node.Error(null, $"{Name} was trained on a graph without this node. {Cure}");
        node = node with { Node = node.StandsFor ?? node.Node };
        var current = GraphWriter.ToJson(node);
        foreach (var key in current.Concat(trained).Select(member => member.Key).Distinct())
        {
            var setting = node.Type!.Settings.FirstOrDefault(each => each.Name == key);
            // A setting that is newer than the model was at its default.
            var before = WithDefaults(trained[key], setting?.Get(node.Node!)) ?? SettingValues.Write(setting?.Default);
            if (setting?.Declaration.IsPath != true && !JsonNode.DeepEquals(current[key], before))
                return node.Error(
                    key,
                    $"It is {Show(current[key])} here, but {Name} was trained with {Show(before)}. {Cure}"
                );
        }
        return null;
    }

    private static JsonNode? WithDefaults(JsonNode? stored, object? current)
    {
        if (current is not Node inner || stored?.DeepClone() is not JsonObject filled)
            return stored;
        foreach (var setting in NodeType.Of(inner.GetType()).Settings.Where(setting => setting.Default is not null))
            filled.TryAdd(setting.Name, SettingValues.Write(setting.Default));
        return filled;
    }

    private static string Show(JsonNode? value) => value?.ToJsonString(JsonStyle.Compact) ?? "none";
}
