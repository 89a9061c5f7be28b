using System.Text.Json;

namespace SignalFlow.Learning.Tests;

public class ScikitLearnTests
{
    private static readonly Dictionary<string, Problem> Problems = JsonSerializer.Deserialize<
        Dictionary<string, Problem>
    >(File.ReadAllText(Repo.File("tests/SignalFlow.Learning.Tests/Expected/sklearn.json")), JsonSerializerOptions.Web)!;

    private static readonly TreeTrainer Tree = new() { MaxDepth = 3, MinLeafRows = 9 };

    public static TheoryData<string, string> Cases =>
        [.. Problems.SelectMany(problem => problem.Value.Scores.Keys.Select(method => (problem.Key, method)))];

    [Theory, MemberData(nameof(Cases))]
    public void Scores_match(string name, string method)
    {
        var problem = Problems[name];
        var data = problem.Data;
        Classifier model = method switch
        {
            "bayes" => new NaiveBayesTrainer().Fit(data),
            "lda" => new LdaTrainer { Shrinkage = 0 }.Fit(data),
            "lda-fixed" => new LdaTrainer { Shrinkage = 0.3 }.Fit(data),
            "lda-auto" => new LdaTrainer().Fit(data),
            "logistic" => new LogisticTrainer { C = 0.5, Tolerance = 1e-8 }.Fit(data),
            "knn" => new KnnTrainer { Neighbours = 4 }.Fit(data),
            "tree" => Tree.Fit(data),
            "tree-weighted" => Tree.Grow(data, problem.Weights).Model,
            "adaboost-tree" => new AdaBoostTreeTrainer { Rounds = 10, LearningRate = 0.8 }.Fit(data),
            "adaboost-lda" => new AdaBoostLdaTrainer
            {
                Rounds = 10,
                LearningRate = 0.8,
                Lda = new() { Shrinkage = 0 },
            }.Fit(data),
            _ => throw new ArgumentException(method),
        };
        Simulated.AssertClose(
            problem.Scores[method],
            model.ScoresOf(problem.Test),
            method is "bayes" or "logistic" ? 1e-6 : 1e-8
        );
        Assert.Null(model.Warning);
    }

    [Theory]
    [InlineData("bayes")]
    [InlineData("lda-fixed")]
    [InlineData("lda-auto")]
    [InlineData("logistic")]
    [InlineData("knn")]
    [InlineData("tree")]
    [InlineData("adaboost-tree")]
    public void Scores_of_the_public_fits_match(string method)
    {
        var problem = Problems["four-classes"];
        var data = problem.Data;
        var model = method switch
        {
            "bayes" => Classifiers.FitNaiveBayes(data),
            "lda-fixed" => Classifiers.FitLda(data, shrinkage: 0.3),
            "lda-auto" => Classifiers.FitLda(data),
            "logistic" => Classifiers.FitLogistic(data, c: 0.5),
            "knn" => Classifiers.FitKnn(data, neighbours: 4),
            "tree" => Classifiers.FitTree(data, depth: 3, minLeaf: 9),
            _ => Classifiers.FitAdaBoost(data, rounds: 10, learningRate: 0.8, depth: 1),
        };
        Simulated.AssertClose(problem.Scores[method], model.ScoresOf(problem.Test), method == "logistic" ? 1e-3 : 1e-6);
    }

    [Theory, InlineData("four-classes"), InlineData("two-classes")]
    public void Feature_importances_match(string name) =>
        Simulated.AssertClose(
            Problems[name].Importances,
            Tree.Grow(Problems[name].Data, Problems[name].Weights).Importances,
            1e-8
        );

    [Fact]
    public void Standardised_values_match()
    {
        var problem = Problems["wide"];
        var row = problem.Test[..problem.Features];
        Standardiser.Fit(problem.Values, problem.Features).Apply(row, row);
        Simulated.AssertClose(problem.Standardised, row, 1e-8);
    }

    private sealed record Problem(
        int Features,
        double[] Values,
        int[] Labels,
        double[] Test,
        double[] Weights,
        double[] Importances,
        double[] Standardised,
        Dictionary<string, double[]> Scores
    )
    {
        internal Dataset Data => new(Values, Features, Labels);
    }
}
