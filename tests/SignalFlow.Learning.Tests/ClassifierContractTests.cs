using System.Text.Json;
using System.Text.Json.Nodes;

namespace SignalFlow.Learning.Tests;

/// <summary>What every method promises.</summary>
public class ClassifierContractTests
{
    private static readonly Dictionary<string, ITrainer<Classifier>> Trainers = new()
    {
        ["svm-linear"] = new SvmTrainer { Kernel = KernelKind.Linear },
        ["svm-polynomial"] = new SvmTrainer
        {
            Kernel = KernelKind.Polynomial,
            Offset = 1,
            C = 10,
        },
        ["svm-rbf"] = new SvmTrainer { C = 10 },
        ["bayes"] = new NaiveBayesTrainer(),
        ["lda"] = new LdaTrainer { Shrinkage = 0 },
        ["lda-auto"] = new LdaTrainer(),
        ["logistic"] = new LogisticTrainer(),
        ["knn"] = new KnnTrainer { Neighbours = 1 },
        ["pnn"] = new PnnTrainer(),
        ["tree"] = new TreeTrainer(),
        ["adaboost-tree"] = new AdaBoostTreeTrainer { Tree = new() { MaxDepth = 2 } },
        ["adaboost-lda"] = new AdaBoostLdaTrainer(),
        ["totalboost"] = new TotalBoostTrainer(),
    };

    private static readonly Dataset Overlapping = Simulated.Clouds(150, 5, 3, spread: 0.8);
    private static readonly Dataset Apart = Simulated.Clouds(120, 6, 3, spread: 6);

    public static TheoryData<string> Methods => [.. Trainers.Keys];

    [Theory, MemberData(nameof(Methods))]
    public void The_choice_is_the_first_highest_of_scores_from_0_to_1(string method)
    {
        var model = Trainers[method].Fit(Overlapping.Rows(0, 60));
        var scores = model.ScoresOf(Overlapping.Values);
        Assert.All(scores, score => Assert.InRange(score, 0, 1));
        Assert.Equal(scores.Chunk(3).Select(row => Array.IndexOf(row, row.Max())), model.Choices(Overlapping));
    }

    [Theory, MemberData(nameof(Methods))]
    public void Fits_repeat_and_survive_storage_exactly(string method)
    {
        var model = Trainers[method].Fit(Overlapping);
        var json = Json(model);
        Assert.Equal(json, Json(Trainers[method].Fit(Overlapping)));
        var copy = Read(json, model);
        Assert.Equal(json, Json(copy));
        Assert.Equal(model.ScoresOf(Apart.Values[..100]), copy.ScoresOf(Apart.Values[..100]));
    }

    [Theory, MemberData(nameof(Methods))]
    public void A_stored_model_that_lacks_a_part_or_a_value_is_refused(string method)
    {
        var model = Trainers[method].Fit(Overlapping);
        var stored = JsonNode.Parse(Json(model))!.AsObject();
        foreach (var (name, value) in stored)
        {
            var damaged = stored.DeepClone().AsObject();
            if (value is JsonArray)
            {
                damaged[name]!.AsArray().RemoveAt(0);
                Assert.Throws<ArgumentException>(() => Read(damaged.ToJsonString(), model));
            }
            damaged.Remove(name);
            Assert.Contains(
                "damaged",
                Assert.Throws<ArgumentException>(() => Read(damaged.ToJsonString(), model)).Message
            );
        }
    }

    [Theory, MemberData(nameof(Methods))]
    public void Prediction_is_thread_safe_and_allocates_nothing_once_warm(string method)
    {
        var model = Trainers[method].Fit(Overlapping);
        var expected = model.ScoresOf(Overlapping.Values);
        Parallel.For(0, 8, _ => Assert.Equal(expected, model.ScoresOf(Overlapping.Values)));

        // The least of several passes, since a collection caused by another test may empty the pool.
        var scores = new double[3];
        Assert.Equal(0, Allocation.Least(PredictAll, attempts: 5));

        void PredictAll()
        {
            for (var row = 0; row < Overlapping.RowCount; row++)
                model.Predict(Overlapping.Row(row), scores);
        }
    }

    [Theory, MemberData(nameof(Methods))]
    public void Constant_features_and_duplicate_rows_do_no_harm(string method)
    {
        var data = Apart.Map(
            (value, feature) =>
                feature switch
                {
                    0 => 0,
                    3 => 0.1,
                    _ => value,
                }
        );
        var model = Trainers[method].Fit(data.Subset([.. Enumerable.Range(0, 180).Select(row => row % 60)]));
        Assert.InRange(model.Accuracy(data), 0.95, 1);
    }

    [Theory, MemberData(nameof(Methods))]
    public void Rows_that_are_all_the_same_give_the_commonest_class(string method)
    {
        var model = Trainers[method].Fit(new(new double[10], 2, [1, 0, 1, 1, 1]));
        Assert.Equal(method == "knn" ? 0 : 1, model.Predict([0, 0]));
    }

