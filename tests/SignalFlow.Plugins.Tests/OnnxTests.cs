using SignalFlow.Evaluation;
using SignalFlow.Onnx;
using static SignalFlow.Plugins.Tests.OnnxRig;

namespace SignalFlow.Plugins.Tests;

public sealed class OnnxTests
{
    private static readonly double[][] Trials = Expected<double[]>("eegnet", "inputs");

    private static readonly OnnxClassifier EegNet = new()
    {
        File = Model("eegnet.onnx"),
        Unit = ModelUnit.Microvolts,
        Classes = ["8", "12", "15"],
    };

    [Fact]
    public void EEGNet_gives_the_logits_of_PyTorch()
    {
        var (items, _) = OnEpochs(new OnnxFeatures { File = EegNet.File, Unit = ModelUnit.Microvolts })
            .Run<FeatureVector>(Trials);
        AssertNear(Expected<double[]>("eegnet", "logits"), items.Select(item => item.Values), 1e-4);
    }

    [Theory]
    [InlineData("eegnet.onnx", ModelUnit.Microvolts, true)]
    [InlineData("eegnet-time-first.onnx", ModelUnit.Volts, false)]
    public void EEGNet_decides_as_in_PyTorch_whatever_its_axes_and_unit(string file, ModelUnit unit, bool givesLogits)
    {
        var (items, warnings) = OnEpochs(EegNet with { File = Model(file), Unit = unit }).Run<Decision>(Trials);
        Assert.Equal(["8", "12", "15", "8", "12", "15"], items.Select(item => item.Label));
        // The net is sure, so only logarithms show an error in the small probabilities.
        AssertNear(
            [.. Expected<double[]>("eegnet", "probabilities").Select(each => Array.ConvertAll(each, Math.Log))],
            items.Select(item => (ReadOnlyMemory<double>)Array.ConvertAll(item.Scores.ToArray(), Math.Log)),
            1e-3
        );
        Assert.Equal(givesLogits, warnings.Contains("taken for logits"));
        Assert.Contains("in the order E1, E2, E3, E4", warnings);
    }

    [Theory]
    [InlineData("copy-any.onnx", AxisOrder.ChannelsFirst, new double[] { 3, 6, 9, 1, 4, 7 })]
    [InlineData("copy-any.onnx", AxisOrder.TimeFirst, new double[] { 3, 1, 6, 4, 9, 7 })]
    [InlineData("copy-flat.onnx", AxisOrder.ChannelsFirst, new double[] { 3, 6, 9, 1, 4, 7 })]
    public void Channels_are_chosen_ordered_and_converted(string file, AxisOrder order, double[] expected)
    {
        var node = new OnnxFeatures
        {
            File = Model(file),
            Unit = ModelUnit.Millivolts,
            Channels = ["E3", "E1"],
        };
        Assert.Contains("fit either way", OnEpochs(node, 3, 3, "mV").Refusal());
        var (items, _) = OnEpochs(node with { Order = order }, 3, 3, "mV")
            .Run<FeatureVector>([1, 2, 3, 4, 5, 6, 7, 8, 9]);
        Assert.Equal(expected, items[0].Values.ToArray());
    }

    [Theory]
    [InlineData("logistic-zipmap", 1e-6)]
    [InlineData("svc", 2e-3)]
    [InlineData("one-logit", 1e-12)]
    public void A_model_of_scikit_learn_predicts_as_it_does_there(string name, double tolerance)
    {
        var node = new OnnxClassifier { File = Model($"{name}.onnx") };
        if (name == "one-logit")
            node = node with { Classes = ["nontarget", "target"], Scores = ScoreKind.Logits };
        var (items, _) = OnFeatures(node).Run<Decision>(Expected<double[]>(name, "inputs"));
        Assert.Equal(Expected<string>(name, "labels"), items.Select(item => item.Label));
        AssertNear(Expected<double[]>(name, "probabilities"), items.Select(item => item.Scores), tolerance);
    }

    [Fact]
    public void Classes_rename_the_labels_of_a_model_but_cannot_shuffle_them()
    {
        var svc = new OnnxClassifier { File = Model("svc.onnx"), Classes = ["a769", "a770", "a771"] };
        var (items, _) = OnFeatures(svc).Run<Decision>(Expected<double[]>("svc", "inputs"));
        Assert.Equal(Expected<string>("svc", "labels").Select(label => "a" + label), items.Select(item => item.Label));
        Assert.Contains(
            "in the order 769, 770, 771",
            OnFeatures(svc with { Classes = ["770", "769", "771"] }).Refusal()
        );
    }

    [Fact]
    public void A_missing_feature_gives_no_decision()
    {
        var (items, _) = OnFeatures(new OnnxClassifier { File = Model("svc.onnx") })
            .Run<Decision>([1, 2, 3], [1, 999, 3]);
        Assert.NotNull(items[0].Label);
        Assert.Null(items[1].Label);
    }

