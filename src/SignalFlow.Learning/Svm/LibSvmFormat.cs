using System.Globalization;
using System.Numerics;
using System.Text;

namespace SignalFlow.Learning;

/// <summary>
/// A model from LIBSVM. Class i of the model is the one that the file calls <c>Labels[i]</c>; the labels ascend.
/// </summary>
internal sealed record LibSvmImport(SvmModel Model, IReadOnlyList<int> Labels);

/// <summary>The model files of LIBSVM's svm-train and svm-predict.</summary>
internal static class LibSvmFormat
{
    // The file is sparse and the model dense, so a short file could otherwise ask for any amount of memory.
    private const int MostValues = 1 << 26;

    private static readonly string[] KernelNames = ["linear", "polynomial", "rbf"];
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    /// <param name="labels">The number that stands for each class in the file; the class index if null.</param>
    public static string Format(SvmModel model, IReadOnlyList<int>? labels = null)
    {
        var (kernel, total) = (model.Kernel, model.SupportCounts.Sum());
        var text = new StringBuilder($"svm_type c_svc\nkernel_type {KernelNames[(int)kernel.Kind]}\n");
        void Line<T>(string key, params IEnumerable<T> values)
            where T : IFormattable =>
            text.Append(key)
                .Append(' ')
                .AppendJoin(' ', values.Select(value => value.ToString(null, Invariant)))
                .Append('\n');

        if (kernel.Kind == KernelKind.Polynomial)
        {
            Line("degree", kernel.Degree);
            Line("coef0", kernel.Offset);
        }
        if (kernel.Kind != KernelKind.Linear)
            Line("gamma", kernel.Gamma);
        Line("nr_class", model.Classes.Length);
        Line("total_sv", total);
        Line("rho", model.Biases.Select(bias => -bias));
        Line("label", model.Classes.Select(index => labels?[index] ?? index));
        Line("nr_sv", model.SupportCounts.AsEnumerable());
        text.Append("SV\n");
        for (var vector = 0; vector < total; vector++)
        {
            for (var row = 0; row < model.Classes.Length - 1; row++)
                text.Append(Invariant, $"{model.Coefficients[row * total + vector]} ");
            for (var j = 0; j < model.FeatureCount; j++)
                text.Append(Invariant, $"{j + 1}:{model.SupportVectors[vector * model.FeatureCount + j]} ");
            text.Append('\n');
        }
        return text.ToString();
    }

    /// <param name="featureCount">
    /// The file leaves out zeros, so it may not mention the last features. If null, the highest it mentions.
    /// </param>
    /// <exception cref="LearningException">The text is not a whole model of a supported kind.</exception>
    public static LibSvmImport Parse(string text, int? featureCount = null)
    {
        var lines = text.TrimStart('\uFEFF')
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        var end = Array.IndexOf(lines, "SV");
        var header = new Dictionary<string, string[]>();
        foreach (var words in lines.Take(end).Select(Words))
            header[words[0]] = words[1..];
        LearningException.Unless(
            header.ContainsKey("svm_type"),
            "This is not a LIBSVM model: it needs an 'svm_type' line and an 'SV' line. "
                + "Give the file that svm-train wrote."
        );
        var type = Field(header, "svm_type", 1)[0];
        LearningException.Unless(
            type is "c_svc" or "nu_svc",
            $"The LIBSVM model is of type {type}, not a classifier. Train it with -s 0 or -s 1."
        );

        var kernel = ParseKernel(header);
        var classes = Number<int>(Field(header, "nr_class", 1)[0]);
        LearningException.Unless(classes > 1, "The LIBSVM model has fewer than two classes. Train it on at least two.");
        var labels = Array.ConvertAll(Field(header, "label", classes), Number<int>);
        var counts = Array.ConvertAll(Field(header, "nr_sv", classes), Number<int>);
        var biases = Array.ConvertAll(Field(header, "rho", classes * (classes - 1L) / 2), word =>
            -Number<double>(word)
        );
        var total = Number<int>(Field(header, "total_sv", 1)[0]);
        if (total != lines.Length - end - 1 || total != counts.Sum(count => (long)count))
            throw Damaged($"its counts do not match the {lines.Length - end - 1} support vectors that it has");

        var (coefficients, vectors) = ParseVectors(lines[(end + 1)..], classes - 1, featureCount);
        int[] ascending = [.. labels.Order()];
        try
        {
            var indices = labels.Select(label => Array.BinarySearch(ascending, label));
            return new(new([.. indices], kernel, [.. counts], [.. vectors], [.. coefficients], [.. biases]), ascending);
        }
        catch (ArgumentException fault)
        {
            throw new LearningException($"{fault.Message} Write it again with svm-train.");
        }
    }

