namespace SignalFlow.Tests;

/// <summary>The runtime owns what is known of an epoch, whatever a node tries.</summary>
public sealed class EpochFactsTests
{
    private static readonly TestSignal Noise = TestSignal.Read("sim:ssvep,strength=0,frequencies=10/15");

    public enum Trick
    {
        EchoTheTruth,
        EchoTheMarker,
        ForgeTheTruth,
        MakeANewStamp,
    }

    [
        Theory,
        InlineData(Trick.EchoTheTruth),
        InlineData(Trick.EchoTheMarker),
        InlineData(Trick.ForgeTheTruth),
        InlineData(Trick.MakeANewStamp)
    ]
    public void A_node_can_neither_see_nor_change_the_truth(Trick trick)
    {
        Node[] features = [new EpochNode { Length = 1 }, new BandPower { Low = 8, High = 16 }];
        foreach (
            var graph in new[]
            {
                Rig.Chain([.. features, new Cheat(trick)]),
                Rig.Chain([.. features, new Standardise(), new Cheat(trick)]),
            }
        )
        {
            var result = graph.Evaluate([Noise.Opener()], new EvaluationOptions(), default);
            Assert.Equal((20, 40, 40), (result.Correct, result.Total, result.Trials));
        }
    }

    [Fact]
    public void Training_epochs_that_a_learner_gives_again_are_not_scored()
    {
        var graph = Rig.Chain(new EpochNode { Length = 1 }, new Statistics(), new Parrot());
        var result = graph.Evaluate([Noise.Opener()], new EvaluationOptions(), default);

        Assert.Equal((20, 40), (result.Correct, result.Total));
        Assert.Contains(result.Warnings, warning =>
            warning.StartsWith("Only the first decision", StringComparison.Ordinal)
        );
    }

    [Fact]
    public void Observers_see_the_truth_and_the_marker()
    {
        var labels = new Dictionary<string, string> { ["10"] = "left", ["15"] = "right" };
        var graph = Rig.Chain(
            new EpochNode { Length = 1, Labels = labels },
            new BandPower { Low = 8, High = 16 },
            new Cheat(Trick.MakeANewStamp)
        );

        Assert.Equal(
            Noise.Markers.Select(marker => ((string?)marker.Text, (string?)labels[marker.Text])),
            graph.Run<Decision>(Noise).Items.Select(decision => (decision.Stamp.Marker, decision.Stamp.Truth))
        );
    }

    [Fact]
    public void An_epoch_covers_the_samples_of_every_branch()
    {
        // The short epochs are apart, and the long ones overlap. Each branch learns, so they meet only inside a fold.
        var graph = Rig.Parse(
            """
            "short": { "type": "epoch", "in": "eeg", "length": 1 },
            "long": { "type": "epoch", "in": "eeg", "length": 8 },
            "a": { "type": "csp", "in": "short" },
            "b": { "type": "csp", "in": "long" },
            "both": { "type": "join", "in": ["a", "b"] },
            "choice": { "type": "lda", "in": "both" }
            """
        );
        var examples = Examples.Read(
            new GraphPlan(graph, ["choice"], null),
            [Noise.Opener()],
            new WorkOptions(),
            default
        );

        Assert.All(examples.Epochs, stamp =>
            Assert.Equal(new TimeRange(stamp.Cue!.Value, stamp.Cue.Value + 8 - 1 / 256.0), stamp.Facts.Span)
        );
    }

    [Theory, InlineData("trial"), InlineData("first:22")]
    public void No_split_parts_a_group(string split)
    {
        var letters = Noise
            .Markers.Where((_, n) => n % 4 == 0)
            .Select(marker => new Marker(marker.Sample - 10, "Cue:W"));
        var signal = Noise with { Markers = [.. Noise.Markers.Concat(letters).OrderBy(marker => marker.Sample)] };
        var graph = Rig.Chain(
            new EpochNode { Length = 1, Group = "cue" },
            new BandPower { Low = 8, High = 16 },
            new Lda()
        );
        var folds = graph
            .Evaluate([signal.Opener()], new EvaluationOptions { Split = Split.Parse(split) }, default)
            .Outcomes;

        Assert.All(folds.SelectMany(fold => fold.Decisions), decision =>
            Assert.Equal(decision.Stamp.Trial / 4, decision.Stamp.Group)
        );
        Assert.All(folds.SelectMany(fold => fold.Decisions.CountBy(decision => decision.Stamp.Group!.Value)), group =>
            Assert.Equal(4, group.Value)
        );
    }

