namespace SignalFlow.Evaluation;

/// <summary>Presents an evaluation as a page with tables and plots.</summary>
public static class EvaluationReport
{
    /// <summary>Writes the result as one self-contained HTML page, whole or not at all.</summary>
    public static void SaveReport(this EvaluationResult result, string path)
    {
        var graph = result.Graph;
        var page = new HtmlPage(
            graph.Place is { } place ? $"Evaluation of {Path.GetFileName(place.File)}" : "Evaluation"
        );
        if (graph.Description is { } description)
            page.Paragraph(description);
        foreach (var warning in result.Warnings)
            page.Warning(warning);
        page.Figures(ResultText.Figures(result));
        AddClasses(page, result);
        foreach (var (heading, scores) in ResultText.Breakdowns(result))
        {
            page.Heading($"By {heading}");
            page.Markup(
                Plots.Bars(
                    [.. scores.Select(score => (score.Name, score.Accuracy))],
                    "Accuracy (%); the dashed line is chance",
                    result.Chance
                )
            );
            page.Table(
                [heading, "correct", "total", "accuracy"],
                scores.Select(score =>
                    new[] { score.Name, $"{score.Correct}", $"{score.Total}", ResultText.Percent(score.Accuracy) }
                )
            );
        }
        SearchReport.Add(page, result);

        page.Heading("Method");
        page.Paragraph(
            $"SignalFlow {Trainer.Version.Split('+')[0]}; {result.Protocol}. Inputs: "
                + $"{Phrase.List(result.Recordings.Select(each => each.Name), 100)}."
        );
        page.Code("The graph, with every setting", graph.ToJson());
        AtomicFile.WriteText(path, page.ToString());
    }

    private static void AddClasses(HtmlPage page, EvaluationResult result)
    {
        var columns = result.Classes.Count + (result.Confusion.Any(row => row[^1] > 0) ? 1 : 0);
        var rows = result.Classes.Zip(result.Confusion).ToList();
        page.Heading("Confusion matrix");
        page.HeatTable(
            ["true \\ chosen", .. result.Classes.Append("none").Take(columns)],
            rows.Select(row => (row.First, (IReadOnlyList<int>)[.. row.Second.Take(columns)]))
        );
        page.Heading("By class");
        var recalls = rows.Index()
            .Where(row => row.Item.Second.Sum() > 0)
            .Select(row => (row.Item.First, (double)row.Item.Second[row.Index] / row.Item.Second.Sum()));
        page.Markup(Plots.Bars([.. recalls], "Epochs of the class that were decided right (%)"));
    }
}
