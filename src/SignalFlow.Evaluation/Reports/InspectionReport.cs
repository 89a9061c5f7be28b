namespace SignalFlow.Evaluation;

/// <summary>Presents an inspection as a page with tables and plots.</summary>
internal static class InspectionReport
{
    /// <summary>Writes it as one self-contained HTML page, whole or not at all.</summary>
    public static void SaveReport(this Inspection inspection, string path) =>
        AtomicFile.WriteText(path, inspection.ToPage().ToString());

    /// <summary>The page, to which a caller may add. Its <c>ToString</c> is the HTML.</summary>
    public static HtmlPage ToPage(this Inspection inspection)
    {
        var page = new HtmlPage("Inspection");
        foreach (var warning in inspection.Warnings)
            page.Warning(warning);
        page.Table(
            ["channel", "verdict", "advice"],
            inspection.Channels.Select(channel => new[] { channel.Name, channel.Verdict.Word, channel.Advice }),
            wordy: true
        );
        return page;
    }
}
