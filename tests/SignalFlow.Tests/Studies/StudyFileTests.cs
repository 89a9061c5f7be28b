using System.Text;

namespace SignalFlow.Tests;

public sealed class StudyFileTests : IDisposable
{
    private const string One = """ "subjects": { "a": "sim:ssvep,trials=8" } """;
    private const string Cca = One + """, "graphs": "cca.json" """;

    private readonly StudyBench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void Every_error_is_reported_at_once_with_its_file_and_line()
    {
        bench.Record("a.edf", 1);
        bench.Folder.Write("typo.json", "{ \"extends\": \"cca.json\",\n\"nodes\": { \"band\": { \"lwo\": 3 } } }");
        var refused = bench
            .Write(
                """
                "subjects": { "a": "a.edf",
                  "b": "a.efd" },
                "graphs": { "CCA": "cca.json", "typo": "typo.json",
                  "gone": "ccca.json" },
                "grid": { "trials.length": [1,
                  -2] },
                "seed": 3,
                "split": "subjcts"
                """
            )
            .Run()
            .Refused(
                "study.json:2: ",
                "Did you mean a.edf?",
                "study.json:4: ",
                "Did you mean cca.json?",
                "study.json:6: node \"trials\"",
                "study.json:7: ",
                "Did you mean \"seeds\"?",
                "study.json:8: ",
                "typo.json:2: "
            );
        Assert.Equal(6, refused.Error.Split("error: ").Length - 1);
        Assert.False(Directory.Exists(bench.Results));
    }

    [Theory]
    [InlineData(One, "has no \"graphs\"")]
    [InlineData(""" "graphs": "cca.json" """, "has no \"subjects\"")]
    [InlineData(""" "nodes": {} """, "This is a graph, not a study")]
    [InlineData(Cca + """, "version": 2 """, "has version 2")]
    [InlineData(Cca + """, "folds": 1 """, "from 2 to")]
    [InlineData(Cca + """, "folds": 2, "FOLDS": 3 """, "given twice")]
    [InlineData(Cca + """, "seeds": [1, 1.0] """, "has 1 twice")]
    [InlineData(Cca + """, "seeds": [] """, "is empty")]
    [InlineData(Cca + """, "pause": -1 """, "number of seconds")]
    [InlineData(Cca + """, "data": "nowhere" """, "There is no folder")]
    [InlineData(Cca + """, "grid": { "length": [1] } """, "ID.SETTING")]
    [InlineData(Cca + """, "grid": { "trial.length": [1] } """, "Did you mean \"trials\"?")]
    [InlineData(Cca + """, "grid": { "trials.lenght": [1] } """, "Did you mean \"length\"?")]
    [InlineData(Cca + """, "grid": { "trials.length": [2, 2.0] } """, "has 2 twice")]
    [InlineData(Cca + """, "grid": [{ "trials.length": 2 }, { "trials.length": [1, 2] }] """, "this point twice")]
    [InlineData(Cca + """, "grid": 3 """, "must be an object")]
    [InlineData(Cca + """, "grid": { "band.high": [40, 200] } """, "setting \"high\"")]
    [InlineData(Cca + """, "set": { "eeg.positions": "cap.loc" } """, "cap.loc does not exist")]
    [InlineData(One + """, "graphs": [] """, "is empty")]
    [InlineData(One + """, "graphs": ["cca.json", "./cca.json"] """, "given twice")]
    [InlineData(One + """, "graphs": "study.json" """, "This is a study, not a graph")]
    [InlineData(One + """, "graphs": { "x": { "path": "cca.json" } } """, "needs a name and a file")]
    [InlineData(
        One + """, "graphs": { "x": { "file": "cca.json", "tap": "scores" } } """,
        "only decisions can be scored"
    )]
    [InlineData(
        One
            + """, "graphs": { "x": { "file": "cca.json", "set": { "band.low": 4 } } }"""
            + """, "grid": { "band.low": [5, 6] } """,
        "Keep one of the two"
    )]
    [InlineData(One + """, "graphs": { "x": { "file": "cca.json", "continuous": 0 } } """, "number of seconds")]
    [InlineData(One + """, "graphs": "lda.json", "split": "file" """, "needs 2 or more recordings")]
    [InlineData(One + """, "graphs": "lda.json", "split": "subject" """, "two or more subjects")]
    [InlineData(
        """ "subjects": { "a": "sim:ssvep", "b": "sim:ssvep" }, "graphs": "lda.json", "split": "subject" """,
        "both learned and scored"
    )]
    [InlineData(
        """ "subjects": { "a": "sim:ssvep", "b": "sim:ssvep,rate=500" }, "graphs": "lda.json", "split": "subject" """,
        "can be used together"
    )]
    [InlineData(""" "subjects": { "a": "lsl:type=EEG" }, "graphs": "cca.json" """, "is live")]
    [InlineData(""" "subjects": { "a": "sim:ssvep,sede=2" }, "graphs": "cca.json" """, "Did you mean \"seed\"?")]
    [InlineData(""" "subjects": { "a": "cca.json" }, "graphs": "cca.json" """, "no format that SignalFlow reads")]
    [InlineData(
        """ "subjects": { "a": [], "b": 4, "c": "\u0000" }, "graphs": "cca.json" """,
        "needs a name and recordings"
    )]
    [InlineData(""" "subjects": "*.edf", "graphs": "cca.json" """, "{subject}")]
    [InlineData(""" "subjects": "{subject}.edf", "graphs": "cca.json" """, "--data")]
    public void A_wrong_study_is_refused_before_anything_is_written(string study, string message)
    {
        bench.Write(study).Run().Refused(message, "study.json:1: ");
        Assert.False(Directory.Exists(bench.Results));
    }

