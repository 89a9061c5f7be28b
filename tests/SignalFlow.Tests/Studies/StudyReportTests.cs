using System.Text.Json.Nodes;

namespace SignalFlow.Tests;

public sealed class StudyReportTests : IDisposable
{
    private static readonly string Three =
        "\"subjects\": { "
        + string.Join(", ", Enumerable.Range(1, 3).Select(s => $"\"S{s}\": \"{StudyBench.Simulated(s)}\""))
        + " }";

    private readonly StudyBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void The_tables_give_what_SciPy_makes_of_the_tidy_results()
    {
        const string Script = """
            import csv, json, sys, numpy as np
            from scipy import stats
            def table(name):
                return list(csv.DictReader(open(f"{sys.argv[1]}/{name}.csv")))
            rows, summary, tests = table("results"), table("summary"), table("comparisons")
            def subjects(graph, length, figure="accuracy"):
                own = [float(row[figure]) for row in rows if (row["graph"], row["trials.length"]) == (graph, length)]
                return np.reshape(own, (3, 2)).mean(axis=1)
            pairs = []
            for row in summary:
                for figure in ("accuracy", "bitsPerMinute"):
                    values = subjects(row["graph"], row["trials.length"], figure)
                    pairs += [(values.mean(), float(row[figure]))]
                    pairs += [(values.std(ddof=1), float(row[figure + "Deviation"]))]
            for row in tests:
                a, b = (subjects(row[side], row[side + "Settings"].split("=")[1]) for side in ("first", "second"))
                pairs += [((a - b).mean(), float(row["difference"])), (stats.ttest_rel(a, b).pvalue, float(row["tP"]))]
            print(json.dumps(pairs))
            """;
        var python = Needs.Python("scipy");
        bench
            .Write(
                Three
                    + """, "graphs": ["cca.json", "lda.json"], "grid": { "trials.length": [1, 3] }, "seeds": [0, 1] """
            )
            .Run()
            .Succeeded();
        var pairs = JsonNode.Parse(Child.Run(python, ["-c", Script, bench.Results]).Succeeded().Output)!.AsArray();
        Assert.Equal(4 * 4 + 2 * 2, pairs.Count);
        Near.Equal([.. pairs.Select(pair => (double)pair![0]!)], [.. pairs.Select(pair => (double)pair![1]!)], 1e-12);
    }

    [Fact]
    public void A_setting_that_goes_with_the_length_starts_no_curve_of_its_own()
    {
        var study = bench
            .Write(
                Three
                    + """
                    , "graphs": "cca.json", "set": { "trials.end": 4 },
                    "grid": [{ "trials.length": 1, "trials.step": 0.5, "scores.harmonics": [1, 2] },
                        { "trials.length": 2, "trials.step": 1, "scores.harmonics": [1, 2] }]
                    """
            )
            .Plan()
            .Study;
        var lengths = new WindowLengths(study.Variants);
        Assert.Equal(
            [
                (1, "cca, scores.harmonics=1"),
                (1, "cca, scores.harmonics=2"),
                (2, "cca, scores.harmonics=1"),
                (2, "cca, scores.harmonics=2"),
            ],
            study.Variants.Select(variant => (lengths.Seconds(variant), lengths.Series(variant)))
        );
        Assert.Equal(2, bench.Run("--json").Json()["comparisons"]!.AsArray().Count);
        Assert.Equal(2, bench.Read("report.html").Split("<svg").Length - 1);
        Assert.Equal(1, bench.Read("report.html").Split("stroke-dasharray").Length - 1);
    }

    [Fact]
    public void Without_window_lengths_the_means_are_bars_with_a_chance_line()
    {
        bench.Write(Three + """, "graphs": ["cca.json", "lda.json"]""").Run().Succeeded();

        // The simulator has four targets, equally often.
        Assert.Contains("chance, 25.0 %", bench.Read("report.html"));
        Assert.Equal(1, bench.Read("report.html").Split("stroke-dasharray").Length - 1);
    }

    [Theory]
    [InlineData(3, 3)]
    [InlineData(11, 10)]
    public void With_one_graph_its_lengths_are_compared_and_with_many_only_against_the_first(int lengths, int tests)
    {
        var values = string.Join(',', Enumerable.Range(10, lengths).Select(tenths => $"{tenths}e-1"));
        bench.Write($$"""{{Three}}, "graphs": "cca.json", "grid": { "trials.length": [{{values}}] }""");
        Assert.Equal(tests, bench.Run("--json").Json()["comparisons"]!.AsArray().Count);
    }

    [Fact]
    public void Names_stay_text_in_the_page_and_in_a_spreadsheet()
    {
        bench
            .Write(
                """
                "description": "<b>mine</b>",
                "subjects": { "=1+1": "sim:ssvep,trials=4", "a,\"b\"": "sim:ssvep,seed=2,trials=4" },
                "graphs": { "<script>": "cca.json" }, "grid": { "trials.length": [1, 2] }
                """
            )
            .Run()
            .Succeeded();
        Assert.Contains("<script>,1,trial,'=1+1,0,", bench.Read("results.csv"));
        Assert.Contains(",\"a,\"\"b\"\"\",", bench.Read("results.csv"));
        Assert.DoesNotMatch("<script|<b>mine", bench.Read("report.html"));
        Assert.Contains("&lt;script&gt;", bench.Read("report.html"));
    }

    [Fact]
    public void A_split_by_window_is_marked_as_leaking_wherever_it_is_shown()
    {
        var run = bench.Write(Three + """, "graphs": "lda.json", "split": "window" """).Run().Succeeded();
        Assert.Contains("window (leaks)", run.Output);
        Assert.Contains("warning: Splitting by window leaks", run.Error);
        Assert.Contains("by subject, split by window (leaks)", bench.Read("report.html"));
    }

    // This file stands for those on users' disks, so it is never made again.
    [Fact]
    public void A_unit_of_the_first_format_still_reads()
    {
        var text = File.ReadAllText(Repo.File("tests/SignalFlow.Tests/Studies/Expected/unit-1.json"));
        var unit = UnitResult.Parse(System.Text.Encoding.UTF8.GetBytes(text))!;
        Assert.Equal(("trial", 2, 3, 1), (unit.Fold.Split, unit.Fold.Folds, unit.Fold.Seed, unit.Fold.Index));
        Assert.Equal((256, "10", 4), (unit.Recordings[0].EpochRate, unit.Classes[0], unit.Decisions.Count));
        var written = JsonNode.Parse(unit.ToJson())!.AsObject();
        Assert.True(written.Remove("checksum"));
        Assert.True(JsonNode.DeepEquals(JsonNode.Parse(text), written));
    }
}