    [Fact]
    public void What_does_not_fit_is_refused_before_a_run()
    {
        Assert.Contains(
            "[any, 1, 4, 128], and the epochs have 5 channels of 128",
            OnEpochs(EegNet, channels: 5).Refusal()
        );
        Assert.Contains("4 channels of 256 samples", OnEpochs(EegNet, samples: 256).Refusal());
        Assert.Contains("ordered timeFirst", OnEpochs(EegNet with { Order = AxisOrder.TimeFirst }).Refusal());
        Assert.Contains("have 128 Hz", OnEpochs(EegNet with { Rate = 256 }).Refusal());
        Assert.Contains("volts (as MNE", OnEpochs(EegNet with { Unit = null }).Refusal());
        Assert.Contains("no known voltage", OnEpochs(EegNet, unit: "").Refusal());
        Assert.Contains("no channel \"Oz\"", OnEpochs(EegNet with { Channels = ["Oz"] }).Refusal());
        Assert.Contains("Name 3 classes", OnEpochs(EegNet with { Classes = ["a", "b"] }).Refusal());
        Assert.Contains("Name 3 classes", OnEpochs(EegNet with { Classes = null }).Refusal());
        Assert.Contains("outside 0 to 1", OnEpochs(EegNet with { Scores = ScoreKind.Probabilities }).Refusal());
        Assert.Contains("outputs of numbers: scores", OnEpochs(EegNet with { Output = "hidden" }).Refusal());

        var svc = new OnnxClassifier { File = Model("svc.onnx") };
        Assert.Contains("[any, 3], and gets 4 values", OnFeatures(svc, count: 4).Refusal());
        Assert.Contains("add up to 1 already", OnFeatures(svc with { Scores = ScoreKind.Logits }).Refusal());
        Assert.Contains("It is for epochs", OnFeatures(svc with { Unit = ModelUnit.Volts }).Refusal());
        var one = svc with { File = Model("one-logit.onnx"), Classes = ["a", "b"] };
        Assert.Contains("gives one score", OnFeatures(one).Refusal());
        Assert.Contains(
            "weights in another file",
            OnFeatures(svc with { File = Model("weights-apart.onnx") }).Refusal()
        );
        Assert.Contains("no ONNX model", OnFeatures(svc with { File = Model("expected.json") }).Refusal());
        Assert.Contains("does not exist", OnFeatures(svc with { File = Model("none.onnx") }).Refusal());
    }

    [Fact]
    public void A_file_that_is_cut_short_anywhere_is_refused_with_a_cure()
    {
        using var folder = new TempFolder();
        var whole = File.ReadAllBytes(EegNet.File);
        foreach (var length in new[] { 0, 1, 30, whole.Length / 2, whole.Length - 4 })
            Assert.Contains(
                "Export",
                OnEpochs(EegNet with { File = folder.Write("cut.onnx", whole[..length]) }).Refusal()
            );
    }

    [Theory]
    [InlineData("logistic-zipmap.onnx")]
    [InlineData("svc.onnx")]
    [InlineData("eegnet.onnx")]
    public void A_warm_run_allocates_nothing(string file)
    {
        var isNet = file == "eegnet.onnx";
        double[] input = isNet ? Trials[0] : [1, 2, 3];
        using var run = (isNet ? OnEpochs(EegNet) : OnFeatures(new OnnxClassifier { File = Model(file) }))
            .Bind()
            .Start();
        var decided = 0;
        run.Borrow<Decision>("it").Subscribe(_ => decided++);
        Decide(100);
        Assert.Equal(0, Allocation.Least(() => Decide(20)));
        Assert.Equal(160, decided);

        void Decide(int items)
        {
            for (var item = 0; item < items; item++)
                run.Push(input);
        }
    }

    [Fact]
    public void A_trained_model_holds_the_file_and_refuses_another()
    {
        using var folder = new TempFolder();
        var file = folder.Write("net.onnx", File.ReadAllBytes(EegNet.File));
        var graph = new Graph { Catalog = Catalog }
            .Add("eeg", new Source())
            .Add("trials", new EpochNode { Length = 1 }, "eeg")
            .Add("net", new OnnxFeatures { File = file, Unit = ModelUnit.Microvolts }, "trials")
            .Add("choice", new Lda(), "net");
        graph.Train(["sim:ssvep,rate=128,channels=4,frequencies=8/12/15,trials=12"]).Model.Save(folder["model.json"]);
        var model = SignalFlow.Model.Load(folder["model.json"]);

        File.Copy(Model("eegnet-time-first.onnx"), file, overwrite: true);
        Assert.Contains(
            "trained with another file",
            Assert.Throws<GraphException>(() => graph.Bind(model.Input, model)).Message
        );
        File.Delete(file);
        Assert.Equal(3, model.ReadGraph(Catalog).Bind(model.Input, model)["net"].Size);
    }

    private static void AssertNear(double[][] expected, IEnumerable<ReadOnlyMemory<double>> actual, double tolerance) =>
        Assert.Equal(expected.SelectMany(row => row), actual.SelectMany(row => row.ToArray()), (a, b) =>
            Math.Abs(a - b) <= tolerance
        );
}
