using System.Globalization;
using System.Text.Json;
using SignalFlow.Learning;
using static SignalFlow.Tests.NoiseTrials;

namespace SignalFlow.Tests;

public sealed class FigureTests
{
    [Fact]
    public void Always_choosing_one_class_transfers_nothing()
    {
        var graph = Rig.Chain(new EpochNode { Length = 1 }, new Statistics(), new Knn { K = 31 });
        var result = graph.Score(Of(Mixed(75, 5)));
        Assert.Equal((0.9375, 0.5, 0), (result.Accuracy, result.BalancedAccuracy, result.BitsPerMinute));
    }

    [Theory, InlineData("lda"), InlineData("knn")]
    public void The_figures_agree_with_scikit_learn(string classifier)
    {
        const string Script = """
            import json, sys, numpy as np
            from sklearn.metrics import balanced_accuracy_score, mutual_info_score, roc_auc_score
            folds = [list(zip(*fold)) for fold in json.load(open(sys.argv[1]))]
            truth, label = (sum((fold[i] for fold in folds), ()) for i in (0, 1))
            pairs = [fold[0].count("a") * fold[0].count("b") for fold in folds]
            print(balanced_accuracy_score(truth, label))
            print(np.average([roc_auc_score(fold[0], fold[2]) for fold in folds], weights=pairs))
            print(60 * mutual_info_score(truth, label) / np.log(2))
            """;
        var graph = Rig.Parse(
            $$"""
            "t": { "type": "epoch", "in": "eeg", "length": 1 }, "s": { "type": "statistics", "in": "t" },
            "c": { "type": "{{classifier}}", "in": "s" }
            """
        );
        var result = graph.Score(Shifted(Mixed(101, 22), 3));
        var folds = result.Outcomes.Select(fold =>
            fold.Decisions.Select(each => new object?[] { each.Stamp.Truth, each.Label, each.Scores.Span[1] })
        );
        using var folder = new TempFolder();
        var path = folder.Write("folds.json", JsonSerializer.Serialize(folds));
        var expected = Child.Run(Needs.Python("sklearn"), ["-c", Script, path]).Succeeded().Lines;

        Near.Equal(
            [.. expected.Select(line => double.Parse(line, CultureInfo.InvariantCulture))],
            [result.BalancedAccuracy, (double)result.ToJson()["auc"]!, result.BitsPerMinute],
            1e-9
        );
        Assert.Equal("b", result.PositiveClass);
    }

    [Fact]
    public void Three_classes_have_no_auc() =>
        Assert.Null(Means().Score(Of(string.Concat(Enumerable.Repeat("abc", 10)))).Auc);

    [Fact]
    public void The_best_assignment_is_that_of_trying_all()
    {
        var random = new Random(0);
        for (var attempt = 0; attempt < 50; attempt++)
        {
            long[] gains = [.. Enumerable.Range(0, 25).Select(_ => random.Next(10))];
            var best = Assignment.Best(5, (row, column) => gains[5 * row + column]);
            Assert.Equal([0, 1, 2, 3, 4], best.Order());
            Assert.Equal(Most([0, 1, 2, 3, 4]), best.Select((column, row) => gains[5 * row + column]).Sum());

            long Most(int[] free) =>
                free.Select(c => gains[5 * (5 - free.Length) + c] + Most([.. free.Except([c])])).DefaultIfEmpty().Max();
        }
    }

    [Fact]
    public void A_real_effect_beats_every_permutation_at_any_thread_count()
    {
        PermutationTest Test(int threads) =>
            Means().Score(Shifted(Mixed(20, 20), 10), new() { Permutations = 39, Threads = threads }).PermutationTest!;

        var test = Test(1);
        Assert.Equal(1 / 40.0, test.P);
        Assert.Equal(0.5, test.Mean!.Value, 0.06);
        Assert.Equal(test.Mean, Test(3).Mean);
    }

