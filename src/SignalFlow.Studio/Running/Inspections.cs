using SignalFlow.Evaluation;
using SignalFlow.Evaluation.Drafting;
using SignalFlow.Live;

namespace SignalFlow.Studio;

/// <param name="Draft">Gives the inputs, and the settings of the source that reads them.</param>
/// <param name="Markers">The LSL stream that gives a live input its markers.</param>
internal sealed record InspectRequest(Draft Draft, string? Markers = null);

/// <param name="Report">The address of the HTML report, which also names the inspection.</param>
internal sealed record InspectionView(string Report, bool IsLive);

/// <param name="Report">That of the inspection to draft from.</param>
/// <param name="Frequencies">Of the flicker, as typed.</param>
internal sealed record DecoderRequest(string Report, string Frequencies = "");

/// <param name="Findings">In sentences, of which the first is the verdict.</param>
/// <param name="Graph">The text of the drafted graph; null where no response was found.</param>
internal sealed record DecoderView(IReadOnlyList<string> Findings, string? Graph);

/// <summary>
/// Looks into inputs and drafts the graph that decodes them, as the inspect command does. These are two steps, so that
/// the report is shown while the slower one is under way, and stays if that fails.
/// </summary>
internal sealed class Inspections(Workspace workspace, ReportShelf reports)
{
    private volatile Inspected? last;

    public InspectionView Inspect(InspectRequest request, CancellationToken cancellation)
    {
        var graph = request.Draft.ReadSources(workspace);
        var skipped = new WarningLog();
        var inputs = workspace
            .Inputs(graph, request.Draft, skipped)
            .Select(each => each.WithMarkers(request.Markers))
            .ToList();
        var openers = Openers(inputs, cancellation);
        // The first recording carries the warnings of skipped files into the report.
        openers[0] = () =>
        {
            var sources = Open(inputs[0], cancellation);
            sources.First.Warnings.AddAll(skipped);
            return sources;
        };
        var inspection = Inspector.Inspect(graph, openers, new WorkOptions(), cancellation);
        var report = reports.Add(workspace.Shorten(inspection.ToPage().ToString()));
        last = new Inspected(report, graph, inputs, inspection);
        return new InspectionView(report, inputs.Any(input => input.MayBeLive));
    }

    public DecoderView DraftDecoder(DecoderRequest request, CancellationToken cancellation)
    {
        if (last is not { } inspected || inspected.Report != request.Report)
            throw new SignalFlowException("Something else has been inspected since. Press Inspect again.");
        if (inspected.Inputs.Find(input => input.MayBeLive) is { } live)
            throw Drafter.NeedsRecording(live.ToString());
        var frequencies = FrequencyList.Parse(request.Frequencies);
        var options = new DraftOptions { Frequencies = frequencies.Length > 0 ? frequencies : null };
        var openers = Openers(inspected.Inputs, cancellation);
        var drafted = Drafter.Draft(inspected.Graph, openers, inspected.Inspection, options, cancellation);
        return new DecoderView([.. drafted.Findings.Select(workspace.Shorten)], drafted.Graph);
    }

    private List<Func<SourceSet>> Openers(List<GraphInput> inputs, CancellationToken cancellation) =>
        inputs.ConvertAll<Func<SourceSet>>(input => () => Open(input, cancellation));

    private SourceSet Open(GraphInput input, CancellationToken cancellation)
    {
        var sources = workspace.Open(input, new InputOptions { Cancellation = cancellation });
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

    private sealed record Inspected(string Report, Graph Graph, List<GraphInput> Inputs, Inspection Inspection);
}
