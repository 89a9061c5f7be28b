using System.Text.RegularExpressions;

namespace SignalFlow.Tests;

public sealed class EvaluationReportTests : IDisposable
{
    private static readonly Graph Decoder = Graph.Load(Repo.File("graphs/ssvep-cca.json"), BuiltInNodes.Catalog);

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void It_shows_the_EEG_after_the_cues_of_each_class_and_of_no_other_marker()
    {
        var labels = """trials.labels={"12":"left","15":"right"}""";
        Tool.Run("evaluate", "ssvep-lda", "--set", labels, "--report", folder["report.html"]).Succeeded();
        var page = File.ReadAllText(folder["report.html"]);

        var captions = Regex.Matches(page, @"<figcaption>(\S+) \((\d+) cues\)").Select(match => match.Groups[1].Value);
        Assert.Equal(["left", "right"], captions.Distinct().Order());
        Assert.Matches(@"<td>left</td><td>[^<]*\b12 Hz", page);
        Assert.Matches(@"<td>right</td><td>[^<]*\b15 Hz", page);
    }

    [Fact]
    public void A_hundred_recordings_show_no_more_than_twenty_do()
    {
        Assert.InRange(RowsInSight(100), 1, RowsInSight(20));

        int RowsInSight(int count)
        {
            var inputs = Enumerable
                .Range(1, count)
                .Select(seed => $"sim:ssvep,trials=4,rate=128,channels=2,seed={seed}");
            var page = Regex.Replace(
                PageOf(Decoder.Evaluate(inputs)),
                "<details>.*?</details>",
                "",
                RegexOptions.Singleline
            );
            var start = page.IndexOf("By recording", StringComparison.Ordinal);
            var byRecording = page[start..page.IndexOf("The EEG behind", StringComparison.Ordinal)];
            Assert.Contains($"in 4 of {count} recordings", page);
            return Regex.Count(byRecording, "<tr>|<rect ");
        }
    }

    [Fact]
    public void It_is_still_written_when_the_recording_has_gone()
    {
        Tool.Run("convert", "sim:ssvep,trials=8", folder["a.xdf"]).Succeeded();
        var result = Decoder.Evaluate([folder["a.xdf"]]);
        File.Delete(folder["a.xdf"]);

        Assert.All(new[] { "Confusion matrix", "It cannot be shown" }, part => Assert.Contains(part, PageOf(result)));
    }

    private string PageOf(EvaluationResult result)
    {
        result.SaveReport(folder["report.html"]);
        return File.ReadAllText(folder["report.html"]);
    }
}
