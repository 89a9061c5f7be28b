using System.Collections.Concurrent;

namespace SignalFlow.Tests;

/// <summary>Learning from the continuous signal, and without labels.</summary>
public sealed class SignalLearningTests
{
    // A cue every 4 s from 2 s on, at 10 Hz. The channel tells the classes apart, on an offset of 100.
    private static readonly TestSignal Trials = TestSignal.Of(10, ["a"], 820, (t, _) =>
        100 + (t + 20) / 40 % 2 + t * 37 % 11 / 100.0
    ) with
    {
        Markers = [.. Enumerable.Range(0, 20).Select(n => new Marker(20 + 40 * n, n % 2 == 0 ? "high" : "low"))],
    };

    [Theory, InlineData("trial"), InlineData("first:8")]
    public void A_fold_learns_from_the_time_of_its_training_trials_and_no_other(string split)
    {
        var learner = new Centre();
        var result = Chain(learner)
            .Evaluate([Trials.Opener()], new EvaluationOptions { Split = Split.Parse(split), Threads = 1 }, default);

        Assert.Equal(1, result.Accuracy);
        Assert.Equal(result.Outcomes.Count, learner.Seen.Count);
        foreach (var (fold, blocks) in result.Outcomes.Zip(learner.Seen))
        {
            // A trial lasts from its cue to the next, and the lead-in goes with the first.
            var tested = fold.Decisions.Select(decision => decision.Stamp.Trial).ToHashSet();
            long[] expected = [.. Enumerable.Range(0, 820).Where(t => !tested.Contains(Math.Max(0, t - 20) / 40))];
            Assert.Equal(
                expected,
                blocks.SelectMany(block => Enumerable.Range(0, block.SampleCount).Select(t => block.FirstSample + t))
            );
            Assert.Equal(
                Trials.Markers.Where(marker => expected.Contains(marker.Sample)),
                blocks.SelectMany(block => block.Markers.ToArray())
            );
            Assert.Equal(
                expected.Where(t => !expected.Contains(t - 1)),
                blocks.Where(block => block.StartsSegment).Select(block => block.FirstSample)
            );
        }
    }

    [Fact]
    public void Samples_that_a_test_epoch_reaches_into_are_not_learned_from()
    {
        var learner = new Centre();
        var graph = Rig.Chain(learner, new EpochNode { Length = 6 }, new Statistics(), new Lda());
        var result = graph.Evaluate([Trials.Opener()], new EvaluationOptions { Threads = 1 }, default);

        foreach (var (fold, blocks) in result.Outcomes.Zip(learner.Seen))
        {
            var times = blocks.SelectMany(block => block.Times.ToArray()).ToList();
            Assert.NotEmpty(times);
            Assert.All(fold.Decisions, decision =>
                Assert.DoesNotContain(times, time => time >= decision.Stamp.Start && time <= decision.Stamp.Time)
            );
        }
    }

    [Fact]
    public void It_is_scored_without_cues_too()
    {
        var result = Chain(new Centre())
            .Evaluate([Trials.Opener()], new EvaluationOptions { ContinuousStep = 1 }, default);
        Assert.Equal(20, result.Activations!.Trials);
    }

    [Fact]
    public void A_signal_without_markers_trains_it()
    {
        var rest = TestSignal.Of(10, ["a"], 100, (t, _) => 40 + t % 2 * 4);
        var graph = Rig.Chain(new Centre());

        Assert.Equal(
            rest.Samples.Select(value => value - 42),
            graph.Run<SignalBlock>(rest, model: graph.Train(rest)).Samples()
        );
    }

    [Fact]
    public void Standardise_trains_on_a_resting_baseline()
    {
        using var folder = new TempFolder();
        var rest = folder.Write(
            "rest.csv",
            "time,Oz\n"
                + string.Concat(
                    Enumerable
                        .Range(0, 200)
                        .Select(t => FormattableString.Invariant($"{t / 10.0},{5 + t / 10 % 2 * 4}\n"))
                )
        );
        var graph = folder.Write(
            "g.json",
            Rig.Chain(new Window { Length = 1 }, new Statistics { Measures = [Measure.Mean] }, new Standardise())
                .ToJson()
        );

        Assert.Contains(
            "Trained on 20 s of signal",
            Tool.Run("train", graph, "-i", rest, "--model", folder["m.json"]).Succeeded().Output
        );
        var values = Tool.Run("run", "--model", folder["m.json"], "-i", rest, "--json")
            .JsonLines()
            .Select(row => (double)row["values"]!["Oz.mean"]!);
        Assert.Equal(Enumerable.Range(0, 20).Select(n => n % 2 * 2.0 - 1), values);
        Tool.Run("train", graph, "-i", rest, "--model", folder["m.json"], "--set", "n3.type=lda")
            .Refused("node \"n3\"", "no true class");
    }

    private static Graph Chain(Centre learner) =>
        Rig.Chain(
            learner,
            new EpochNode { Start = 0.5, Length = 2 },
            new Statistics { Measures = [Measure.Mean] },
            new Lda()
        );

    [Node("centre", "Subtracts the mean of the training signal.", In = StreamKinds.Signal, Out = StreamKinds.Signal)]
    internal sealed record Centre : LearningNode<SignalBlock, double[]>
    {
        public ConcurrentQueue<IReadOnlyList<SignalBlock>> Seen { get; } = [];

        public override StreamInfo Describe(BindContext context) => context.Signal;

        public override double[] Fit(FitContext context, IReadOnlyList<SignalBlock> examples)
        {
            Seen.Enqueue(examples);
            return [examples.SelectMany(block => block.Samples.ToArray()).Average()];
        }

        public override Binding Bind(BindContext context, double[] model) =>
            Binding.Map(context.Signal, context.Signal, () => (from, to) =>
                {
                    for (var i = 0; i < from.Length; i++)
                        to[i] = from[i] - model[0];
                });
    }
}
