namespace SignalFlow.Learning.Tests;

public class TotalBoostTests
{
    private const double Precision = 0.02;

    [Theory, InlineData(2, 1), InlineData(2, 2), InlineData(4, 3)]
    public void Every_distribution_meets_all_edge_constraints_and_the_vote_has_the_promised_margin(
        int classes,
        int depth
    )
    {
        var data = Simulated.Clouds(120, 5, classes, spread: 0.8);
        List<double[]> margins = [];
        List<double> edges = [];
        double[] MarginsOf(TreeModel tree) =>
            [.. tree.Choices(data).Select((choice, row) => choice == data.Labels[row] ? 1.0 : -1.0)];
        double Edge(double[] margin, double[] shares) => margin.Zip(shares, (u, d) => u * d).Sum();

        var model = new TotalBoostTrainer
        {
            Rounds = 1000,
            Precision = Precision,
            Tree = new() { MaxDepth = depth },
        }.Fit(
            data,
            (tree, shares) =>
            {
                Assert.Equal(1, shares.Sum(), 1e-12);
                Assert.All(margins, margin => Assert.InRange(Edge(margin, shares), -1, edges.Min() - Precision + 1e-6));

                // Uniform weights break the first constraint, so the nearest that do not must lie on a constraint.
                if (margins.Count > 0)
                    Assert.Equal(edges.Min() - Precision, margins.Max(margin => Edge(margin, shares)), 1e-6);
                margins.Add(MarginsOf(tree));
                edges.Add(Edge(margins[^1], shares));
            },
            default
        );

        Assert.Equal(model.Accuracy(data) == 1, model.Warning is null);
        Assert.InRange(margins.Count, 5, 2 * Math.Log(data.RowCount) / (Precision * Precision));
        var members = model.Members.Select(MarginsOf).ToArray();
        var smallest = Enumerable
            .Range(0, data.RowCount)
            .Min(row => members.Zip(model.Weights, (margin, vote) => margin[row] * vote).Sum());
        Assert.InRange(smallest, edges.Min() - Precision - 1e-5, 1);
    }

    [Fact]
    public void Trees_too_shallow_to_separate_the_classes_give_a_warning() =>
        Assert.Contains(
            "training rows. Allow deeper trees",
            new TotalBoostTrainer
            {
                Precision = Precision,
                Tree = new() { MaxDepth = 1 },
            }
                .Fit(Simulated.Clouds(300, 2, 2, spread: 0.3))
                .Warning
        );

    [Fact]
    public void The_projection_is_the_distribution_of_highest_entropy()
    {
        // Two independent constraints, so the answer is the product of (0.4, 0.6) with itself; the third stays slack.
        var projection = new EntropyProjection(4);
        Assert.Equal(
            Projected.Found,
            projection.Project(
                [
                    [1, 1, -1, -1],
                    [1, -1, 1, -1],
                    [1, -1, -1, -1],
                ],
                -0.2,
                default
            )
        );
        Simulated.AssertClose([0.16, 0.24, 0.24, 0.36], projection.Shares, 1e-7);
        Assert.Equal(
            Projected.Infeasible,
            new EntropyProjection(2).Project(
                [
                    [1, -1],
                    [-1, 1],
                ],
                -0.01,
                default
            )
        );
    }

    [Fact]
    public void Three_members_that_each_miss_one_row_get_equal_votes() =>
        Simulated.AssertClose(
            [1 / 3.0, 1 / 3.0, 0, 1 / 3.0],
            MarginProgram
                .Solve(
                    [
                        [-1, 1, 1],
                        [1, -1, 1],
                        [-1, -1, 1],
                        [1, 1, -1],
                    ],
                    default
                )
                .Votes,
            1e-9
        );

    [Fact]
    public void A_copy_of_a_row_with_another_label_does_not_spoil_the_vote()
    {
        var data = Simulated.Clouds(90, 4, 3, spread: 1);
        var noisy = new Dataset(
            [.. data.Values, .. data.Row(0), .. data.Row(0)],
            4,
            [.. data.Labels, data.Labels[0], data.Labels[1]]
        );
        Assert.Equal(1, new TotalBoostTrainer().Fit(noisy).Accuracy(data));
    }
}
