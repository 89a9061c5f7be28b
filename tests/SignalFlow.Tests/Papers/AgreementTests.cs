using System.Text.Json.Nodes;
using SignalFlow.Dsp;
using SignalFlow.Learning;

namespace SignalFlow.Tests.Papers;

/// <summary>The papers' features and rankings against peers.py and closed forms.</summary>
public sealed class AgreementTests
{
    private static readonly Lazy<JsonNode> Peers = new(() =>
        Child.Run(Needs.Python("mne", "pywt", "sklearn"), [Repo.File("tests/SignalFlow.Tests/Papers/peers.py")]).Json()
    );

    [Theory]
    [InlineData("dwt")]
    [InlineData("waveletfilter")]
    [InlineData("waveletpacket")]
    [InlineData("cwt")]
    [InlineData("statistics")]
    [InlineData("ar")]
    [InlineData("psda")]
    [InlineData("ftest")]
    [InlineData("square")]
    [InlineData("bipolar")]
    public void A_node_agrees_with_its_peer(string type)
    {
        var cases = Peers.Value["nodes"]!
            .AsObject()
            .Where(each => each.Key.StartsWith($"{{\"type\": \"{type}\"", StringComparison.Ordinal))
            .ToList();
        Assert.NotEmpty(cases);
        Assert.All(cases, each =>
            Near.Equal(
                Numbers(each.Value),
                Run($"\"it\": {each.Key[..^1]}, \"in\": \"epochs\" }}", Numbers(Peers.Value["epoch"])).Values,
                1e-9
            )
        );
    }

    [Fact]
    public void Every_filter_is_that_of_PyWavelets_and_is_orthonormal()
    {
        Assert.Equal(45, Peers.Value["filters"]!.AsObject().Count);
        foreach (var (name, expected) in Peers.Value["filters"]!.AsObject())
        {
            var low = Wavelet.Find(name)!.Low;
            Near.Equal(Numbers(expected), low, 2e-10);
            for (var shift = 0; shift < low.Length; shift += 2)
                Assert.Equal(shift == 0 ? 1 : 0, low.Zip(low.Skip(shift), (a, b) => a * b).Sum(), 1e-10);
        }
    }

    [Fact]
    public void The_transform_is_the_same_at_every_vector_width_and_is_undone_by_its_inverse()
    {
        const int Channels = 47;
        var random = new Random(1);
        double[] epoch = [.. Enumerable.Range(0, 99 * Channels).Select(_ => random.NextDouble())];
        var results = Enum.GetValues<VectorWidth>()
            .Select(width =>
            {
                var transform = new WaveletTransform(Wavelet.Find("db3")!, 4, 99, Channels, periodic: false, width);
                var (coefficients, rebuilt) = (new double[transform.Size], new double[epoch.Length]);
                transform.Decompose(epoch, coefficients);
                transform.Reconstruct(coefficients, rebuilt);
                Near.Equal(epoch, rebuilt, 1e-12);
                return coefficients;
            })
            .ToList();
        Assert.All(results, result => Assert.Equal(results[0], result));
    }

    [Fact]
    public void Differences_and_statistics_of_features_follow_their_channels()
    {
        const string Means = """ "m": { "type": "statistics", "in": "epochs", "measures": ["mean", "energy"] } """;
        double[] epoch = [.. Enumerable.Repeat<double[]>([1, 2, 4], 301).SelectMany(row => row)];
        var (values, info) = Run(Means + """, "it": { "type": "bipolar", "in": "m", "pairs": [["C", "a"]] } """, epoch);
        Assert.Equal([3, 15 * 301], values);
        Assert.Equal(["c-a.mean", "c-a.energy"], ((FeaturesInfo)info).Features.Select(feature => feature.Name));
        Assert.Equal(
            [151, 603, 2410],
            Run(Means + """, "it": { "type": "statistics", "in": "m", "measures": "mean" } """, epoch).Values
        );
    }

    [Theory]
    [InlineData("""  "type": "ar", "order": 4 """)]
    [InlineData("""  "type": "ar", "order": 4, "method": "burg" """)]
    [InlineData("""  "type": "ar", "order": 4, "method": "yuleWalker" """)]
    [InlineData(
        """  "type": "statistics", "measures": ["logPower", "shannonEntropy", "spectralEntropy", "walshEntropy"] """
    )]
    [InlineData("""  "type": "ftest", "frequencies": 10 """)]
    [InlineData("""  "type": "waveletpacket", "levels": 2 """)]
    public void A_flat_channel_gives_finite_features(string node)
    {
        double[] epoch = [.. Enumerable.Range(0, 301).SelectMany(t => new[] { 0, 4200, Math.Sin(t) })];
        Assert.All(Run($$""" "it": { {{node}}, "in": "epochs" } """, epoch).Values, value =>
            Assert.True(double.IsFinite(value))
        );
    }

    [Fact]
    public void The_rankings_agree_with_scikit_learn_and_with_integration()
    {
        var data = Table(90);
        Near.Equal(Numbers(Peers.Value["fisher"]), Separability.Fisher(data), 1e-9);
        Near.Equal(Numbers(Peers.Value["bhattacharyya"]), Separability.Bhattacharyya(data), 1e-9);
        Near.Equal(
            Numbers(Peers.Value["relevance"]),
            [.. Enumerable.Range(0, 5).Select(new Mrmr(data).Relevance)],
            1e-9
        );
        Near.Equal(
            Numbers(Peers.Value["redundancy"]),
            [.. Enumerable.Range(0, 5).Select(feature => new Mrmr(data).Redundancy(feature, 0))],
            1e-9
        );
    }

    [Fact]
    public void The_reconstruction_error_agrees_with_ridge_regression_with_many_rows_or_few()
    {
        Near.Equal(Numbers(Peers.Value["reconstruction"]), [Error(90, [0, 3]), Error(6, [0, 1, 2, 4])], 1e-9);

        static double Error(int rows, int[] kept) =>
            new Reconstruction(
                Table(rows),
                new InnerFolds(new int[rows], [.. Enumerable.Range(0, rows).Select(row => 2 * row / rows)], 2, 0)
            ).Error(kept, default);
    }

    private static Dataset Table(int rows) =>
        new(
            Numbers(Peers.Value["table"]).AsSpan(0, 5 * rows),
            5,
            [.. Enumerable.Range(0, rows).Select(row => row % 3)]
        );

    private static double[] Numbers(JsonNode? list) => [.. list!.AsArray().Select(value => (double)value!)];

    private static (double[] Values, StreamInfo Info) Run(string nodes, double[] epoch)
    {
        var signal = new TestSignal(new SignalInfo(128, ["a", "b", "c"]), epoch) { Markers = [new(0, "x")] };
        var graph = Rig.Parse($$""" "epochs": { "type": "epoch", "in": "eeg", "length": 2.3515625 }, {{nodes}} """);
        var model = graph["it"] is LearningNode ? graph.Train(signal) : null;
        var info = graph.Bind(signal.Info, model)["it"];
        var values =
            info is EpochsInfo
                ? graph.Run<Epoch>(signal).Items.Single().Samples
                : graph.Run<FeatureVector>(signal, model: model).Items.Single().Values;
        return (values.ToArray(), info);
    }
}