    [Fact]
    public void A_study_past_a_limit_is_refused_without_being_expanded()
    {
        var values = $"[{string.Join(',', Enumerable.Range(1, 1000))}]";
        bench
            .Write(
                $$"""{{Cca}}, "grid": { "band.low": {{values}}, "band.high": {{values}}, "band.order": {{values}} }"""
            )
            .Run()
            .Refused("more than 10000 points");
        bench
            .Write(
                $$"""
                {{One}}, "grid": { "band.low": {{values}} },
                "graphs": { "x": { "file": "cca.json", "grid": { "band.high": {{values}} } } }
                """
            )
            .Run()
            .Refused("more than 10000 variants");
        bench
            .Write($$"""{{One}}, "graphs": "lda.json", "seeds": {{values}}, "folds": 1000""")
            .Run()
            .Refused("1000000 units", "the limit is 200000");
        bench.Write($"\"description\": \"{new string('x', 1 << 20)}\"").Run().Refused("larger than 1 MB");
    }

    [Theory]
    [InlineData("--status --slurm", "do different things")]
    [InlineData("--time 10", "Add --slurm")]
    [InlineData("--wait", "Add --slurm")]
    [InlineData("--slurm --partition=", "--partition")]
    [InlineData("--cancel", "no job is known")]
    public void Options_that_make_no_sense_are_refused(string options, string message) =>
        bench.Write(Cca).Run(options.Split(' ')).Refused(message);

    [Fact]
    public void A_study_reads_the_same_however_it_was_saved()
    {
        bench.Record("données/a.edf", 1);
        var clean = bench
            .Write(""" "subjects": { "Zoë": "données/a.edf" }, "graphs": ["cca.json"], "seeds": [2] """)
            .Rows()
            .Single()
            .ToJsonString();
        const string Messy =
            "// Mine\r\n{ \"Subjects\": { \" Zoë \": [\"données\\\\a.edf\",], "
            + "},\r\n/* One */ \"graphs\": \".\\\\cca.json\", \"seeds\": \"2\", \"folds\": null, }\r\n";
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.Latin1 })
        {
            bench.Folder.Write("study.json", [.. encoding.GetPreamble(), .. encoding.GetBytes(Messy)]);
            Assert.Equal(clean, bench.Rows().Single().ToJsonString());
        }
    }

    [Theory]
    [InlineData("sub-{subject}/eeg/*.edf", "2:2 10:1")]
    [InlineData("**/s{subject}_*.edf", "2:2 10:1")]
    [InlineData("**_run_{subject}.edf", "1:2 2:1")]
    [InlineData("SUB-?/eeg/{subject}_*.EDF", "s2:2")]
    [InlineData("sub-*/eeg/*_{subject}.edf", "1:2 2:1")]
    [InlineData("{subject}", "sub-2:2 sub-10:1")]
    [InlineData("sub-{subject}\\\\eeg\\\\", "2:2 10:1")]
    [InlineData("sub-{subject}/eeg/s{subject}_run_1.edf", "2:1 10:1")]
    public void A_pattern_finds_the_subjects_in_the_order_of_their_numbers(string pattern, string expected)
    {
        foreach (var name in new[] { "sub-10/eeg/s10_run_1.edf", "sub-2/eeg/s2_run_1.edf", "sub-2/eeg/s2_run_2.edf" })
            bench.Folder.Write($"set [1]/{name}", "");
        bench.Write($""" "subjects": "{pattern}", "graphs": "cca.json" """);
        var study = StudyReader.Read(bench.Folder["study.json"], BuiltInNodes.Catalog, bench.Folder["set [1]"], _ =>
            false
        );
        Assert.Equal(
            expected,
            string.Join(' ', study.Subjects.Select(subject => $"{subject.Name}:{subject.Inputs.Count}"))
        );
    }

    [Fact]
    public void Its_own_tables_are_neither_taken_for_recordings_nor_written_over_one()
    {
        bench.Record("a/1.csv", 1);
        bench.Write(""" "subjects": "{subject}/*.csv", "graphs": "cca.json" """);
        Assert.Single(bench.Rows());
        Assert.Single(bench.Rows());
        bench.Record("out/results.csv", 2);
        bench
            .Write(""" "subjects": { "a": "out/results.csv" }, "graphs": "cca.json" """)
            .Run()
            .Refused("is also an input");
    }

    [Fact]
    public void A_graph_has_its_own_settings_and_grid_beside_the_shared_ones()
    {
        var variants = bench
            .Write(
                One
                    + """
                    , "set": { "band.low": 6, "band.order": 2 }, "grid": { "trials.length": [1, 2] },
                    "graphs": {
                      "CCA": "cca.json",
                      "SVM": { "file": "lda.json", "set": { "band.low": 7, "choice.type": "svm" },
                               "grid": { "choice.c": [1, 1e1] } }
                    }
                    """
            )
            .Plan()
            .Study.Variants;
        Assert.Equal(
            [
                "CCA, trials.length=1",
                "CCA, trials.length=2",
                "SVM, trials.length=1, choice.c=1",
                "SVM, trials.length=1, choice.c=10",
                "SVM, trials.length=2, choice.c=1",
                "SVM, trials.length=2, choice.c=10",
            ],
            variants.Select(variant => $"{variant}")
        );
        Assert.Equal(
            [(6, 2), (7, 2)],
            variants
                .Select(variant => (Butterworth)variant.Graph["band"])
                .Select(band => (band.Low, band.Order))
                .Distinct()
        );
    }
}
