namespace SignalFlow.Learning.Tests;

/// <summary>
/// Uses public members only. <see cref="ScikitLearnTests"/> has the fits that scikit-learn can check.
/// </summary>
public sealed class PublicFaceTests
{
    private static readonly Dataset Two = new([1, 5], 1, [0, 1]);
    private static readonly Dataset Xor = new([0, 0, 1, 1, 0, 1, 1, 0], 2, [0, 0, 3, 3]);

    [Fact]
    public void A_dataset_keeps_its_own_copy()
    {
        double[] values = [1, 2, 3, 4, 5, 6];
        int[] labels = [4, 1, 4];
        var data = new Dataset(values, 2, labels);
        Array.Clear(values);
        Array.Clear(labels);
        Assert.Equal(3, data.RowCount);
        Assert.Equal([3, 4], data.Row(1).ToArray());
        Assert.Equal([4, 1, 4], data.Labels.ToArray());
        Assert.Equal([1, 4], data.Classes);
    }

    [Fact]
    public void A_probabilistic_network_weighs_rows_by_a_gaussian_window()
    {
        var scores = new double[2];
        Classifiers.FitPnn(Two, smoothing: 2).Predict([2], scores);
        Assert.Equal(Math.Exp((9 - 1) / 8.0), scores[0] / scores[1], 1e-12);
    }

    [Theory]
    [InlineData(KernelKind.Linear)]
    [InlineData(KernelKind.Polynomial)]
    [InlineData(KernelKind.Rbf)]
    public void An_svm_on_two_points_has_the_margin_of_its_kernel(KernelKind kind)
    {
        double K(double x, double y) =>
            kind switch
            {
                KernelKind.Linear => x * y,
                KernelKind.Polynomial => Math.Pow(0.1 * x * y + 2, 2),
                _ => Math.Exp(-0.1 * (x - y) * (x - y)),
            };
        var margin = (2 * K(1, 2) - 2 * K(5, 2) + K(5, 5) - K(1, 1)) / (K(1, 1) - 2 * K(1, 5) + K(5, 5));
        var scores = new double[2];
        var model = Classifiers.FitSvm(Two, kind, c: 100, gamma: 0.1, degree: 2, offset: 2);
        Assert.Equal(0, model.Predict([2], scores));
        // The winner has the one vote, and a share that grows with its margin.
        Assert.Equal(0.75 + 0.25 * margin / (1 + margin), scores[0], 1e-6);
    }

    [Fact]
    public void Total_boost_learns_exclusive_or_only_with_trees_that_are_deep_enough()
    {
        var model = Classifiers.FitTotalBoost(Xor);
        Assert.Equal([0, 0, 3, 3], Enumerable.Range(0, 4).Select(row => model.Predict(Xor.Row(row))));
        Assert.Equal(4, model.ClassCount);
        Assert.Null(model.Warning);
        Assert.Contains("deeper trees", Classifiers.FitTotalBoost(Xor, depth: 1).Warning);
    }

    [Fact]
    public void A_missing_feature_gives_no_class() =>
        Assert.Equal(Classifier.NoClass, Classifiers.FitKnn(Two, neighbours: 1).Predict([double.NaN]));

    [Fact]
    public void Standardised_rows_keep_their_labels()
    {
        var standard = Standardiser.Fit(Two).Apply(new Dataset([3, 7], 1, [2, 0]));
        Assert.Equal([0, 2], new[] { standard.Row(0)[0], standard.Row(1)[0] });
        Assert.Equal([2, 0], standard.Labels.ToArray());
    }

    [Fact]
    public void A_fit_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() => Classifiers.FitLda(Xor, cancellation: new(canceled: true)));

    [Fact]
    public void Bad_arguments_are_refused_by_name()
    {
        Refused("values", () => _ = new Dataset([1, 2, 3], 2, [0, 1]));
        Refused("values", () => _ = new Dataset([1, 2], 2, [0, 1]));
        Refused("labels", () => _ = new Dataset([1, 2], 1, [0, -1]));
        Refused("index", () => Xor.Row(4));
        Refused("index", () => Xor.Row(int.MinValue));
        Refused("data", () => Classifiers.FitLda(null!));
        Refused("kernel", () => Classifiers.FitSvm(Xor, (KernelKind)7));

        var model = Classifiers.FitNaiveBayes(Xor);
        Refused("features", () => model.Predict([1]));
        Refused("scores", () => model.Predict([1, 1], new double[3]));

        var standardiser = Standardiser.Fit(Xor);
        Refused("data", () => Standardiser.Fit(null!));
        Refused("data", () => standardiser.Apply(Two));
        Refused("features", () => standardiser.Apply([1], new double[2]));
        Refused("result", () => standardiser.Apply([1, 1], new double[3]));
    }

    [Fact]
    public void Data_and_settings_that_allow_no_fit_say_why()
    {
        Unfit("one class", () => Classifiers.FitLda(new Dataset([1, 2], 1, [0, 0])));
        Unfit("shrinkage", () => Classifiers.FitLda(Xor, shrinkage: 2));
        Unfit("C is 0", () => Classifiers.FitLogistic(Xor, c: 0));
        Unfit("5 neighbours", () => Classifiers.FitKnn(Xor));
        Unfit("smoothing", () => Classifiers.FitPnn(Xor, double.NaN));
        Unfit("C is -1", () => Classifiers.FitSvm(Xor, c: -1));
        Unfit("depth", () => Classifiers.FitTree(Xor, depth: 0));
        Unfit("rounds", () => Classifiers.FitAdaBoost(Xor, rounds: 0));
        Unfit("rounds", () => Classifiers.FitTotalBoost(Xor, rounds: 0));
        Unfit("precision", () => Classifiers.FitTotalBoost(Xor, precision: 1));
    }

    private static void Refused(string name, Action call) =>
        Assert.Equal(name, Assert.ThrowsAny<ArgumentException>(call).ParamName);

    private static void Unfit(string reason, Func<Classifier> fit) =>
        Assert.Contains(reason, Assert.Throws<LearningException>(fit).Message);
}
