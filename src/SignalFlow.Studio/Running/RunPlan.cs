using SignalFlow.Evaluation;
using SignalFlow.Live;
using SignalFlow.Nodes;

namespace SignalFlow.Studio;

internal enum Purpose
{
    Watch,

    /// <summary>The page's cues become markers, and the signal is recorded.</summary>
    Calibrate,

    /// <summary>The page starts trials without saying which target is meant.</summary>
    Use,
}

/// <param name="Markers">The LSL stream that gives a live input its markers.</param>
/// <param name="Speed">For inputs that are not live, as a multiple of real time; 0 for no limit.</param>
/// <param name="Continuous">Decides at this step, without cues.</param>
internal sealed record RunRequest(
    Draft Draft,
    Purpose Purpose = Purpose.Watch,
    string? Markers = null,
    double Speed = 1,
    double? Continuous = null
);

/// <summary>What a request comes to: the graph to run and how to open its input.</summary>
internal sealed class RunPlan
{
    /// <summary>The marker that starts a trial in use. Its class is empty, which the page shows as unknown.</summary>
    public const string SelectMarker = "select";

    private readonly Workspace workspace;
    private readonly IReadOnlyList<GraphInput> inputs;

    public RunPlan(RunRequest request, Workspace workspace)
    {
        (Request, this.workspace) = (request, workspace);
        if (request.Speed is not (0 or >= 0.01) || request.Continuous is < 0.01 or > 3600)
            throw new SignalFlowException("The speed or the step is out of range. Choose one that the page offers.");
        var graph = request.Draft.Read(workspace);
        inputs = workspace.Inputs(graph, request.Draft.Input);
        if (request.Purpose != Purpose.Watch && inputs[0].Files.Any())
            throw new SignalFlowException(
                "A recording cannot look at the targets. Pick an LSL stream or the simulator as the input."
            );
        if (inputs.Count > 1)
            Notes.Add($"The input stands for {inputs.Count} recordings. This is the first, {inputs[0]}.");
        Model =
            request.Purpose != Purpose.Calibrate && graph.Nodes.Any(node => node.Type!.Learns)
                ? request.Draft.LoadModel(workspace)
                : null;
        Graph = request.Purpose switch
        {
            Purpose.Calibrate => WithoutUntrained(graph.WithoutSinks()),
            Purpose.Use => ForUse(graph),
            _ => WithoutUntrained(request.Continuous is { } step ? graph.WithoutCues(step) : graph),
        };
        Decider = request.Purpose == Purpose.Use ? Evaluator.Target(Graph, null) : null;
        string[] read =
        [
            .. inputs.SelectMany(input => input.Files),
            .. graph.Files,
            request.Draft.FileIn(workspace),
            .. new[] { Model?.Name }.OfType<string>(),
        ];
        foreach (var output in Graph.Nodes.Select(node => node.Node).OfType<Output>())
            AtomicFile.RefuseToOverwrite(output.To, read);
    }

    public RunRequest Request { get; }

    public Workspace Workspace => workspace;

    public Graph Graph { get; }

    public Model? Model { get; }

    /// <summary>The node whose decisions select targets.</summary>
    public string? Decider { get; }

    public List<string> Notes { get; } = [];

    public SourceSet Open(CancellationToken stop)
    {
        var input = inputs[0];
        if (Request.Purpose != Purpose.Watch && input.Sources.Count > 1)
            throw new SignalFlowException("Calibration and use take a graph with one source.");
        if (
            Request.Purpose != Purpose.Watch
            && StreamAddress.Parse($"{input}") is { Scheme: BuiltInSchemes.Simulator } address
        )
            return SourceSet.Of(new WatchingSubject($"{input}", SimulatorSettings.Parse(address, duration: null)));
        var markers = Request.Purpose == Purpose.Watch ? Request.Markers : "none";
        var source = workspace.Open(input.WithMarkers(markers), new InputOptions { Cancellation = stop });
        try
        {
            foreach (var output in Graph.Nodes.Select(node => node.Node).OfType<Output>())
                AtomicFile.RefuseToOverwrite(output.To, GraphInput.SideFiles(source));
            return source;
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    // The signal can be watched before anything is trained.
    private Graph WithoutUntrained(Graph graph)
    {
        var waiting = graph
            .Nodes.Where(node => Model is null && graph.UpTo([node.Id]).Nodes.Any(each => each.Type!.Learns))
            .Select(node => node.Id)
            .ToList();
        if (waiting.Count > 0 && Request.Purpose == Purpose.Watch)
            Notes.Add(
                $"Without a model, {Phrase.List(waiting)} cannot run. "
                    + "Train the graph on the BCI page, or pick a model with the input."
            );
        return new Graph(graph.Nodes.Where(node => !waiting.Contains(node.Id)), graph);
    }

    private Graph ForUse(Graph graph) =>
        Model is null && graph.Nodes.Any(node => node.Type!.Learns)
            ? throw new SignalFlowException(
                "The graph learns from data and has no model yet. Calibrate and train first, or pick a model."
            )
            : new Graph(
                graph.Nodes.Select(node =>
                    node.Node is EpochNode epoch
                        ? node with
                        {
                            Node = epoch with { Labels = new Dictionary<string, string> { [SelectMarker] = "" } },
                            StandsFor = epoch,
                        }
                        : node
                ),
                graph
            );
}