    private static Kernel ParseKernel(Dictionary<string, string[]> header)
    {
        string One(string key) => Field(header, key, 1)[0];
        return One("kernel_type") switch
        {
            "linear" => new(KernelKind.Linear),
            "polynomial" => new(
                KernelKind.Polynomial,
                Number<double>(One("gamma")),
                Number<int>(One("degree")),
                Number<double>(One("coef0"))
            ),
            "rbf" => new(KernelKind.Rbf, Number<double>(One("gamma"))),
            var other => throw new LearningException(
                $"The LIBSVM model has a {other} kernel, which is not supported. Train it with -t 0, 1 or 2."
            ),
        };
    }

    private static (double[] Coefficients, double[] Vectors) ParseVectors(string[] lines, int rows, int? featureCount)
    {
        if ((long)rows * lines.Length > MostValues)
            throw TooLarge();
        var coefficients = new double[rows * lines.Length];
        var entries = new List<(int Vector, int Feature, double Value)>();
        var highest = 1;
        for (var vector = 0; vector < lines.Length; vector++)
        {
            var words = Words(lines[vector]);
            if (words.Length < rows)
                throw Damaged($"support vector {vector + 1} has too few coefficients");
            for (var row = 0; row < rows; row++)
                coefficients[row * lines.Length + vector] = Number<double>(words[row]);
            var previous = 0;
            foreach (var word in words.AsSpan(rows))
            {
                if (word.Split(':') is not [var index, var value])
                    throw Damaged($"support vector {vector + 1} has a feature that is not written as index:value");
                var feature = Number<int>(index);
                if (feature <= previous)
                    throw new LearningException(
                        "The LIBSVM model's feature indices do not ascend from 1. Renumber them and train it again."
                    );
                entries.Add((vector, feature - 1, Number<double>(value)));
                (previous, highest) = (feature, Math.Max(highest, feature));
            }
        }

        var width = featureCount ?? highest;
        LearningException.Unless(
            highest <= width,
            $"The LIBSVM model uses {highest} features and the input has {width}. Give it those it was trained on."
        );
        if ((long)width * Math.Max(lines.Length, 32) > MostValues)
            throw TooLarge();
        var vectors = new double[width * lines.Length];
        foreach (var (vector, feature, value) in entries)
            vectors[vector * width + feature] = value;
        return (coefficients, vectors);
    }

    private static string[] Words(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static string[] Field(Dictionary<string, string[]> header, string key, long count) =>
        header.TryGetValue(key, out var words) && words.Length == count
            ? words
            : throw Damaged($"it needs a '{key}' line with {count} value(s)");

    private static T Number<T>(string word)
        where T : INumber<T> =>
        T.TryParse(word, NumberStyles.Float, Invariant, out var value) && T.IsFinite(value)
            ? value
            : throw Damaged($"'{word[..Math.Min(word.Length, 40)]}' is not the number that belongs there");

    private static LearningException Damaged(string fault) =>
        new($"The LIBSVM model is damaged: {fault}. Write it again with svm-train.");

    private static LearningException TooLarge() =>
        new($"The LIBSVM model would hold over {MostValues} values. Train it on fewer rows or features.");
}
