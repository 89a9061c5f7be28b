using System.Text.RegularExpressions;

namespace SignalFlow.Tests;

public sealed partial class UnitChecksumTests
{
    [Theory, InlineData("label"), InlineData("label and checksum"), InlineData("copy")]
    public void An_altered_unit_is_named_and_never_counted(string change)
    {
        using var bench = new StudyBench();
        bench.Record("a.edf", 1);
        bench.Write(""" "subjects": "{subject}.edf", "graphs": "lda.json", "folds": 2 """).Run().Succeeded();
        var before = StudyBench.Contents(bench.Results);
        var file = bench.UnitFiles[0];
        var relabelled = File.ReadAllText(file).Replace("\"label\":\"10\"", "\"label\":\"12\"");
        File.WriteAllText(
            file,
            change switch
            {
                "label" => relabelled,
                "copy" => File.ReadAllText(bench.UnitFiles[1]),
                _ => Checksum().Replace(relabelled, ""),
            }
        );
        var complaint = $"{Path.GetFileName(file)} was changed after it was stored";

        var status = bench.Run("--status", "--json").Json();
        Assert.Equal(1, (int)status["failed"]!);
        Assert.Contains(complaint, (string?)Assert.Single(status["failures"]!.AsArray()));
        Assert.Equal(1, bench.Run("--report").ExitCode);
        Assert.Contains(complaint, bench.Read("report.html"));

        var rerun = bench.Run("--json");
        Assert.Contains(complaint, rerun.Error);
        Assert.Contains(complaint, rerun.Json()["warnings"]!.ToJsonString());
        Assert.Equal(before, StudyBench.Contents(bench.Results));
    }

    [GeneratedRegex(",\"checksum\":\"[^\"]*\"")]
    private static partial Regex Checksum();
}
