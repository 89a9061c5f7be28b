using System.Text.Json.Nodes;
using Json.Schema;

namespace SignalFlow.Tests.Papers;

/// <summary>Selection and tuning as a user meets them, on the simulator.</summary>
public sealed class SearchNodeTests : IDisposable
{
    private const string Input = "sim:ssvep,trials=18,frequencies=8/12/15,strength=3";
    private const string Nodes = """
        { "version": 1, "nodes": {
          "eeg":    { "type": "source" },
          "trials": { "type": "epoch", "in": "eeg", "start": 0.5, "length": 1, "step": 1, "end": 2.5 },
          "powers": { "type": "psda", "in": "trials", "frequencies": [8, 12, 15, 33, 37, 41], "perChannel": true },
          "scaled": { "type": "standardise", "in": "powers" },
          "chosen": { "type": "selectfeatures", "in": "scaled", "classifier": { "type": "knn", "k": 3 },
                      "population": 8, "generations": 4 },
          "choice": { "type": "tune", "in": "chosen", "population": 4, "generations": 3 } } }
        """;

    private readonly TempFolder folder = new();

    public SearchNodeTests() => folder.Write("graph.json", Nodes);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("mrmr")]
    [InlineData("fisher")]
    [InlineData("bhattacharyya")]
    [InlineData("tree")]
    [InlineData("forward")]
    [InlineData("genetic")]
    public void Each_method_keeps_groups_that_carry_the_flicker(string method)
    {
        var result = Load($"chosen.method={method}", "chosen.by=group", "chosen.count=2", "chosen.population=30")
            .Train([Input]);
        var findings = (SelectionFindings)result.Searches[0].Findings!;
        Assert.Equal(2, findings.Kept.Length);
        Assert.All(findings.Kept, unit =>
            Assert.Contains(findings.Units.Names[unit], new[] { "8 Hz", "12 Hz", "15 Hz" })
        );
    }

    [Theory]
    [InlineData("chosen.count=500", "It asks for 500 features")]
    [InlineData("chosen.by=group chosen.count=7", "Set it to 6 or less")]
    [InlineData("chosen.by=channel powers.perChannel=false", "belongs to one channel")]
    [InlineData("chosen.method=mrmr", "Give the number to keep")]
    [InlineData("chosen.elite=8", "none would be new")]
    [InlineData("chosen.classifier=car", "The types are adaboost")]
    [InlineData("chosen.classifier=[1]", "the type of a classifier")]
    [InlineData("chosen.classifier=svn", "Did you mean \"svm\"?")]
    [InlineData("chosen.classifier.k=0", "setting \"classifier.k\": 0 is out of range")]
    [InlineData("chosen.classifier.k=few", "setting \"classifier.k\": It must be a whole number")]
    [InlineData("chosen.classifier.c=1", "knn has no such setting")]
    [InlineData("chosen.classifier.in=eeg", "Remove its \"in\"")]
    [InlineData("choice.ranges.gama=1,2", "Did you mean \"gamma\"?")]
    [InlineData("choice.ranges.c=[0,2]", "0 is out of range")]
    [InlineData("choice.ranges.c=[3,2]", "Swap them")]
    [InlineData("choice.ranges.degree=[1,2.5]", "whole numbers")]
    [InlineData("choice.classifier=knn", "knn's settings: k")]
    [InlineData("choice.classifier=naivebayes", "no number to tune")]
    [InlineData("powers.type=dwt powers.levels=6", "Set it to 5 or less")]
    [InlineData("powers.type=waveletpacket powers.levels=4 powers.wavelet=db10", "Set it to 3 or less")]
    [InlineData("powers.type=dwt powers.levels=3 powers.bands=A2", "Choose from A3, D3, D2, D1")]
    [InlineData("powers.type=dwt powers.levels=3 powers.wavelet=db0", "db1 to db20")]
    [InlineData("powers.type=ar powers.order=128", "Set it to 127 or less")]
    [InlineData("powers.type=cwt powers.frequencies=2", "Use fewer cycles")]
    [InlineData("powers.type=ftest powers.frequencies=3", "would reach 0 Hz")]
    public void A_wrong_setting_fails_at_check(string settings, string cure) =>
        Tool.Run([
                "check",
                folder["graph.json"],
                "--input",
                Input,
                .. settings.Split(' ').SelectMany(setting => new[] { "--set", setting }),
            ])
            .Refused(cure);

    [Fact]
    public void A_classifier_inside_a_setting_is_overridden_like_any_node()
    {
        var graph = Load(
            "choice.classifier.kernel=linear",
            "choice.classifier.c=3",
            "chosen.classifier=lda",
            "choice.ranges.c=[1,2]",
            "choice.ranges.gamma=[3,4]"
        );
        Assert.Equal(new Svm { Kernel = SvmKernel.Linear, C = 3 }, ((Tune)graph["choice"]).Classifier);
        Assert.Equal(["c", "gamma"], ((Tune)graph["choice"]).Ranges!.Keys);
        Assert.Equal(new Lda(), ((SelectFeatures)graph["chosen"]).Classifier);
        Assert.Equal(graph.ToJson(), Graph.Parse(graph.ToJson(), BuiltInNodes.Catalog).ToJson());

        var child = folder.Write(
            "child.json",
            """{ "extends": "graph.json", "nodes": { "chosen": { "classifier": { "k": 7 } } } }"""
        );
        Assert.Equal(new Knn { K = 7 }, ((SelectFeatures)Graph.Load(child, BuiltInNodes.Catalog)["chosen"]).Classifier);
    }

    [Theory]
    [InlineData("\"lda\"", true)]
    [InlineData("{ \"type\": \"svm\", \"c\": 2 }", true)]
    [InlineData("\"car\"", false)]
    [InlineData("{ \"type\": \"car\" }", false)]
    [InlineData("{ \"type\": \"knn\", \"k\": 0 }", false)]
    [InlineData("{ \"type\": \"knn\", \"in\": \"eeg\" }", false)]
    public void The_schema_knows_a_classifier_inside_a_setting(string classifier, bool isValid)
    {
        using var graph = System.Text.Json.JsonDocument.Parse(
            Nodes.Replace("{ \"type\": \"knn\", \"k\": 3 }", classifier, StringComparison.Ordinal)
        );
        Assert.Equal(isValid, JsonSchema.FromText(Tool.Run("schema").Output).Evaluate(graph.RootElement).IsValid);
    }

    [Fact]
    public void Any_classifier_can_be_tuned_and_its_model_says_how()
    {
        var learned = Load("choice.classifier=knn", "choice.ranges.k=[2,9]").Train([Input]).Model.Document.Learned[
            "choice"
        ];
        var k = learned.GetProperty("tuned").GetProperty("k").GetInt32();
        Assert.InRange(k, 2, 9);
        Assert.Equal(k, learned.GetProperty("classifier").GetProperty("neighbours").GetInt32());
    }

    [Fact]
    public void The_thread_count_changes_no_model() =>
        Assert.Equal(
            Learned(Load().Train([Input], new WorkOptions { Threads = 1 })),
            Learned(Load().Train([Input], new WorkOptions { Threads = 4 }))
        );

    [Fact]
    public void A_resumed_search_scores_only_what_is_left_and_ends_the_same()
    {
        var (whole, broken) = (new Memory(), new Memory());
        var expected = Learned(Train(whole, default));
        using var stop = new CancellationTokenSource();
        broken.AfterSave = () => (broken.Saves == whole.Saves - 3 ? stop : null)?.Cancel();
        Assert.ThrowsAny<OperationCanceledException>(() => Train(broken, stop.Token));
        Assert.Equal(whole.Saves - 3, broken.Saves);
        Assert.Equal(expected, Learned(Train(broken, default)));
        Assert.Equal(whole.Saves, broken.Saves);

        TrainingResult Train(Memory memory, CancellationToken cancellation) =>
            Load()
                .Train(
                    Load().Openers([Input], new WorkOptions(), default),
                    new WorkOptions { Threads = 1 },
                    cancellation,
                    new SearchControl { Checkpoints = memory.For }
                );
    }

    [Fact]
    public async Task Interrupting_train_keeps_the_best_so_far_beside_the_finished_model()
    {
        var model = folder.Write("model.json", "finished");
        using var stop = new CancellationTokenSource();
        using var error = new Watcher(stop);
        string[] arguments =
        [
            "train",
            folder["graph.json"],
            "--input",
            Input,
            "--model",
            model,
            "--threads",
            "1",
            "--set",
            "chosen.generations=100000",
            "--set",
            "chosen.runs=1000",
        ];
        var code = await Task.Run(() => Cli.App.Run(arguments, new Cli.Terminal(Stream.Null, () => error), stop.Token))
            .WaitAsync(TimeSpan.FromMinutes(2));
        Assert.Equal(1, code);
        Assert.Matches(@"generation \d+ of 100000, up to \d+ \w+ left", error.ToString());
        Assert.Contains($"best model so far is in {folder["model.partial.json"]}", error.ToString());
        Assert.Equal("finished", File.ReadAllText(model));
        Assert.NotEmpty(
            Tool.Run("run", "--model", folder["model.partial.json"], "--input", Input, "--json").JsonLines()
        );
    }

    [Fact]
    public void The_report_shows_each_search()
    {
        var result = Tool.Run(
            "evaluate",
            folder["graph.json"],
            "--input",
            Input,
            "--folds",
            "2",
            "--json",
            "--report",
            folder["report.html"],
            "--set",
            "chosen.count=5"
        );
        var (accuracy, page) = (ResultText.Percent(result.Accuracy()), File.ReadAllText(folder["report.html"]));
        string[] parts =
        [
            "Selection by &quot;chosen&quot;",
            "Tuning by &quot;choice&quot;",
            "Fitness against generation",
            "How often each feature is chosen",
            "How often each channel is chosen",
            "Reconstruction error by subset size",
            $"<td>with</td><td>5</td><td>{accuracy}</td>",
            "<td>without</td>",
            "gamma = ",
        ];
        Assert.All(parts, part => Assert.Contains(part, page));
    }

    private static string Learned(TrainingResult result) =>
        string.Concat(result.Model.Document.Learned.Values.Select(each => JsonNode.Parse(each.GetRawText())));

    private Graph Load(params string[] settings) => Graph.Load(folder["graph.json"], BuiltInNodes.Catalog, settings);

    /// <summary>Presses Ctrl+C once a search reports a best fitness.</summary>
    private sealed class Watcher(CancellationTokenSource stop) : StringWriter
    {
        public override void Write(string? value)
        {
            base.Write(value);
            if (value?.Contains(", best ", StringComparison.Ordinal) == true)
                stop.Cancel();
        }
    }

    private sealed class Memory
    {
        private readonly List<(string Node, string Candidate, double Score)> saved = [];

        public int Saves => saved.Count;

        public Action? AfterSave { get; set; }

        public Checkpoint For(string node) => new(this, node);

        public sealed class Checkpoint(Memory memory, string node) : ISearchCheckpoint
        {
            public IEnumerable<KeyValuePair<string, double>> Load() =>
                memory
                    .saved.Where(each => each.Node == node)
                    .Select(each => KeyValuePair.Create(each.Candidate, each.Score));

            public void Save(string candidate, double score)
            {
                memory.saved.Add((node, candidate, score));
                memory.AfterSave?.Invoke();
            }
        }
    }
}
