using System.Text.Json;

namespace SignalFlow.Learning.Tests;

/// <summary>
/// Users' model files hold these forms, so a change that breaks one of these tests breaks their files.
/// </summary>
public class StoredFormatTests
{
    private const string Stump =
        """{"classes":[0,1],"featureCount":1,"splitFeatures":[0],"thresholds":[0.5],"children":[-1,-2]"""
        + ""","leaves":[1,0,0,1]}""";

    [Theory]
    [InlineData(typeof(TreeModel), Stump)]
    [InlineData(typeof(BoostedModel<TreeModel>), $$"""{"members":[{{Stump}}],"weights":[2]}""")]
    [InlineData(typeof(LinearModel), """{"classes":[0,1],"weights":[0,2],"biases":[1,0]}""")]
    [InlineData(typeof(NaiveBayesModel), """{"classes":[0,1],"priors":[0.5,0.5],"means":[0,1],"variances":[1,1]}""")]
    [InlineData(typeof(KnnModel), """{"neighbours":1,"classes":[0,1],"rowCounts":[1,1],"rows":[0,1]}""")]
    [InlineData(typeof(PnnModel), """{"smoothing":1,"classes":[0,1],"rowCounts":[1,1],"rows":[0,1]}""")]
    [InlineData(
        typeof(SvmModel),
        """{"classes":[1,0],"kernel":{"kind":"rbf","gamma":2},"supportCounts":[1,1],"supportVectors":[1,0]"""
            + ""","coefficients":[1,-1],"biases":[0]}"""
    )]
    public void A_model_reads_and_writes_its_stored_form(Type type, string json)
    {
        var model = (Classifier)JsonSerializer.Deserialize(json, type, JsonSerializerOptions.Web)!;
        Assert.Equal((0, 1), (model.Predict([0.4]), model.Predict([0.6])));
        Assert.Equal(json, JsonSerializer.Serialize(model, type, JsonSerializerOptions.Web));
    }

    [Fact]
    public void A_standardiser_reads_and_writes_its_stored_form()
    {
        const string Json = """{"means":[2,0.1],"scales":[2,1]}""";
        Assert.Equal(Json, JsonSerializer.Serialize(Standardiser.Fit([0, 0.1, 4, 0.1], 2), JsonSerializerOptions.Web));
        Assert.Equal([2, 1], JsonSerializer.Deserialize<Standardiser>(Json, JsonSerializerOptions.Web)!.Scales);
        Assert.Throws<ArgumentException>(() => new Standardiser([0], [0]));
    }

    [Theory]
    [InlineData("[-1,-2]", "[0,-2]")]
    [InlineData("[-1,-2]", "[1,-2]")]
    [InlineData("[-1,-2]", "[-1,-3]")]
    [InlineData("[-1,-2]", "[-1,-1]")]
    [InlineData("[0],", "[1],")]
    [InlineData("[0,1],", "[1,1],")]
    [InlineData("[0,1],", "[0,-1],")]
    [InlineData("[1,0,0,1]", "[0,0,0,1]")]
    [InlineData("0.5", "1e999")]
    public void A_tree_with_a_cycle_or_a_bad_number_is_refused(string sound, string damaged) =>
        Assert.Throws<ArgumentException>(() =>
            JsonSerializer.Deserialize<TreeModel>(Stump.Replace(sound, damaged), JsonSerializerOptions.Web)
        );
}
