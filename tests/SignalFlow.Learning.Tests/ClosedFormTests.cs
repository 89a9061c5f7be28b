namespace SignalFlow.Learning.Tests;

public class ClosedFormTests
{
    [Fact]
    public void A_probabilistic_network_sums_a_gaussian_window_over_each_class()
    {
        var model = new PnnTrainer { Smoothing = 2 }.Fit(new([0, 0, 3, 4, 1, 0], 2, [0, 1, 0]));
        var (first, second) = (Math.Exp(-2 / 8.0) + Math.Exp(-1 / 8.0), Math.Exp(-13 / 8.0));
        Simulated.AssertClose([first / (first + second), second / (first + second)], model.ScoresOf([1, 1]), 1e-14);
        Assert.Equal(1, model.Predict([3000, 4000]));
    }

    [Fact]
    public void An_svm_on_two_points_puts_them_on_its_margins()
    {
        var model = new SvmTrainer { Kernel = KernelKind.Linear }.Fit(new([1, 5], 1, [0, 1]));
        Simulated.AssertClose([0.125, -0.125, 1.5], [.. model.Coefficients, .. model.Biases], 1e-12);
    }

    [Fact]
    public void Logistic_regression_reaches_its_optimum_on_features_of_very_different_scales()
    {
        var data = Simulated.Clouds(200, 4, 3, spread: 1).Map((value, feature) => value * Math.Pow(1e4, feature - 1));
        var model = new LogisticTrainer { Tolerance = 1e-7 }.Fit(data);
        var scores = model.ScoresOf(data.Values);
        for (var i = 0; i < model.Weights.Length; i++)
        {
            var (c, feature) = Math.DivRem(i, 4);
            var pull = Enumerable
                .Range(0, 200)
                .Sum(row => ((data.Labels[row] == c ? 1 : 0) - scores[row * 3 + c]) * data.Row(row)[feature]);
            Assert.Equal(pull, model.Weights[i], 1e-4 * Math.Max(1, Math.Pow(1e4, feature - 1)));
        }
    }

    [Fact]
    public void Logistic_regression_settles_on_more_features_than_rows_of_mixed_scales() =>
        Assert.Null(
            new LogisticTrainer()
                .Fit(Simulated.Clouds(40, 2000, 4, spread: 0.15).Map((value, j) => value * Math.Pow(10, j % 7 - 3)))
                .Warning
        );

    [Fact]
    public void A_tree_splits_neighbouring_numbers_and_grows_as_deep_as_it_has_rows()
    {
        var data = new Dataset(
            [.. Enumerable.Range(0, 3000).Select(i => 1 + Math.ScaleB(i, -52))],
            1,
            [.. Enumerable.Range(0, 3000).Select(i => i % 2)]
        );
        Assert.Equal(1, new TreeTrainer().Fit(data).Accuracy(data));
    }

    [Theory, InlineData(double.NaN), InlineData(double.NegativeInfinity), InlineData(1e200)]
    public void An_unusable_value_is_named_by_row_and_feature(double value)
    {
        var error = Assert.Throws<LearningException>(() => new Dataset([1, 2, 3, 4, value, 6], 2, [0, 1, 0]));
        Assert.Equal((2, 0), (error.Row, error.Feature));
        Assert.Contains("Feature 1 of row 3", error.Message);
    }
}
