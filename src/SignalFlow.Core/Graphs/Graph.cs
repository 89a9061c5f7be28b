namespace SignalFlow;

/// <summary>Nodes and their wiring. Immutable: each change gives a new graph.</summary>
public sealed class Graph
{
    internal const int FormatVersion = 1;
    internal const int MaxNodes = 500;

    /// <summary>An empty graph, to build on with <see cref="Add"/>.</summary>
    public Graph() { }

    internal Graph(IEnumerable<GraphNode> nodes, Graph? like = null)
    {
        Nodes = [.. nodes];
        Description = like?.Description;
        Catalog = like?.Catalog ?? Catalog;
        Place = like?.Place;
        ReadErrors = like?.ReadErrors ?? [];
        Files = like?.Files ?? [];
        PartOf = like?.PartOf;
        HeldFiles = like?.HeldFiles;
    }

    /// <summary>
    /// The catalogue that it was read with, whose schemes and formats serve its inputs and outputs beside the built-in
    /// ones. Set it on a graph that is built in code and needs a plugin's.
    /// </summary>
    public NodeCatalog Catalog { get; init; } = new();

    /// <summary>What it is for.</summary>
    public string? Description { get; init; }

    /// <summary>The ids of the nodes, in the order in which they were added.</summary>
    public IEnumerable<string> Ids => Nodes.Select(node => node.Id);

    /// <summary>The ids of its sources.</summary>
    public IEnumerable<string> SourceIds => Sources.Select(node => node.Id);

    /// <summary>
    /// The sources whose markers a node may cut at: those before any node that turns a signal into epochs, unless
    /// that denies it by <see cref="ICutter.CutsAtMarkers"/>.
    /// </summary>
    public IEnumerable<string> CuedSourceIds => UpTo(Nodes.Where(CutsAtCues).Select(node => node.Id)).SourceIds;

    internal IReadOnlyList<GraphNode> Nodes { get; } = [];

    internal Place? Place { get; init; }

    /// <summary>The graph that this is a <see cref="Part"/> of, or itself.</summary>
    internal Graph Whole => PartOf ?? this;

    internal IEnumerable<GraphNode> Sources => Nodes.Where(node => node.Type?.IsSource == true);

    internal bool SharesClock => Whole.Sources.Count() > 1;

    /// <summary>For the graph of a model, the text of the files that its nodes read, by <c>ID.SETTING</c>.</summary>
    internal IReadOnlyDictionary<string, string>? HeldFiles { get; private init; }

    private Graph? PartOf { get; init; }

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
    public Graph Replace(string id, Node node) => With(Get(id) with { Node = node });

    /// <summary>
    /// This graph with a node that gives the same kind of items another way, such as a window in place of an epoch
    /// node.
    /// A model that was trained with the old node still fits.
    /// </summary>
    public Graph Substitute(string id, Node node)
    {
        var old = Get(id);
        return With(old with { Node = node, StandsFor = old.StandsFor ?? old.Node });
    }

    /// <summary>The ids of a node and of all that feed it.</summary>
    public IEnumerable<string> Upstream(string id) => UpTo([id]).Ids;

    /// <summary>An error about one of its nodes, with the node's file and line. Throw the result.</summary>
    public GraphException Fail(string id, string message) => new([Get(id).Error(null, message)]);

    /// <summary>Checks the graph against an input, ready to run.</summary>
    /// <param name="input">The rate and channels of what its one source reads.</param>
    /// <param name="model">
    /// What its learning nodes have learned. Without it such a graph binds, but does not start.
    /// </param>
    /// <exception cref="GraphException">With every error.</exception>
    public BoundGraph Bind(SignalInfo input, Model? model = null) => BindSources(BySource.Alone(input), model);

    /// <summary>As <see cref="Bind"/>, for a graph with any number of sources.</summary>
    /// <param name="inputs">What each source reads, by its id.</param>
    /// <param name="model">What its learning nodes have learned.</param>
    /// <exception cref="GraphException">With every error.</exception>
    public BoundGraph BindSources(IReadOnlyDictionary<string, SignalInfo> inputs, Model? model = null) =>
        GraphBinder.Bind(this, inputs, model);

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

    /// <summary>
    /// As <see cref="UpTo"/>, but it takes the inputs of the whole graph, and cuts its epochs as that would.
    /// </summary>
    internal Graph Part(IEnumerable<string> ids) => new(UpTo(ids).Nodes, this) { PartOf = Whole };

    internal Graph Holding(IReadOnlyDictionary<string, string>? files) => new(Nodes, this) { HeldFiles = files };

    internal Graph WithoutSinks() => new(Nodes.Where(node => node.Type?.IsSink != true), this);

    internal Graph Checked() =>
        new GraphCheck(this).Errors is { Count: > 0 } errors ? throw new GraphException(errors) : this;

    private Graph With(GraphNode changed) => new(Nodes.Select(node => node.Id == changed.Id ? changed : node), this);

    private static bool CutsAtCues(GraphNode node) =>
        node.Type is { Out: StreamKinds.Epochs } type
        && type.In.HasFlag(StreamKinds.Signal)
        && node.Node is not ICutter { CutsAtMarkers: false };
}
