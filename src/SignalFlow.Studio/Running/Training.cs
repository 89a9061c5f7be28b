using SignalFlow.Evaluation;
using SignalFlow.Live;

namespace SignalFlow.Studio;

/// <param name="Pause">The seconds between trials, which count against the transfer rate.</param>
internal sealed record EvaluateRequest(Draft Draft, double Pause = 0);

/// <summary>Scores and trains a draft on its input, as the evaluate and train commands do.</summary>
internal static class Training
{
    public static object Evaluate(EvaluateRequest request, Workspace workspace, CancellationToken cancellation)
    {
        var draft = request.Draft;
        var graph = draft.Read(workspace);
        var inputs = Openers(graph, draft, workspace, cancellation);
        var result = graph.Evaluate(inputs, new EvaluationOptions { Pause = Math.Max(0, request.Pause) }, cancellation);
        return new
        {
            Figures = ResultText
                .Figures(result)
                .Select(figure => new
                {
                    figure.Name,
                    figure.Value,
                    figure.Note,
                }),
            result.Classes,
            result.Confusion,
            Warnings = result.Warnings.Select(workspace.Shorten),
        };
    }

    public static object Train(Draft draft, Workspace workspace, CancellationToken cancellation)
    {
        var graph = draft.Read(workspace);
        var result = graph.Train(Openers(graph, draft, workspace, cancellation), new WorkOptions(), cancellation);
        var path = workspace.NewFile("models", draft.Name, ".json");
        result.Model.Save(path);
        return new
        {
            Model = workspace.Relative(path),
            Trials = result.Model.Document.Provenance.Trials.Values.Sum(),
            Warnings = result.Warnings.Select(workspace.Shorten),
        };
    }

    private static List<Func<SourceSet>> Openers(
        Graph graph,
        Draft draft,
        Workspace workspace,
        CancellationToken cancellation
    ) =>
        [
            .. workspace
                .Inputs(graph, draft)
                .Select<GraphInput, Func<SourceSet>>(input =>
                    input.Inputs.Any(LslAddress.Is) ? throw Endless() : () => Open(input, workspace, cancellation)
                ),
        ];

    // Whether a plugin's input is live shows only once it is open.
    private static SourceSet Open(GraphInput input, Workspace workspace, CancellationToken cancellation)
    {
        var sources = workspace.Open(input, new InputOptions { Cancellation = cancellation });
        if (!sources.IsLive)
            return sources;
        sources.Dispose();
        throw Endless();
    }

    private static SignalFlowException Endless() =>
        new("A live stream has no end, so it cannot be scored or trained on. Calibrate first, or pick a recording.");
}
