using SignalFlow.Evaluation;
using SignalFlow.Live;

namespace SignalFlow.Studio;

/// <param name="Draft">Gives the inputs, and the settings of the source that reads them.</param>
/// <param name="Markers">The LSL stream that gives a live input its markers.</param>
internal sealed record InspectRequest(Draft Draft, string? Markers = null);

/// <param name="Report">The address of the HTML report.</param>
internal sealed record InspectionView(string Report, bool IsLive);

/// <summary>Looks into a draft's inputs, as the inspect command does.</summary>
internal sealed class Inspections(Workspace workspace, ReportShelf reports)
{
    public InspectionView Inspect(InspectRequest request, CancellationToken cancellation)
    {
        var graph = request.Draft.ReadSources(workspace);
        var inputs = workspace.Inputs(graph, request.Draft);
        List<Func<SourceSet>> openers =
        [
            .. inputs.Select<GraphInput, Func<SourceSet>>(input => () => Open(input, request.Markers, cancellation)),
        ];
        var inspection = Inspector.Inspect(graph, openers, new WorkOptions(), cancellation);
        var report = reports.Add(workspace.Shorten(inspection.ToPage().ToString()));
        return new InspectionView(report, inputs.Any(input => input.MayBeLive));
    }

    private SourceSet Open(GraphInput input, string? markers, CancellationToken cancellation)
    {
        var sources = workspace.Open(input.WithMarkers(markers), new InputOptions { Cancellation = cancellation });
        try
        {
            foreach (var stream in LslSource.In(sources))
                stream.Subscribe(cancellation);
            return sources;
        }
        catch
        {
            sources.Dispose();
            throw;
        }
    }
}