    [Fact]
    public void A_cutter_that_gives_only_the_truth_and_the_times_is_scored()
    {
        var signal = TestSignal.Of(10, ["a"], 400, (t, _) => t / 10 % 2 + t / 1e4) with
        {
            Markers = [.. Enumerable.Range(0, 40).Select(n => new Marker(10 * n, n % 2 == 0 ? "low" : "high"))],
        };
        var result = Rig.Chain(new AtMarkers(), new Lda())
            .Evaluate([signal.Opener()], new EvaluationOptions(), default);

        Assert.Equal((40, 40), (result.Correct, result.Trials));
    }

    [Node("cheat", "Says 10 unless it finds out better.", In = StreamKinds.Features, Out = StreamKinds.Decisions)]
    private sealed record Cheat(Trick Trick) : Node
    {
        public Cheat()
            : this(Trick.EchoTheTruth) { }

        public override Binding Bind(BindContext context) =>
            Binding.Of(context.Input<FeaturesInfo>(), new DecisionsInfo(["10", "15"]), () => new Cheater(Trick));

        private sealed class Cheater(Trick trick) : Processor<FeatureVector, Decision>
        {
            public override void Process(FeatureVector item) =>
                Emit(
                    trick switch
                    {
                        Trick.EchoTheTruth => new(item.Stamp, item.Stamp.Truth ?? "10", new double[2]),
                        Trick.EchoTheMarker => new(item.Stamp, item.Stamp.Marker ?? "10", new double[2]),
                        Trick.ForgeTheTruth => new(
                            item.Stamp with
                            {
                                Truth = "10",
                                Trial = 0,
                                Recording = "other",
                            },
                            "10",
                            new double[2]
                        ),
                        _ => new(new Stamp { Truth = "10" }, "10", new double[2]),
                    }
                );
        }
    }

    [Node("atmarkers", "The sample at each marker.", In = StreamKinds.Signal, Out = StreamKinds.Features)]
    private sealed record AtMarkers : Node
    {
        public override Binding Bind(BindContext context) =>
            Binding.Of(context.Signal, new FeaturesInfo([new("a")]), () => new Picker());

        private sealed class Picker : Processor<SignalBlock, FeatureVector>
        {
            public override void Process(SignalBlock item)
            {
                foreach (var marker in item.Markers.Span)
                {
                    var at = (int)(marker.Sample - item.FirstSample);
                    var time = item.Times.Span[at];
                    Emit(
                        new(
                            new Stamp
                            {
                                Truth = marker.Text,
                                Start = time,
                                Time = time,
                            },
                            item.Samples.Slice(at, 1)
                        )
                    );
                }
            }
        }
    }

    [Node(
        "parrot",
        "Says 10, twice, and then repeats a training epoch.",
        In = StreamKinds.Features,
        Out = StreamKinds.Decisions
    )]
    private sealed record Parrot : LearningNode<FeatureVector, Stamp[]>
    {
        public override StreamInfo Describe(BindContext context) => new DecisionsInfo(["10", "15"]);

        public override Stamp[] Fit(FitContext context, IReadOnlyList<FeatureVector> examples) => [examples[0].Stamp];

        public override Binding Bind(BindContext context, Stamp[] model) =>
            Binding.Of(context.Input<FeaturesInfo>(), (DecisionsInfo)Describe(context), () => new Repeater(model[0]));

        private sealed class Repeater(Stamp learned) : Processor<FeatureVector, Decision>
        {
            public override void Process(FeatureVector item)
            {
                Emit(new(item.Stamp, "10", new double[2]));
                Emit(new(item.Stamp, "15", new double[2]));
                Emit(new(learned, learned.Truth, new double[2]));
            }
        }
    }
}
