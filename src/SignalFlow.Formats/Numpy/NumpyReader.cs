using System.Globalization;
using System.Text.RegularExpressions;

namespace SignalFlow.Formats;

/// <summary>Opens .npy and .npz files. Their arrays take the settings of MAT variables.</summary>
internal static partial class NumpyReader
{
    public const string PickleCure =
        "SignalFlow never unpickles, because that can run code. "
        + "Save plain arrays of numbers or text, as in np.savez(file, X=X, y=y, fs=250).";

    private const string OnlyArray = "data";

    public static void Open(Recording recording, ReadOptions options)
    {
        var arrays = Arrays(recording);
        // A lone array has no name, so whatever the graph calls the samples, these are they.
        if (!IsArchive(recording.File))
            options = options with { Data = OnlyArray };
        if (options.Labels is [var labels] && Labels.Given(recording.File, options.Labels) is null)
            options = options with { Labels = [AsVariables(recording, arrays, labels)] };
        var variables = Variables(recording, arrays);
        CheckPickles(recording, arrays, variables, options);
        MatReader.Open(recording, variables, options);
        if (ReadMatrix(recording, arrays, options) is { } matrix)
            BrainFlowArray.Apply(recording, matrix.Samples);
    }

    public static IReadOnlyList<string> Describe(Recording recording) =>
        MatReader.Describe(Variables(recording, Arrays(recording)));

    public static MatVariables Variables(Recording recording) => Variables(recording, Arrays(recording));

    /// <summary>The array that is being read, if it is channels by time or the other way round.</summary>
    private static NpyArray? ReadMatrix(
        Recording recording,
        OrderedDictionary<string, NpyArray> arrays,
        ReadOptions options
    )
    {
        long[] sizes = [recording.Channels.Count, recording.SampleCount];
        var fitting = arrays
            .Where(each => options.Data is null || each.Key == options.Data)
            .Select(each => each.Value)
            .Where(array => array.Header.Type is not null && sizes[0] < sizes[1])
            .Where(array => array.Header.Shape.Order().Select(size => (long)size).SequenceEqual(sizes));
        return fitting.ToList() is [var only] ? only : null;
    }

    private static bool IsArchive(InputFile file) => !file.Start(6).AsSpan().SequenceEqual(NpyHeader.Signature);

    private static OrderedDictionary<string, NpyArray> Arrays(Recording recording) =>
        IsArchive(recording.File) ? NpzFile.Read(recording) : new() { [OnlyArray] = Lone(recording.File) };

    private static NpyArray Lone(InputFile file)
    {
        using var stream = file.OpenStream();
        var header = NpyHeader.Read(stream, file);
        return NpyArray.InFile(file, header, header.Length, file.Length);
    }

    private static MatVariables Variables(Recording recording, OrderedDictionary<string, NpyArray> arrays)
    {
        MatValue[] values = [.. arrays.Values.Select(array => array.ToValue())];
        var root = new MatStruct([1, 1], [.. arrays.Keys], (_, field) => values[field]);
        return new MatVariables(recording.File, root) { IsNumpy = true };
    }

    /// <summary>Adds the .npy files that <c>labels</c> names, and spells columns as MATLAB does.</summary>
    private static string AsVariables(Recording recording, OrderedDictionary<string, NpyArray> arrays, string labels)
    {
        labels = FileName()
            .Replace(labels, name =>
            {
                var path = InputFile.Beside(recording.File.Path, name.Value)
                    ?? throw recording.File.Error(
                        $"has no {name.Value} beside it for \"labels\". Put that file in the same folder."
                    );
                FileFence.Check(path);
                var key = Path.GetFileName(path).Replace('.', '_');
                arrays[key] = Lone(recording.OpenSideFile(path));
                return key;
            });
        return Column()
            .Replace(labels, column => $"(:,{int.Parse(column.Groups[1].Value, CultureInfo.InvariantCulture) + 1})");
    }

    private static void CheckPickles(
        Recording recording,
        OrderedDictionary<string, NpyArray> arrays,
        MatVariables variables,
        ReadOptions options
    )
    {
        var pickled = arrays.Where(array => array.Value.Header.IsPickled).Select(array => array.Key).ToList();
        if (pickled.Count == 0)
            return;
        string?[] asked = [options.Data, .. options.Labels is [var labels] ? labels.Split(['@', '(', '.']) : []];
        var needed = pickled.Intersect(asked, StringComparer.OrdinalIgnoreCase).ToList();
        // Trials of unequal length are pickled, and then no list beside them should pass for the samples.
        var hasMatrix = MatHints.Candidates(variables).Exists(array => array.Value.Extents.Length > 1);
        if (needed.Count > 0 || (options.Data is null && !hasMatrix))
        {
            var names = Phrase.List(needed.Count > 0 ? needed.OfType<string>() : pickled, 8);
            throw recording.File.Error($"holds pickled Python objects ({names}). {PickleCure}");
        }
        recording.Warnings.Add($"Pickled Python objects were not read: {Phrase.List(pickled, 8)}. {PickleCure}");
    }

    [GeneratedRegex(@"(?<=^|@)[^@]+\.npy", RegexOptions.IgnoreCase)]
    private static partial Regex FileName();

    [GeneratedRegex(@"\[ *: *, *([0-9]{1,6}) *\]")]
    private static partial Regex Column();
}
