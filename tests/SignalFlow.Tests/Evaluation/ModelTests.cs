using System.Text.Json.Nodes;

namespace SignalFlow.Tests;

public sealed class ModelTests : IDisposable
{
    private readonly TempFolder folder = new();

    public ModelTests() =>
        Tool.Run("train", "ssvep-lda", "--input", "sim:ssvep,trials=20", "--model", ModelPath).Succeeded();

    private string ModelPath => folder["model.json"];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void The_model_that_was_scored_is_the_one_that_runs()
    {
        var graph = Graph.Load(Repo.File("graphs/ssvep-lda.json"), BuiltInNodes.Catalog);
        var scored = graph
            .Evaluate(["sim:ssvep,trials=20", "sim:ssvep,seed=5"], new EvaluationOptions { Split = Split.First(20) })
            .Outcomes.Single()
            .Decisions;
        var ran = graph.Run<Decision>(TestSignal.Read("sim:ssvep,seed=5"), model: Model.Load(ModelPath)).Items;
        Assert.Equal(
            scored.SelectMany(decision => decision.Scores.ToArray()),
            ran.SelectMany(decision => decision.Scores.ToArray())
        );
        Assert.Equal(40, ran.Count);
    }

    [Fact]
    public void A_model_runs_without_its_graph_file_and_without_cues()
    {
        string[] rest =
        [
            "--model",
            ModelPath,
            "--input",
            "sim:ssvep,seed=3",
            "--duration",
            "10",
            "--continuous",
            "0.5",
            "--json",
        ];
        Assert.Equal(15, Tool.Run(["run", .. rest]).JsonLines().Length);
        Assert.Equal(Tool.Run(["run", .. rest]).Output, Tool.Run(["run", "ssvep-lda", .. rest]).Output);
    }

    [Fact]
    public void Channels_are_matched_by_name_in_any_order_and_spelling()
    {
        var (model, signal) = (Model.Load(ModelPath), TestSignal.Read("sim:ssvep,trials=3,seed=3"));
        var shuffled = signal with
        {
            Info = new SignalInfo(
                256,
                signal
                    .Info.Channels.Reverse()
                    .Select(channel => $"EEG {channel.Name.ToUpperInvariant()}-REF")
                    .Append("Extra")
            ),
            Samples = [.. signal.Samples.Chunk(8).SelectMany(sample => Enumerable.Reverse(sample).Append(7))],
        };
        var graph = model.ReadGraph(BuiltInNodes.Catalog);
        Assert.Equal(
            graph.Run<Decision>(signal, model: model).Items[2].Scores.ToArray(),
            graph.Run<Decision>(shuffled, model: model).Items[2].Scores.ToArray()
        );
    }

    [Fact]
    public void A_model_that_does_not_match_says_how()
    {
        Tool.Run("run", "--model", ModelPath, "-i", "sim:ssvep,rate=250,channels=6")
            .Refused("rate of 256 Hz", "250 Hz", "channels Pz, Fpz");
        Tool.Run("run", "ssvep-lda", "--model", ModelPath, "--set", "band.low=6")
            .Refused("node \"band\", setting \"low\"", "trained with 5");
        Tool.Run("run", "ssvep-lda")
            .Refused("error: ssvep-lda:", "has not been trained", "`signalflow train ssvep-lda ");
        Tool.Run("run", "p300-speller").Refused("`signalflow train p300-speller ");
        Tool.Run("train", "ssvep-cca", "--model", ModelPath).Refused("no node that learns");
        Assert.Contains(
            "its score there leaks",
            Tool.Run("evaluate", "--model", ModelPath, "-i", "sim:ssvep,trials=20").Succeeded().Error
        );
    }

    [Fact]
    public void A_failed_or_interrupted_training_leaves_the_old_model()
    {
        var before = File.ReadAllText(ModelPath);
        Tool.Run("train", "ssvep-lda", "-i", "sim:ssvep,frequencies=10", "--model", ModelPath).Refused("one class");
        Assert.Equal(
            1,
            Tool.Run(["train", "ssvep-lda", "--model", ModelPath], new CancellationToken(canceled: true)).ExitCode
        );
        Assert.Equal(before, File.ReadAllText(ModelPath));
        Assert.Single(Directory.GetFiles(folder.Root));
    }

    [Fact]
    public void A_model_names_its_recordings_but_no_folder()
    {
        Tool.Run("convert", "sim:ssvep,trials=8", folder["anna.bdf"]).Succeeded();
        Tool.Run("train", "ssvep-lda", "--set", $"eeg.input={folder["anna.bdf"]}", "--model", ModelPath).Succeeded();
        Assert.Equal(
            "anna.bdf",
            (string?)JsonNode.Parse(File.ReadAllText(ModelPath))!["provenance"]!["recordings"]![0]!["name"]
        );
        Assert.DoesNotContain(Path.GetFileName(folder.Root), File.ReadAllText(ModelPath));
    }

