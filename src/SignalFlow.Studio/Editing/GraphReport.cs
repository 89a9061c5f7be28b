using System.Text.Json.Nodes;
using SignalFlow.Lsl;
using SignalFlow.Nodes;

namespace SignalFlow.Studio;

/// <param name="Line">In the text being edited; null for an error in a graph that it extends.</param>
internal sealed record Problem(string Message, string? Node, string? Setting, int? Line, string? File);

/// <param name="Kind">What it gives, where that is known.</param>
/// <param name="Settings">Their values once defaults and extended graphs are applied.</param>
/// <param name="Inherited">The settings of the node with this id in the extended graph, if there is one.</param>
internal sealed record NodeReport(
    string Id,
    string? Type,
    IReadOnlyList<string> Inputs,
    string? Kind,
    string? Shape,
    JsonObject? Settings,
    JsonObject? Inherited
);

/// <summary>What the engine makes of a draft. The editor draws this, and has no rules of its own.</summary>
/// <param name="Nodes">Null where the text is too broken to read.</param>
internal sealed record GraphReport(IReadOnlyList<NodeReport>? Nodes, IReadOnlyList<Problem> Problems)
{
    /// <summary>True while the input is being opened, so that rates and channels are not checked yet.</summary>
    public bool IsPending { get; init; }

    /// <summary>The ids in the extended graph, with any that this one removes.</summary>
    public IEnumerable<string> InheritedIds { get; init; } = [];

    /// <summary>The seconds from a cue to the end of its last epoch; null for a graph that needs no cues.</summary>
    public double? TrialSeconds { get; init; }

    public static GraphReport Of(Draft draft, Workspace workspace, InputShapes shapes)
    {
        var file = draft.FileIn(workspace);
        Graph graph;
        GraphCheck check;
        try
        {
            graph = draft.Parse(workspace);
            check = new GraphCheck(graph);
        }
        catch (GraphException e)
        {
            return new GraphReport(null, [.. e.Errors.Select(Describe)]);
        }

        List<GraphError> errors = [.. workspace.Trespasses(graph)];
        var (bound, isPending) = errors.Count == 0 ? Bind(graph, draft, workspace, shapes, errors) : default;
        if (graph.Files.Contains(AtomicFile.RealPath(file)))
            errors.Add(graph.Place!.Error("The graph extends its own file, which is a cycle. Change \"extends\"."));
        var parent = graph.Files is [var extended, ..]
            ? GraphReader.Read(extended, workspace.Catalog, [])
            : new Graph();
        var nodes = graph.Nodes.Select(node => new NodeReport(
            node.Id,
            node.Type?.Name,
            node.Inputs,
            Phrase.KindNames(check.Kinds[node.Id]).FirstOrDefault(),
            bound?.Get(node.Id).Binding.Output?.ToString(),
            SettingsOf(node),
            parent.Find(node.Id) is { } own ? SettingsOf(own) ?? [] : null
        ));
        return new GraphReport(
            [.. nodes],
            [.. new GraphException([.. check.Errors, .. errors]).Errors.Select(Describe)]
        )
        {
            IsPending = isPending,
            InheritedIds = parent.Ids,
            TrialSeconds = graph
                .Nodes.Select(node => node.Node)
                .OfType<EpochNode>()
                .Max(epoch => (double?)(epoch.End ?? epoch.Start + epoch.Length)),
        };

        Problem Describe(GraphError error) =>
            error.File == file || error.File is null
                ? new(workspace.Shorten(error.Message), error.Node, error.Setting, error.Line, null)
                : new(
                    workspace.Shorten(error.Message),
                    error.Node,
                    error.Setting,
                    null,
                    workspace.Shorten($"{error.File}:{error.Line}")
                );

        JsonObject? SettingsOf(GraphNode node)
        {
            var json = node.Type is null ? null : GraphWriter.ToJson(node);
            foreach (var setting in node.Type?.Settings.Where(setting => setting.Declaration.IsPath) ?? [])
            {
                if (setting.Get(node.Node!) is string path)
                    json![setting.Name] = workspace.Shorten(path);
            }
            return json;
        }
    }

    private static (BoundGraph? Bound, bool IsPending) Bind(
        Graph graph,
        Draft draft,
        Workspace workspace,
        InputShapes shapes,
        List<GraphError> errors
    )
    {
        if (draft.Input is null && graph.Sources.All(node => (node.Node as Source)?.Input is null))
            return default;
        try
        {
            return shapes.Find(workspace.Inputs(graph, draft.Input)[0]) is { } inputs
                ? (graph.BindSources(inputs), false)
                : (null, true);
        }
        catch (GraphException e)
        {
            errors.AddRange(e.Errors);
        }
        catch (Exception e) when (e is SignalFlowException or LslException)
        {
            errors.Add(
                graph.Nodes.FirstOrDefault(node => node.Node is Source)?.Error(nameof(Source.Input), e.Message)
                    ?? new GraphError(e.Message)
            );
        }
        return default;
    }
}
