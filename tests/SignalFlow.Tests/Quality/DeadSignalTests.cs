namespace SignalFlow.Tests;

public sealed class DeadSignalTests
{
    private static readonly TestSignal Healthy = TestSignal.Read("sim:ssvep,trials=20");
    private static readonly Graph Decoder = Graph.Load(Repo.File("graphs/ssvep-lda.json"), BuiltInNodes.Catalog);
    private static readonly Model Trained = Decoder.Train(Healthy);

    private static readonly Dictionary<string, Func<double, Random, double>> Signals = new()
    {
        ["zeros"] = (_, _) => 0,
        ["an offset"] = (_, _) => 4200.5,
        ["a flickering last bit"] = (_, random) => 17 + 0.49 * (random.Next(3) - 1) * random.Next(2),
        ["both rails"] = (time, _) => Math.Clamp(1e6 * double.SinPi(6.1 * time), -187_500, 187_500),
        ["50 Hz"] = (time, _) => 100 * double.SinPi(100 * time),
        ["60 Hz on a drift"] = (time, random) => 200 * double.SinPi(120 * time) + 5 * time + 0.5 * random.NextDouble(),
        ["60.1 Hz with a harmonic, in volts"] = (time, _) =>
            1e-4 * double.SinPi(120.2 * time) + 2e-5 * double.SinPi(360.6 * time),
        ["49.9 Hz over amplifier noise"] = (time, random) =>
            300 + 200 * double.SinPi(99.8 * time) + 4 * random.NextDouble(),
    };

    [Theory]
    [InlineData("zeros", "flat")]
    [InlineData("an offset", "flat")]
    [InlineData("a flickering last bit", "flat")]
    [InlineData("both rails", "railed")]
    [InlineData("50 Hz", "mains")]
    [InlineData("60 Hz on a drift", "mains")]
    [InlineData("60.1 Hz with a harmonic, in volts", "mains")]
    [InlineData("49.9 Hz over amplifier noise", "mains")]
    public void A_trained_model_gives_no_label_while_the_signal_is_dead(string kind, string fault)
    {
        var results = Decoder.WithoutCues(0.5).Run<Decision>(Dead(Signals[kind], 40, 80, _ => true), model: Trained);
        var dead = results.Items.FindAll(decision => decision.Stamp is { Start: >= 40, Time: < 80 });

        Assert.InRange(dead.Count, 70, 80);
        Assert.All(dead, decision =>
            Assert.Equal((null, fault, 0), (decision.Label, decision.Stamp.Fault, decision.Scores.ToArray().Max()))
        );
        Assert.All(results.Items.Where(decision => decision.Stamp is { Time: < 40 } or { Start: >= 80 }), decision =>
            Assert.NotNull(decision.Label)
        );
        Assert.Contains(results.Warnings, warning => warning.Contains("give no label"));
    }

    [Theory, InlineData(false), InlineData(true)]
    public void Dead_epochs_are_not_learned_from_and_count_as_undecided(bool learnsFromSignal)
    {
        var signal = Dead(Signals["both rails"], 40, 80, _ => true);
        var learner = new Witness();
        Node[] nodes = [new EpochNode { Length = 2 }, new Statistics(), learner, new Lda()];
        var graph = learnsFromSignal ? Rig.Chain([new SignalLearningTests.Centre(), .. nodes]) : Rig.Chain(nodes);
        var result = graph.Evaluate([signal.Opener()], new EvaluationOptions(), default);

        var dead = Healthy.Markers.Select(marker => marker.Sample / 256.0).Count(cue => cue is >= 39 and <= 79);
        Assert.InRange(dead, 5, 15);
        Assert.Equal(dead, result.Undecided);
        Assert.NotEmpty(learner.Starts);
        Assert.DoesNotContain(learner.Starts, start => start is >= 39 and <= 79);
    }

    [Fact]
    public void Nothing_is_learned_from_a_recording_that_is_dead_throughout()
    {
        var error = Assert.Throws<SignalFlowException>(() => Decoder.Train(Dead(Signals["zeros"], 0, 1e9, _ => true)));
        Assert.Contains("dead (flat) in every epoch", error.Message);
    }

    [Fact]
    public void EEG_under_much_larger_hum_is_alive()
    {
        var humming = Healthy with
        {
            Samples = [.. Healthy.Samples.Select((value, i) => value + 2000 * double.SinPi(100 * (i / 8) / 256.0))],
        };
        Assert.All(Decoder.Run<Decision>(humming, model: Trained).Items, decision => Assert.NotNull(decision.Label));
    }

    [Theory]
    [InlineData(
        """
"a": { "type": "select", "in": "eeg", "channels": "Oz" },
"b": { "type": "window", "in": "a", "length": 2 }
""",
        true
    )]
    [InlineData(
        """
"a": { "type": "window", "in": "eeg", "length": 2 },
"b": { "type": "select", "in": "a", "channels": "O1" }
""",
        true
    )]
    [InlineData(
        """
"a": { "type": "bipolar", "in": "eeg", "pairs": [["Oz", "O1"]] },
"b": { "type": "window", "in": "a", "length": 2 }
""",
        true
    )]
    [InlineData(
        """
"a": { "type": "car", "in": "eeg" },
"b": { "type": "window", "in": "a", "length": 2 }
""",
        false
    )]
    public void Only_the_channels_that_a_decision_is_made_from_count(string nodes, bool isDead)
    {
        var graph = Rig.Parse(
            $$"""
            {{nodes}},
            "bank": { "type": "filterbank", "in": "b", "bands": [[6, 40], [14, 40]] },
            "scores": { "type": "cca", "in": "bank", "frequencies": [10, 12] },
            "choice": { "type": "argmax", "in": "scores" }
            """
        );
        var signal = Dead(
            (time, random) => 50 * double.SinPi(100 * time) + random.NextDouble(),
            0,
            200,
            channel => channel < 2
        );

        Assert.All(graph.Run<Decision>(signal).Items, decision => Assert.Equal(isDead, decision.Label is null));
    }

