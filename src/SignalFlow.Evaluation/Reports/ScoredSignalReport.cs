using SignalFlow.Live;

namespace SignalFlow.Evaluation;

/// <summary>
/// The part of an evaluation's page that shows the EEG behind the score. A few recordings are read again for it, so
/// that an evaluation without a report pays nothing.
/// </summary>
internal static class ScoredSignalReport
{
    private const int MostRecordings = 4;

    public static void Add(HtmlPage page, EvaluationResult result)
    {
        page.Heading("The EEG behind the score");
        if (result.Inputs.Count == 0)
        {
            page.Paragraph("A live stream cannot be read again. Record it, and evaluate the file.");
            return;
        }
        Inspection inspection;
        try
        {
            inspection = Inspect(result);
        }
        catch (SignalFlowException e)
        {
            page.Paragraph($"It cannot be shown: {e.Message}");
            return;
        }
        page.Paragraph(
            $"As the first source reads it, before any other node, in {inspection.Recordings.Count} of "
                + $"{Phrase.Count(result.Inputs.Count, "recording")}: "
                + $"{Phrase.List(inspection.Recordings.Select(each => Path.GetFileName(each.Name)))}. "
                + "Each cue is named by its class."
        );
        foreach (var (verdict, names, advice) in inspection.Faults().Take(MostRecordings))
            page.Warning($"{names}: {verdict}. {advice}");
        if (inspection.Averages is not { } averages)
            return;
        page.Folded("Traces and spectra of the channels", () => InspectionReport.AddSignal(page, inspection, averages));
        ResponseReport.Add(page, inspection);
    }

    private static Inspection Inspect(EvaluationResult result)
    {
        var classes = result
            .Outcomes.SelectMany(fold => fold.Decisions)
            .Select(decision => decision.Stamp)
            .Where(stamp => stamp is { Marker: not null, Truth: not null })
            .DistinctBy(stamp => stamp.Marker)
            .ToDictionary(stamp => stamp.Marker!, stamp => stamp.Truth!);
        var count = Math.Min(MostRecordings, result.Inputs.Count);
        var spread = Enumerable.Range(0, count).Select(n => result.Inputs[n * result.Inputs.Count / count]);
        var options = new WorkOptions { Duration = result.Duration };
        // A class is a cue even if its name is like a note's.
        Predicate<Marker>? isCue = classes.Count == 0 ? null : _ => true;
        return Inspector.Inspect(result.Graph, [.. spread.Select(WithCuesAlone)], options, default, isCue);

        // Decisions that were made without cues name no marker.
        Func<SourceSet> WithCuesAlone(Func<SourceSet> open) =>
            classes.Count == 0 ? open : () => open().Select(source => new Cues(source, classes));
    }

    /// <param name="classes">By the text of each marker that is a cue.</param>
    private sealed class Cues(SignalSource source, Dictionary<string, string> classes) : WrappedSource(source)
    {
        public override bool TryRead(int maxSamples, out SignalBlock block, CancellationToken cancellation = default)
        {
            if (!Inner.TryRead(maxSamples, out block, cancellation))
                return false;
            var cues = block.Markers.ToArray().Where(marker => classes.ContainsKey(marker.Text));
            block = block with { Markers = cues.Select(cue => cue with { Text = classes[cue.Text] }).ToArray() };
            return true;
        }
    }
}
