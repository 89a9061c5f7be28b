using System.Globalization;

namespace SignalFlow.Learning.Tests;

public sealed class LibSvmTests : IDisposable
{
    private const string Small =
        "svm_type c_svc\nkernel_type rbf\ngamma 0.5\nnr_class 2\ntotal_sv "
        + "2\nrho 0\nlabel 1 -1\nnr_sv 1 1\nSV\n1 2:1 \n-1 1:1 \n";

    private static readonly int[] Labels = [-1, 3, 8, 13, 21];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(0, 2), InlineData(0, 5), InlineData(1, 2), InlineData(1, 5), InlineData(2, 2), InlineData(2, 5)]
    public void Predictions_agree_and_models_pass_both_ways(int kernel, int classes)
    {
        var (train, test) = WriteProblem(classes);
        var theirs = TrainAndPredict($"-t {kernel} -c 4 -g 0.125 -d 3 -r 1");
        var ours = new SvmTrainer
        {
            Kernel = (KernelKind)kernel,
            C = 4,
            Gamma = 0.125,
            Offset = 1,
        }.Fit(train);
        int[] choices = [.. ours.Choices(test).Select(choice => Labels[choice])];
        Assert.InRange(Simulated.Agreement(theirs, choices), 0.995, 1);
        Assert.Equal(theirs, ImportedChoices(test));

        var exported = LibSvmFormat.Format(ours, Labels);
        Assert.Equal(choices, Predict(folder.Write("ours", exported)));
        Assert.Equal(ours.ScoresOf(test.Values), LibSvmFormat.Parse(exported).Model.ScoresOf(test.Values));
    }

    [Theory, InlineData("-s 1"), InlineData("-b 1")]
    public void Nu_and_probability_models_import(string options)
    {
        var (_, test) = WriteProblem(3);
        Assert.Equal(TrainAndPredict(options), ImportedChoices(test));
    }

    [Fact]
    public void A_file_with_a_byte_order_mark_and_windows_line_ends_reads_like_a_clean_one()
    {
        var saved = LibSvmFormat.Parse(
            "\uFEFF" + Small.Replace("\n", "\r\n").Replace(' ', '\t') + "\r\n",
            featureCount: 3
        );
        Assert.Equal(LibSvmFormat.Format(LibSvmFormat.Parse(Small, 3).Model), LibSvmFormat.Format(saved.Model));
        Assert.Equal([-1, 1], saved.Labels);
        Assert.Equal(1, saved.Model.Predict([0, 1, 0]));
    }

    [Theory]
    [InlineData("c_svc", "epsilon_svr", "not a classifier")]
    [InlineData("c_svc", "one_class", "not a classifier")]
    [InlineData("rbf", "sigmoid", "sigmoid kernel")]
    [InlineData("rbf", "precomputed", "precomputed kernel")]
    [InlineData("SV\n", "", "not a LIBSVM model")]
    [InlineData("-1 1:1 \n", "", "the 1 support vectors")]
    [InlineData("gamma 0.5\n", "", "'gamma' line")]
    [InlineData("0.5", "0,5", "'0,5'")]
    [InlineData("rho 0", "rho nan", "'nan'")]
    [InlineData("label 1 -1", "label 1 1", "repeated")]
    [InlineData("2:1", "0:1", "from 1")]
    [InlineData("2:1", "2", "index:value")]
    [InlineData("2:1", "2000000000:1", "fewer rows or features")]
    public void An_unsupported_or_damaged_model_is_refused_with_the_reason(
        string sound,
        string changed,
        string reason
    ) =>
        Assert.Contains(
            reason,
            Assert.Throws<LearningException>(() => LibSvmFormat.Parse(Small.Replace(sound, changed))).Message
        );

    [Fact]
    public void A_model_for_more_features_than_the_input_has_is_refused() =>
        Assert.Contains(
            "uses 2 features",
            Assert.Throws<LearningException>(() => LibSvmFormat.Parse(Small, featureCount: 1)).Message
        );

    private (Dataset Train, Dataset Test) WriteProblem(int classes)
    {
        var data = Simulated
            .Clouds(2500, 8, classes, spread: 0.5)
            .Map((value, _) => Math.Abs(value) < 0.1 ? 0 : Math.Round(value, 4));
        Dataset Write(string name, Dataset part)
        {
            IEnumerable<string> Sparse(double[] row) =>
                row.Index()
                    .Where(cell => cell.Item != 0)
                    .Select(cell => FormattableString.Invariant($"{cell.Index + 1}:{cell.Item}"));
            File.WriteAllLines(
                folder[name],
                Enumerable
                    .Range(0, part.RowCount)
                    .Select(row =>
                        FormattableString.Invariant(
                            $"{Labels[part.Labels[row]]} {string.Join(' ', Sparse(part.Row(row).ToArray()))}"
                        )
                    )
            );
            return part;
        }
        return (Write("train", data.Rows(0, 500)), Write("test", data.Rows(500, 2000)));
    }

    private int[] TrainAndPredict(string options)
    {
        Child
            .Run(Needs.Program("svm-train"), ["-q", .. options.Split(' '), folder["train"], folder["theirs"]])
            .Succeeded();
        return Predict(folder["theirs"]);
    }

    private int[] Predict(string model)
    {
        Child.Run(Needs.Program("svm-predict"), [folder["test"], model, folder["choices"]]).Succeeded();
        return [.. File.ReadLines(folder["choices"]).Select(line => int.Parse(line, CultureInfo.InvariantCulture))];
    }

    private int[] ImportedChoices(Dataset test)
    {
        var (model, labels) = LibSvmFormat.Parse(File.ReadAllText(folder["theirs"]), test.FeatureCount);
        return [.. model.Choices(test).Select(choice => labels[choice])];
    }
}