    [Fact]
    public void The_block_size_changes_no_verdict()
    {
        var signal = Dead(Signals["50 Hz"], 40.3, 51.1, _ => true);
        List<string?> Faults(int blockSize) =>
            Decoder
                .WithoutCues(0.1)
                .Run<Decision>(signal, blockSize, Trained)
                .Items.ConvertAll(decision => decision.Stamp.Fault);

        Assert.Equal(Faults(7), Faults(100_000));
    }

    [Theory, InlineData(50), InlineData(100_000)]
    public void A_wide_signal_is_remembered_long_enough_to_judge_at_any_block_size(int blockSize)
    {
        const int Rate = 2000;
        var random = new Random(1);
        string[] names = [.. Enumerable.Range(1, 256).Select(c => $"E{c}")];
        var signal = TestSignal.Of(Rate, names, 6 * Rate, (t, _) => t < 2 * Rate ? 0 : 20 * random.NextDouble());
        var graph = Rig.Parse(
            """
            "few": { "type": "select", "in": "eeg", "channels": ["E1", "E2"] },
            "windows": { "type": "window", "in": "few", "length": 1 },
            "scores": { "type": "cca", "in": "windows", "frequencies": [10, 12] },
            "choice": { "type": "argmax", "in": "scores" }
            """
        );
        var faults = graph.Run<Decision>(signal, blockSize).Items.ConvertAll(decision => decision.Stamp.Fault);

        Assert.Equal(["flat", "flat", null, null, null, null], faults);
    }

    [Fact]
    public void A_model_of_the_first_release_gives_the_reason_too()
    {
        using var folder = new TempFolder();
        var model = Model.Load(Repo.File("tests/SignalFlow.Tests/Released/model-1.json"));
        using var original = Formats.Recordings.Open(Repo.File("tests/SignalFlow.Tests/Released/simulated.xdf"));
        using (var flat = Formats.Recordings.Create(folder["flat.xdf"], original.Info, new WarningLog()))
        {
            while (original.TryRead(4096, out var block))
                flat.Write(block with { Samples = new double[block.Samples.Length] });
            flat.Commit();
        }
        var rows = Tool.Run("run", "--model", model.Name, "-i", folder["flat.xdf"], "--json").JsonLines();

        Assert.NotEmpty(rows);
        Assert.All(rows, row => Assert.Equal((null, "flat"), ((string?)row["label"], (string?)row["reason"])));
    }

    [Theory]
    [InlineData("exoskeleton/**/*.gdf", "")]
    [InlineData("xdf-ssvep", "")]
    [InlineData("muse-ssvep", "")]
    [InlineData("p300-muse", "")]
    [InlineData("eog-eeglab/*.set", "")]
    [InlineData("avi", "data=Data.EEG axes=time,trial rate=512")]
    [InlineData("nakanishi12", "data=X axes=time,channel,trial rate=256")]
    [InlineData("kolodziej-16ch", "data=X axes=time,channel rate=256")]
    [InlineData("p300-gtec", "data=y axes=time,channel rate=250")]
    [InlineData("mi-graz2b", "data=data axes=time,channel,trial rate=250")]
    public void Real_recordings_lose_no_epoch_and_look_like_each_other(string recordings, string settings)
    {
        using var folder = new TempFolder();
        var graph = Rig.Chain(
            new Window { Length = 0.5 },
            new Statistics { Measures = [Measure.Std] },
            new Standardise(),
            new Argmax()
        );
        var inputs = Path.Combine(Needs.Shared("data"), recordings);
        string[] train = ["train", folder.Write("g.json", graph.ToJson()), "--model", folder["m.json"]];
        var overrides = settings
            .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(setting => $"--set=eeg.{setting}");
        Tool.Run([.. train, "-i", InputList.For(graph, [inputs])[0].Inputs.Single(), .. overrides]).Succeeded();
        var warnings = Tool.Run("run", "--model", folder["m.json"], "-i", inputs, "-o", folder["out.csv"])
            .Succeeded()
            .Error;

        Assert.DoesNotContain("no label", warnings);
        Assert.DoesNotContain("was trained", warnings);
    }

    private static TestSignal Dead(Func<double, Random, double> value, double from, double to, Func<int, bool> isDead)
    {
        var random = new Random(1);
        return Healthy with
        {
            Samples =
            [
                .. Healthy.Samples.Select(
                    (sample, i) =>
                        i / 8 / 256.0 >= from && i / 8 / 256.0 < to && isDead(i % 8)
                            ? value(i / 8 / 256.0, random)
                            : sample
                ),
            ],
        };
    }

    [Node("witness", "Notes what it learns from.", In = StreamKinds.Features, Out = StreamKinds.Features)]
    private sealed record Witness : LearningNode<FeatureVector, int[]>
    {
        public System.Collections.Concurrent.ConcurrentBag<double> Starts { get; } = [];

        public override StreamInfo Describe(BindContext context) => context.Input<FeaturesInfo>();

        public override int[] Fit(FitContext context, IReadOnlyList<FeatureVector> examples)
        {
            foreach (var example in examples)
                Starts.Add(example.Stamp.Start);
            return [];
        }

        public override Binding Bind(BindContext context, int[] model) =>
            Binding.Map(context.Input<FeaturesInfo>(), context.Input<FeaturesInfo>(), () =>
                (from, to) => from.CopyTo(to)
            );
    }
}