    [Fact]
    public void On_noise_p_is_spread_evenly_although_the_windows_of_a_trial_are_alike()
    {
        var graph = Rig.Chain(
            new EpochNode
            {
                Length = 0.75,
                Step = 0.125,
                End = 1,
            },
            new Statistics(),
            new Lda()
        );
        var values = Enumerable
            .Range(0, 30)
            .Select(seed =>
                graph.Score(
                    Of(Mixed(10, 10, seed), seed: seed),
                    new()
                    {
                        Permutations = 9,
                        Folds = 2,
                        Seed = seed,
                    }
                )
            )
            .Select(result => result.PermutationTest!.P)
            .ToList();
        Assert.InRange(values.Average(), 0.4, 0.72);
        Assert.InRange(values.Count(p => p <= 0.1), 0, 7);
    }

    [Fact]
    public void Four_recordings_of_one_class_each_prove_nothing_however_many_trials_they_hold()
    {
        // Two of the six ways to give them their classes part the two offsets, so p is 1/3 at best.
        var inputs = "aabb".Select((name, n) => Shifted(new string(name, 20), 30, seed: n).Opener($"r{n}"));
        var options = new EvaluationOptions { Split = Split.File, Permutations = 59 };
        var result = Means().Evaluate([.. inputs], options, default);

        Assert.Equal(1, result.Accuracy);
        Assert.InRange(result.PermutationTest!.P, 0.15, 0.55);
    }

    [Fact]
    public void Permuted_classes_cover_whole_trials_and_the_markers_of_a_signal()
    {
        var signal = Of(Mixed(10, 10));
        var graph = Rig.Chain(
            new EpochNode
            {
                Length = 0.5,
                Step = 0.25,
                End = 1,
            }
        );
        var plan = new GraphPlan(graph, ["eeg", "n1"], null);
        var shuffled = Examples.Read(plan, [signal.Opener()], new(), default).Shuffled(plan, new Random(0));
        var blocks = (IReadOnlyList<SignalBlock>)shuffled.Recordings[0].Streams["eeg"].Items;
        var classes = blocks.SelectMany(block => block.Markers.ToArray()).Select(marker => marker.Text).ToList();

        Assert.NotEqual(signal.Markers.Select(marker => marker.Text), classes);
        Assert.Equal(10, classes.Count(name => name == "a"));
        Assert.All(shuffled.Streams["n1"].Stamps, stamp => Assert.Equal(classes[stamp.Trial], stamp.Truth));
    }

    [Fact]
    public void A_finished_fold_keeps_nothing_that_it_learned()
    {
        var models = new List<WeakReference>();
        var graph = Rig.Chain(new EpochNode { Length = 1 }, new Statistics(), new Hoarder(models), new Lda());
        var inputs = Enumerable.Range(0, 6).Select(seed => Of("abab", seed: seed).Opener($"r{seed}"));
        var result = graph.Evaluate([.. inputs], new EvaluationOptions { Split = Split.File, Threads = 1 }, default);

        GC.Collect();
        Assert.Equal(6, models.Count);
        Assert.DoesNotContain(models, model => model.IsAlive);
        GC.KeepAlive(result);
    }

    private static TestSignal Shifted(string classes, double by, int seed = 0)
    {
        var noise = Of(classes, seed: seed);
        return noise with
        {
            Samples =
            [
                .. noise.Samples.Select(
                    (value, i) => value + (classes.ElementAtOrDefault(i / 4 / Rate) == 'b' ? by : 0)
                ),
            ],
        };
    }

    [Node("hoarder", "Keeps its examples.", In = StreamKinds.Features, Out = StreamKinds.Features)]
    private sealed record Hoarder(List<WeakReference> Models) : LearningNode<FeatureVector, double[]>
    {
        public Hoarder()
            : this(new List<WeakReference>()) { }

        public override StreamInfo Describe(BindContext context) => context.Inputs[0];

        public override double[] Fit(FitContext context, IReadOnlyList<FeatureVector> examples)
        {
            double[] model = [.. examples.SelectMany(example => example.Values.ToArray())];
            Models.Add(new WeakReference(model));
            return model;
        }

        public override Binding Bind(BindContext context, double[] model) =>
            Binding.Map(context.Inputs[0], context.Inputs[0], () => (input, output) => input.CopyTo(output));
    }
}