    [Theory, MemberData(nameof(Methods))]
    public void Thousands_of_features_fit_on_tens_of_rows(string method)
    {
        var data = Simulated.Clouds(60, 4000, 3, spread: 2);
        var model = Trainers[method].Fit(data.Rows(0, 30));
        Assert.Equal(1, model.Accuracy(data.Rows(0, 30)));
        Assert.InRange(model.Accuracy(data.Rows(30, 30)), 0.8, 1);
    }

    [Theory, MemberData(nameof(Methods))]
    public void A_class_of_one_row_is_learnt_and_a_class_of_none_scores_0(string method)
    {
        int[] rows = [.. Enumerable.Range(0, 60).Where(row => Apart.Labels[row] != 0 || row == 2)];
        var data = new Dataset(Apart.Gather(rows), 6, [.. rows.Select(row => 2 * Apart.Labels[row])]);
        var model = Trainers[method].Fit(data);
        Assert.Equal(1, model.Accuracy(data));
        double[] scores = [9, 9, 9, 9, 9, 9];
        model.Predict(data.Row(0), scores);
        Assert.Equal([0, 0, 0], [scores[1], scores[3], scores[5]]);
    }

    [Theory, MemberData(nameof(Methods))]
    public void Tiny_features_fit_or_the_warning_says_to_standardise(string method)
    {
        var data = Apart.Map((value, _) => value * 1e-24);
        var model = Trainers[method].Fit(data);
        if (method is "svm-linear" or "logistic" or "pnn")
        {
            Assert.Contains("Standardise", model.Warning);
            data = Standardiser.Fit(data.Values, data.FeatureCount).Apply(data);
            model = Trainers[method].Fit(data);
        }
        Assert.Equal(1, model.Accuracy(data));
        Assert.Null(model.Warning);
    }

    [
        Theory,
        InlineData("bayes"),
        InlineData("lda"),
        InlineData("lda-auto"),
        InlineData("tree"),
        InlineData("adaboost-tree"),
        InlineData("adaboost-lda")
    ]
    public void Methods_without_units_ignore_the_scale_of_each_feature(string method)
    {
        var scaled = Overlapping.Map((value, feature) => (value + 1000) * Math.Pow(10, 12 * feature - 30));
        Simulated.AssertClose(
            Trainers[method].Fit(Overlapping).ScoresOf(Overlapping.Values),
            Trainers[method].Fit(scaled).ScoresOf(scaled.Values),
            1e-8
        );
    }

    [Theory, MemberData(nameof(Methods))]
    public void One_class_is_refused(string method) =>
        Assert.Contains(
            "another class",
            Assert.Throws<LearningException>(() => Trainers[method].Fit(Apart.Subset([0, 3, 6]))).Message
        );

    [Theory, MemberData(nameof(Methods))]
    public void A_fit_can_be_cancelled(string method) =>
        Assert.Throws<OperationCanceledException>(() =>
            Trainers[method].Fit(Overlapping, new CancellationToken(canceled: true))
        );

    [Theory, MemberData(nameof(Methods))]
    public void Features_that_are_not_finite_get_no_class(string method)
    {
        var scores = new double[3];
        Assert.Equal(Classifier.NoClass, Trainers[method].Fit(Overlapping).Predict([0, 0, double.NaN, 0, 0], scores));
        Assert.All(scores, score => Assert.Equal(double.NaN, score));
    }

    [Fact]
    public void Settings_out_of_range_are_refused()
    {
        ITrainer<Classifier>[] trainers =
        [
            new SvmTrainer { C = 0 },
            new SvmTrainer { Gamma = double.NaN },
            new SvmTrainer { Kernel = KernelKind.Polynomial, Degree = 0 },
            new SvmTrainer { Kernel = KernelKind.Polynomial, Gamma = 1e200 },
            new LdaTrainer { Shrinkage = 2 },
            new LogisticTrainer { C = -1 },
            new KnnTrainer { Neighbours = 151 },
            new PnnTrainer { Smoothing = 0 },
            new TreeTrainer { MaxDepth = 0 },
            new NaiveBayesTrainer { Smoothing = 0 },
            new AdaBoostLdaTrainer { Rounds = 0 },
            new TotalBoostTrainer { Precision = 0 },
        ];
        Assert.All(trainers, trainer => Assert.Throws<LearningException>(() => trainer.Fit(Overlapping)));
    }

    [Fact]
    public void A_fit_that_stops_at_its_limit_says_so()
    {
        ITrainer<Classifier>[] trainers =
        [
            new SvmTrainer { Solver = new() { MaxIterations = 3 } },
            new LogisticTrainer { MaxIterations = 3 },
            new TotalBoostTrainer { Rounds = 3 },
        ];
        Assert.All(trainers, trainer => Assert.Contains("limit of 3", trainer.Fit(Overlapping).Warning));
    }

    private static string Json(Classifier model) =>
        JsonSerializer.Serialize(model, model.GetType(), JsonSerializerOptions.Web);

    private static Classifier Read(string json, Classifier like) =>
        (Classifier)JsonSerializer.Deserialize(json, like.GetType(), JsonSerializerOptions.Web)!;
}
