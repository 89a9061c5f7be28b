using System.Globalization;
using CsCheck;

namespace SignalFlow.Learning.Tests;

public sealed class ScoringTests
{
    [Fact]
    public void Folds_keep_groups_whole_and_classes_even() =>
        Gen.Select(Gen.Int[0, 3].Array[10, 60], Gen.Int[2, 10], Gen.Int)
            .Check(100, (classOfGroup, folds, seed) =>
            {
                int[] groups =
                [
                    .. Enumerable.Range(0, 3 * classOfGroup.Length).Select(row => row % classOfGroup.Length),
                ];
                var assigned = Folds.Assign([.. groups.Select(group => classOfGroup[group])], groups, folds, seed);
                Assert.All(groups.Zip(assigned).GroupBy(row => row.First), group => Assert.Single(group.Distinct()));
                var foldOfGroup = assigned[..classOfGroup.Length];
                Assert.All(
                    classOfGroup
                        .Zip(foldOfGroup)
                        .GroupBy(group => group.First, group => group.Second)
                        .Append<IEnumerable<int>>(foldOfGroup),
                    some =>
                    {
                        var sizes = Enumerable
                            .Range(0, folds)
                            .Select(fold => some.Count(each => each == fold))
                            .ToList();
                        Assert.InRange(sizes.Max() - sizes.Min(), 0, 1);
                    }
                );
            });

    [Fact]
    public void The_interval_and_kappa_agree_with_SciPy_and_scikit_learn()
    {
        const string Script = """
            from scipy.stats import binomtest
            from sklearn.metrics import cohen_kappa_score
            print(*binomtest(21, 24).proportion_ci(method="wilson"), *binomtest(0, 7).proportion_ci(method="wilson"))
            print(cohen_kappa_score([0, 0, 0, 1, 1, 1], [0, 1, 2, 0, 1, 2], sample_weight=[9, 2, 1, 3, 5, 0]))
            """;
        var expected = Child
            .Run(Needs.Python("scipy", "sklearn"), ["-c", Script])
            .Succeeded()
            .Lines.SelectMany(line => line.Split(' '));
        var (most, none) = (Metrics.Interval(21 / 24.0, 24), Metrics.Interval(0, 7));
        Near.Equal(
            [.. expected.Select(text => double.Parse(text, CultureInfo.InvariantCulture))],
            [
                most.Low,
                most.High,
                none.Low,
                none.High,
                Metrics.Kappa([
                    [9, 2, 1],
                    [3, 5, 0],
                ]),
            ],
            1e-12
        );
    }

    // Half right among five: log2(5) + 0.5 log2(0.5) + 0.5 log2(0.125) = log2(5) - 2 bits.
    [
        Theory,
        InlineData(1, 4, 2, 60),
        InlineData(0.5, 5, 60, 0.32192809488736235),
        InlineData(0.25, 4, 1, 0),
        InlineData(0, 2, 1, 0)
    ]
    public void The_transfer_rate_is_that_of_Wolpaw(double accuracy, int classes, double seconds, double expected) =>
        Assert.Equal(expected, Metrics.BitsPerMinute(accuracy, classes, seconds), 1e-12);
}
