namespace SignalFlow.Tests;

public sealed class AdaptationTests
{
    private static readonly Node[] Means = [new EpochNode { Length = 1 }, new Statistics { Measures = [Measure.Mean] }];

    /// <summary>A trial a second, of a class that is 1 higher in every other one, on an offset that grows.</summary>
    private static TestSignal Drifting(int trials, double drift) =>
        TestSignal.Of(10, ["a"], 10 * trials, (t, _) => t / 10 % 2 + drift * (t / 10) + t * 37 % 101 / 1000.0) with
        {
            Markers = [.. Enumerable.Range(0, trials).Select(n => new Marker(10 * n, n % 2 == 0 ? "low" : "high"))],
        };

    [Fact]
    public void Standardise_follows_the_exponentially_weighted_moments()
    {
        var graph = Rig.Chain([.. Means, new Standardise { Adapt = 10 }]);
        var before = Values(Rig.Chain(Means).Run<FeatureVector>(Drifting(20, 0)));
        var after = Values(Rig.Chain(Means).Run<FeatureVector>(Drifting(30, 0.02)));

        // The training set keeps the weight that is left of it, and each later value has its own.
        var keep = Math.Pow(0.5, 0.1);
        double[] expected =
        [
            .. after.Select(
                (value, n) =>
                {
                    var weighted = before
                        .Select(x => (x, w: Math.Pow(keep, n) / before.Length))
                        .Concat(after[..n].Select((x, i) => (x, w: (1 - keep) * Math.Pow(keep, n - 1 - i))))
                        .ToList();
                    var mean = weighted.Sum(each => each.w * each.x);
                    return (value - mean) / Math.Sqrt(weighted.Sum(each => each.w * Math.Pow(each.x - mean, 2)));
                }
            ),
        ];
        Near.Equal(
            expected,
            Values(graph.Run<FeatureVector>(Drifting(30, 0.02), model: graph.Train(Drifting(20, 0)))),
            1e-9
        );
    }

    [Fact]
    public void It_keeps_up_with_a_drift_that_a_fixed_model_loses_to()
    {
        double Accuracy(double? adapt)
        {
            var graph = Rig.Chain([.. Means, new Standardise { Adapt = adapt }, new Lda()]);
            var options = new EvaluationOptions { Model = graph.Train(Drifting(40, 0)) };
            return graph.Evaluate([Drifting(200, 0.02).Opener()], options, default).Accuracy;
        }

        Assert.InRange(Accuracy(null), 0.5, 0.6);
        Assert.Equal(1, Accuracy(8));
    }

    [Fact]
    public void Each_fold_is_scored_in_order_by_a_fit_on_what_came_before()
    {
        var graph = Rig.Chain([.. Means, new Standardise { Adapt = 8 }, new Lda()]);
        var signal = Drifting(60, 0.02);
        var result = graph.Evaluate([signal.Opener()], new EvaluationOptions(), default);

        Assert.Equal(
            Enumerable.Range(10, 50),
            result.Outcomes.SelectMany(fold => fold.Decisions).Select(decision => decision.Stamp.Trial)
        );
        foreach (var (index, fold) in result.Outcomes.Index())
        {
            var start = 100 * (index + 1);
            var alone = graph
                .Run<Decision>(signal.Slice(start, start + 100), model: graph.Train(signal.Slice(0, start)))
                .Items;
            Assert.Equal(
                alone.SelectMany(each => each.Scores.ToArray()),
                fold.Decisions.SelectMany(each => each.Scores.ToArray())
            );
        }
        Assert.Contains(
            "time order",
            Assert
                .Throws<SignalFlowException>(() =>
                    graph.Evaluate([signal.Opener()], new EvaluationOptions { Split = Split.Window }, default)
                )
                .Message
        );
    }

    [Fact]
    public void A_saved_state_goes_on_where_the_run_stopped()
    {
        using var folder = new TempFolder();
        var graph = folder.Write(
            "g.json",
            Rig.Chain(new Window { Length = 1 }, new Statistics(), new Standardise { Adapt = 5 }).ToJson()
        );
        Tool.Run("train", graph, "-i", Rows("rest.csv", 0, 100), "--model", folder["0.json"]).Succeeded();

        var whole = Run("0.json", Rows("both.csv", 100, 400));
        var first = Run("0.json", Rows("first.csv", 100, 200), "--save-model", folder["1.json"]);
        Assert.Equal(whole, first.Concat(Run("1.json", Rows("second.csv", 300, 200))));
        Assert.NotEqual(whole[20..], Run("0.json", folder["second.csv"]));

        Tool.Run("run", "--model", folder["0.json"], "-i", folder["first.csv"], "--save-model", folder["0.json"])
            .Refused("also an input");
        Tool.Run("run", "ssvep-cca", "--save-model", folder["2.json"]).Refused("No node of the graph adapts");

        string Rows(string name, int from, int count) =>
            folder.Write(
                name,
                "time,Oz\n"
                    + string.Concat(
                        Enumerable
                            .Range(from, count)
                            .Select(t => FormattableString.Invariant($"{t / 10.0},{t * t % 97 + t / 7}\n"))
                    )
            );

        string[] Run(string model, string input, params string[] more) =>
            [
                .. Tool.Run(["run", "--model", folder[model], "-i", input, "--json", .. more])
                    .JsonLines()
                    .Select(row => row["values"]!.ToJsonString()),
            ];
    }

    private static double[] Values(Results<FeatureVector> results) =>
        [.. results.Items.Select(item => item.Values.Span[0])];
}
