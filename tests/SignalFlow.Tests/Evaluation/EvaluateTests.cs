namespace SignalFlow.Tests;

public sealed class EvaluateTests
{
    [Fact]
    public void The_figures_follow_from_the_decisions_that_run_prints()
    {
        string[] graph = ["ssvep-cca", "--set", "trials.length=1", "--json"];
        var decisions = Tool.Run(["run", .. graph])
            .JsonLines()
            .Select(line => ((string)line["truth"]!, (string)line["label"]!))
            .ToList();
        var result = Tool.Run(["evaluate", .. graph]).Json();
        string[] classes = ["8.57", "10", "12", "15"];
        Assert.Equal(decisions.Count(pair => pair.Item1 == pair.Item2) / 40.0, (double)result["accuracy"]!);
        Assert.Equal(
            classes.SelectMany(truth =>
                classes.Select(label => decisions.Count(pair => pair == (truth, label))).Append(0)
            ),
            result["confusion"]!.AsArray().SelectMany(row => row!.AsArray().Select(count => (int)count!))
        );
        Assert.Equal((0.25, (38 + 256) / 256.0), ((double)result["chance"]!, (double)result["selectionTime"]!));
        Assert.Equal(
            (double)result["bitsPerMinute"]! * 294 / 256 / 2,
            (double)Tool.Run(["evaluate", .. graph, "--selection-time", "2"]).Json()["bitsPerMinute"]!,
            1e-9
        );
    }

    [Fact]
    public void The_seed_alone_decides_the_result()
    {
        string[] graph =
        [
            "evaluate",
            "ssvep-lda",
            "--set",
            "trials.length=1",
            "-i",
            "sim:ssvep",
            "-i",
            "sim:ssvep,seed=2",
            "--json",
        ];
        Assert.Single(
            new[] { "1", "2", "7" }
                .Select(threads => Tool.Run([.. graph, "--threads", threads]).Succeeded().Output)
                .Distinct()
        );
        Assert.NotEqual(Tool.Run(graph).Output, Tool.Run([.. graph, "--seed", "1"]).Succeeded().Output);
    }

    [Fact]
    public void Sliding_windows_are_counted_as_trials_in_the_interval()
    {
        var result = Tool.Run("evaluate", "ssvep-cca", "--set", "trials.step=0.1", "--set", "trials.end=4.1", "--json")
            .Json();
        Assert.Equal((400, 40, 3.0), ((int)result["total"]!, (int)result["trials"]!, (double)result["selectionTime"]!));
        Assert.Equal(Learning.Metrics.Interval((double)result["accuracy"]!, 40).Low, (double)result["interval"]![0]!);
    }

    [Fact]
    public void Rejected_epochs_are_counted_and_still_hold_their_place_among_the_first()
    {
        var signal = TestSignal
            .Read("sim:ssvep,trials=20")
            .WithValue(600, 0, double.NaN)
            .WithValue(600 + 6 * 256, 0, 1e6);
        var result = Rig.Chain(
                new EpochNode { Length = 1 },
                new Reject { Max = 1e4 },
                new Cca { Frequencies = [10, 12] },
                new Lda()
            )
            .Evaluate([signal.Opener()], new EvaluationOptions { Split = Split.First(12) }, default);
        Assert.Equal((8, 2), (result.Total, result.Rejected));
    }

    [Fact]
    public void The_same_recording_twice_counts_once_even_when_converted()
    {
        using var folder = new TempFolder();
        Tool.Run("convert", "sim:ssvep", folder["copy.edf"]).Succeeded();
        var result = Tool.Run(
                "evaluate",
                "ssvep-lda",
                "-i",
                "sim:ssvep",
                "-i",
                "sim:ssvep",
                "-i",
                folder["copy.edf"],
                "-i",
                "sim:ssvep,seed=2",
                "--json"
            )
            .Json();
        Assert.Equal(80, (int)result["total"]!);
        Assert.Equal(2, result["warnings"]!.AsArray().Count(warning => warning!.ToString().Contains("same recording")));
    }

    [Fact]
    public void Few_trials_and_many_features_still_fit()
    {
        var graph = Rig.Chain(new EpochNode { Length = 4 }, new Spectrum { Log = true }, new Standardise(), new Lda());
        var signal = TestSignal.Read("sim:ssvep,trials=6,frequencies=12/15,strength=10");
        var flat = signal with { Samples = [.. signal.Samples.Select((value, i) => i % 8 == 7 ? 0 : value)] };
        var result = graph.Evaluate([flat.Opener()], new EvaluationOptions(), default);
        Assert.Equal(6, result.Total);
        Assert.Contains(result.Warnings, warning => warning.Contains("Use --folds 3"));
    }

    [Theory]
    [InlineData("ssvep-lda -i sim:ssvep,frequencies=10", "only one class")]
    [InlineData("ssvep-lda -i sim:ssvep,trials=5", "only one trial of class")]
    [InlineData("ssvep-lda --folds 41", "Use --folds 10")]
    [InlineData("ssvep-lda --split file", "2 or more different recordings")]
    [InlineData("ssvep-lda --split first:40", "none is left")]
    [InlineData("ssvep-lda -i sim:ssvep -i sim:ssvep,rate=250", "has a rate of 256 Hz, and the input has 250 Hz")]
    [InlineData("ssvep-cca -i sim:ssvep,frequencies=7/9", "Map the markers")]
    [InlineData("ssvep-cca --set trials.type=window --set trials.length=1", "no true class")]
    [InlineData("ssvep-cca --set trials.start=999", "No epoch was cut")]
    [InlineData("ssvep-cca --tap scores", "only decisions can be scored")]
    public void What_cannot_be_scored_says_what_to_change(string arguments, string says) =>
        Tool.Run(["evaluate", .. arguments.Split(' ')]).Refused(says);

    [Fact]
    public void The_report_is_one_page_in_which_text_stays_text()
    {
        using var folder = new TempFolder();
        Tool.Run(
                "evaluate",
                "ssvep-lda",
                "--set",
                """trials.labels={"10":"<script>alert(1)</script>","12":"a&b^{"}""",
                "--report",
                folder["report.html"]
            )
            .Succeeded();
        var page = File.ReadAllText(folder["report.html"]);
        Assert.Contains("<svg", page);
        Assert.Contains("&lt;script&gt;alert(1)", page);
        Assert.DoesNotMatch("<script|src=|href=|@import", page);
    }
}
