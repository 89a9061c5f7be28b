using System.Collections.Concurrent;

namespace SignalFlow.Tests;

public sealed class LeakTests
{
    private static readonly TestSignal[] Recordings =
    [
        .. Enumerable.Range(1, 3).Select(seed => TestSignal.Read($"sim:ssvep,trials=12,channels=2,seed={seed}")),
    ];

    [Theory, InlineData("trial", 5), InlineData("file", 3), InlineData("first:20", 1)]
    public void No_fit_sees_a_test_trial(string split, int folds)
    {
        var (fits, leaks) = Watch(Split.Parse(split));
        Assert.Equal(2 * folds, fits);
        Assert.Equal(0, leaks);
    }

    [Fact]
    public void The_watch_does_catch_the_leak_of_a_split_by_window() => Assert.True(Watch(Split.Window).Leaks > 0);

    [Theory, InlineData("knn"), InlineData("svm"), InlineData("adaboost")]
    public void Labels_shuffled_by_trial_score_at_chance_by_trial_but_not_by_window(string classifier)
    {
        var signal = TestSignal.Read("sim:ssvep,trials=120,channels=2,frequencies=10/15");
        var labels = signal.Markers.Select(marker => marker.Text).ToArray();
        new Random(1).Shuffle(labels);
        var shuffled = signal with
        {
            Markers = [.. signal.Markers.Zip(labels, (marker, text) => marker with { Text = text })],
        };
        var graph = Rig.Parse(
            $$"""
            "w": { "type": "epoch", "in": "eeg", "length": 2, "step": 0.1, "end": 2.7 },
            "s": { "type": "spectrum", "in": "w", "low": 6, "high": 32, "log": true },
            "z": { "type": "standardise", "in": "s" }, "c": { "type": "{{classifier}}", "in": "z" }
            """
        );
        var result = graph.Evaluate([shuffled.Opener()], new EvaluationOptions { Split = Split.Window }, default);
        // Three standard errors of 120 trials.
        Assert.Equal(0.5, result.ByTrial!.Accuracy, 0.137);
        Assert.True(result.Accuracy > 0.7, $"{result.Accuracy}");
        Assert.Contains(result.Warnings, warning =>
            warning.Contains("leaks") && warning.Contains(ResultText.Percent(result.ByTrial.Accuracy))
        );
    }

    [Fact]
    public void What_does_not_learn_is_computed_once()
    {
        var counter = new Counter([]);
        var result = Rig.Chain(new EpochNode { Length = 1 }, counter, new Cca { Frequencies = [10, 12] }, new Lda())
            .Evaluate(Openers(), new EvaluationOptions(), default);
        Assert.Equal((36, 36), (counter.Calls.Count, result.Total));
    }

    [Fact]
    public void Overlapping_trials_are_pointed_out() =>
        Assert.Contains(
            Rig.Chain(new EpochNode { Length = 7 }, new Cca { Frequencies = [10, 12] }, new Lda())
                .Evaluate(Openers(), new EvaluationOptions(), default)
                .Warnings,
            warning => warning.Contains("different trials overlap")
        );

    [Fact]
    public void Trials_that_one_file_holds_twice_are_pointed_out()
    {
        var once = Recordings[0];
        var twice = once with
        {
            Samples = [.. once.Samples, .. once.Samples],
            Markers = [.. once.Markers, .. once.Markers.Select(m => m with { Sample = m.Sample + once.Length })],
        };
        var graph = Rig.Chain(new EpochNode { Length = 1 }, new Cca { Frequencies = [10, 12] }, new Lda());
        Assert.Matches(
            @"same data.*\(12 trials\)",
            Assert.Single(graph.Evaluate([twice.Opener()], new EvaluationOptions(), default).Warnings)
        );
    }

    private static Func<SourceSet>[] Openers() => [.. Recordings.Select((signal, index) => signal.Opener($"r{index}"))];

    // A leak is an epoch that a node is asked about although it was fitted on its trial. The last node is asked only
    // about test epochs.
    private static (int Fits, int Leaks) Watch(Split split)
    {
        var fits = new ConcurrentBag<int>();
        var graph = Rig.Chain(
            new EpochNode
            {
                Length = 1,
                Step = 0.5,
                End = 3,
            },
            new Cca { Frequencies = [10, 12] },
            new Spy(fits),
            new Spy(fits),
            new Argmax()
        );
        var decisions = graph
            .Evaluate(Openers(), new EvaluationOptions { Split = split }, default)
            .Outcomes.SelectMany(fold => fold.Decisions)
            .ToList();
        Assert.NotEmpty(decisions);
        return (fits.Count, decisions.Count(decision => decision.Scores.Span[0] > 1));
    }

    /// <summary>Raises the first feature of every epoch whose trial it was fitted on.</summary>
    [Node("spy", "Marks.", In = StreamKinds.Features, Out = StreamKinds.Features)]
    private sealed record Spy(ConcurrentBag<int> Fits) : LearningNode<FeatureVector, HashSet<(string?, int)>>
    {
        public Spy()
            : this(new ConcurrentBag<int>()) { }

        public override StreamInfo Describe(BindContext context) => context.Inputs[0];

        public override HashSet<(string?, int)> Fit(FitContext context, IReadOnlyList<FeatureVector> examples)
        {
            Fits.Add(examples.Count);
            return [.. examples.Select(example => (example.Stamp.Recording, example.Stamp.Trial))];
        }

        public override Binding Bind(BindContext context, HashSet<(string?, int)> model) =>
            Binding.Of(context.Input<FeaturesInfo>(), context.Input<FeaturesInfo>(), () => new Marking(model));

        private sealed class Marking(HashSet<(string?, int)> seen) : Processor<FeatureVector, FeatureVector>
        {
            public override void Process(FeatureVector item) =>
                Emit(
                    new FeatureVector(
                        item.Stamp,
                        new[]
                        {
                            item.Values.Span[0] + (seen.Contains((item.Stamp.Recording, item.Stamp.Trial)) ? 10 : 0),
                            0,
                        }
                    )
                );
        }
    }

    [Node("counter", "Counts.", In = StreamKinds.Epochs, Out = StreamKinds.Epochs)]
    private sealed record Counter(ConcurrentBag<int> Calls) : Node
    {
        public Counter()
            : this(new ConcurrentBag<int>()) { }

        public override Binding Bind(BindContext context) =>
            Binding.Map(context.Inputs[0], context.Inputs[0], () => (input, output) =>
                {
                    Calls.Add(input.Length);
                    input.CopyTo(output);
                });
    }
}