    [Theory]
    [InlineData("\"version\":1,\"prov", "\"version\":3,\"prov", "Update SignalFlow")]
    [InlineData("signalflow-model", "other", "not a SignalFlow model")]
    [InlineData("\"weights\":[", "\"weights\":[1,", "damaged")]
    [InlineData("\"learned\":{\"choice\"", "\"learned\":{\"other\"", "damaged")]
    [InlineData("\"rate\":256", "\"rate\":null", "damaged")]
    [InlineData("\"classes\":[\"8.57\",", "\"classes\":[", "damaged")]
    [InlineData("}}}", "", "damaged")]
    public void A_damaged_model_is_refused(string part, string replacement, string says)
    {
        Assert.Contains(part, File.ReadAllText(ModelPath));
        Tool.Run(
                "run",
                "ssvep-lda",
                "--model",
                folder.Write("damaged.json", WithoutChecksum(File.ReadAllText(ModelPath)).Replace(part, replacement))
            )
            .Refused(says);
    }

    [Fact]
    public void A_changed_number_is_found_but_a_new_layout_is_not()
    {
        var model = System.Text.Json.Nodes.JsonNode.Parse(File.ReadAllText(ModelPath))!;
        var indented = model.ToJsonString(JsonStyle.Indented).ReplaceLineEndings("\r\n");
        Tool.Run("run", "ssvep-lda", "--model", folder.Write("indented.json", indented)).Succeeded();

        model["learned"]!["choice"]!["classifier"]!["weights"]![0] = 1.5;
        Tool.Run("run", "ssvep-lda", "--model", folder.Write("changed.json", model.ToJsonString())).Refused("checksum");
    }

    [Fact]
    public void A_model_holds_the_file_of_its_libsvm_node()
    {
        var svm = folder.Write(
            "svm.txt",
            File.ReadAllText(Repo.File("tests/SignalFlow.Tests/Contract/Cases/linear.libsvm"))
        );
        var graph = Rig.Chain(
            new EpochNode { Length = 2 },
            new Cca { Frequencies = [10, 12, 15] },
            new Standardise(),
            new LibSvm { File = svm }
        );
        Tool.Run("train", folder.Write("svm.json", graph.ToJson()), "-i", "sim:ssvep", "--model", folder["held.json"])
            .Succeeded();
        string[] run = ["run", "--model", folder["held.json"], "-i", "sim:ssvep", "--json"];
        var withFile = Tool.Run([.. run, folder["svm.json"]]).Succeeded();

        File.Delete(svm);
        Assert.Equal(withFile, Tool.Run(run));
        Assert.DoesNotContain("svm.txt", File.ReadAllText(folder["held.json"]));
    }

    /// <summary>As a model of the first release is, so that the checks behind the checksum are reached.</summary>
    internal static string WithoutChecksum(string model) =>
        System.Text.RegularExpressions.Regex.Replace(model, "\"checksum\":\"[^\"]*\",", "");

    [Fact]
    public void An_exported_SVM_decides_the_same_in_LIBSVM_and_when_imported_again()
    {
        Tool.Run("train", "ssvep-lda", "--set", "choice.type=svm", "--model", ModelPath).Succeeded();
        var classes = Tool.Run("export", ModelPath, folder["svm.txt"])
            .Succeeded()
            .Lines.Skip(1)
            .Select(line => line.Split(' ')[^1])
            .ToList();
        string[] input = ["-i", "sim:ssvep,seed=9,strength=0.5", "--json"];
        var ours = Tool.Run(["run", "--model", ModelPath, .. input])
            .JsonLines()
            .Select(line => $"{classes.IndexOf((string)line["label"]!)}")
            .ToList();
        var imported = Tool.Run([
                "run",
                "ssvep-cca",
                "--set",
                "choice.type=libsvm",
                "--set",
                $"choice.file={folder["svm.txt"]}",
                .. input,
            ])
            .JsonLines();
        Assert.Equal(ours, imported.Select(line => (string?)line["label"]));

        var rows = Tool.Run(["run", "ssvep-cca", "--tap", "scores", .. input])
            .JsonLines()
            .Select(line => line["values"]!.AsObject().Select((value, index) => $"{index + 1}:{value.Value}"))
            .Select(values => $"0 {string.Join(' ', values)}\n");
        Child
            .Run(
                Needs.Program("svm-predict"),
                [folder.Write("data.txt", string.Concat(rows)), folder["svm.txt"], folder["theirs.txt"]]
            )
            .Succeeded();
        Assert.Equal(ours, File.ReadAllLines(folder["theirs.txt"]));
    }

    [Fact]
    public void What_would_not_survive_the_file_is_refused_at_training() =>
        Assert.Contains(
            "other results once stored",
            Assert
                .Throws<GraphException>(() =>
                    Rig.Chain(new EpochNode { Length = 1 }, new Cca { Frequencies = [10] }, new Forgetful())
                        .Train(TestSignal.Read("sim:ssvep,trials=4"))
                )
                .Message
        );

    private sealed class Hidden
    {
        internal double Value { get; init; }
    }

    [Node(
        "forgetful",
        "Keeps its state where JSON does not look.",
        In = StreamKinds.Features,
        Out = StreamKinds.Features
    )]
    private sealed record Forgetful : LearningNode<FeatureVector, Hidden>
    {
        public override StreamInfo Describe(BindContext context) => context.Inputs[0];

        public override Hidden Fit(FitContext context, IReadOnlyList<FeatureVector> examples) =>
            new() { Value = examples.Count };

        public override Binding Bind(BindContext context, Hidden model) =>
            Binding.Map(context.Inputs[0], context.Inputs[0], () => (_, output) => output.Fill(model.Value));
    }
}
