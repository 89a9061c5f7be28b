namespace SignalFlow;

/// <summary>Nodes and their wiring. Immutable: each change gives a new graph.</summary>
public sealed class Graph
{
    internal const int FormatVersion = 1;
    internal const int MaxNodes = 500;

    public Graph() { }

    internal Graph(IEnumerable<GraphNode> nodes, Graph? like = null)
    {
        Nodes = [.. nodes];
        (Description, Place, ReadErrors, Files) = (
            like?.Description,
            like?.Place,
            like?.ReadErrors ?? [],
            like?.Files ?? []
        );
    }

    public string? Description { get; init; }

    /// <summary>The ids of the nodes, in the order in which they were added.</summary>
    public IEnumerable<string> Ids => Nodes.Select(node => node.Id);

    internal IReadOnlyList<GraphNode> Nodes { get; } = [];

    internal Place? Place { get; init; }

    /// <summary>The graph file and those that it extends.</summary>
    internal IReadOnlyList<string> Files { get; init; } = [];

    /// <summary>Kept until binding, so that they are reported together with what only an input can reveal.</summary>
    internal IReadOnlyList<GraphError> ReadErrors { get; init; } = [];

    /// <summary>The nodes whose output nothing reads.</summary>
    internal IEnumerable<GraphNode> LastNodes =>
        Nodes.Where(node => node.Type?.IsSink != true && !Nodes.Any(other => other.Inputs.Contains(node.Id)));

    /// <summary>The settings of a node.</summary>
    public Node this[string id] => Get(id).Node!;

    /// <summary>Reads a graph file.</summary>
    /// <param name="settings">Overrides, each as <c>ID.SETTING=VALUE</c>.</param>
    /// <exception cref="GraphException">With every error that can be found without an input.</exception>
    public static Graph Load(string path, NodeCatalog catalog, params IEnumerable<string> settings) =>
        GraphReader.Read(path, catalog, settings).Checked();

    /// <summary>Reads the text of a graph file. Its paths are relative to the working folder.</summary>
    /// <exception cref="GraphException">With every error that can be found without an input.</exception>
    public static Graph Parse(string json, NodeCatalog catalog) =>
        GraphReader.Parse(json, new Place("graph"), catalog).Checked();

    /// <summary>This graph and one more node, which reads the nodes named by <paramref name="inputs"/>.</summary>
    public Graph Add(string id, Node node, params IEnumerable<string> inputs) =>
        Find(id) is null
            ? new([.. Nodes, new GraphNode(id, node, [.. inputs])], this)
            : throw new SignalFlowException($"The graph already has a node \"{id}\". Choose another id.");

    /// <summary>This graph with other settings for one node.</summary>
    public Graph Replace(string id, Node node)
    {
        var old = Get(id);
        return new(Nodes.Select(each => ReferenceEquals(each, old) ? old with { Node = node } : each), this);
    }

    /// <summary>Checks the graph against an input, ready to run.</summary>
    /// <param name="model">
    /// What its learning nodes have learned. Without it such a graph binds, but does not start.
    /// </param>
    /// <exception cref="GraphException">With every error.</exception>
    public BoundGraph Bind(SignalInfo input, Model? model = null) => GraphBinder.Bind(this, input, model);

    /// <summary>The text of a graph file, with every setting spelled out.</summary>
    public string ToJson() => GraphWriter.ToJson(this).ToJsonString(JsonStyle.Indented);

    internal GraphNode? Find(string id) =>
        Nodes.FirstOrDefault(node => node.Id.Equals(id, StringComparison.OrdinalIgnoreCase));

    internal GraphNode Get(string id) =>
        Find(id)
        ?? throw new SignalFlowException($"The graph has no node \"{id}\". {Phrase.Suggest(id, Ids, "Its nodes are")}");

    /// <summary>These nodes and all that feed them.</summary>
    internal Graph UpTo(IEnumerable<string> ids)
    {
        var kept = new HashSet<string>();
        var open = new Stack<string>(ids);
        while (open.TryPop(out var id))
        {
            if (Find(id) is { } node && kept.Add(node.Id))
                node.Inputs.ToList().ForEach(open.Push);
        }
        return new(Nodes.Where(node => kept.Contains(node.Id)), this);
    }

    internal Graph Checked() =>
        new GraphCheck(this).Errors is { Count: > 0 } errors ? throw new GraphException(errors) : this;
}
