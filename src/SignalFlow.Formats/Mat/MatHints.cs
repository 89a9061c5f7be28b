namespace SignalFlow.Formats;

/// <summary>
/// What the other variables of a MAT file say about its array of samples, going by the names that labs commonly use.
/// </summary>
internal sealed class MatHints
{
    private const int UsualTrialLength = 100;

    private readonly List<MatVariable> others;
    private readonly bool isNumpy;

    public MatHints(MatVariables variables, MatVariable data)
    {
        Data = data;
        isNumpy = variables.IsNumpy;
        Shape = data.Value is MatCells { Count: > 0 } cells ? cells.Get(0).Shape : data.Value.Shape;
        // The nearest come first. What lies in another element of an array describes another recording.
        others =
        [
            .. variables
                .All.Where(v => !v.Path.Equals(data.Path, StringComparison.OrdinalIgnoreCase))
                .Where(v =>
                    data.Path.StartsWith(
                        v.Parent[..(v.Parent.LastIndexOfAny(['}', ')']) + 1)],
                        StringComparison.OrdinalIgnoreCase
                    )
                )
                .OrderByDescending(v => v.Parent.AsSpan().CommonPrefixLength(data.Parent)),
        ];
    }

    public MatVariable Data { get; }

    /// <summary>Of the array, or of the first one if each trial has a cell.</summary>
    public int[] Shape { get; }

    public double? Rate =>
        others.Find(v => v.Value is MatNumbers { Count: 1, Number: > 0 } && IsRate(v.Key))?.Value.Number
        // The header that MATLAB's edfread gives.
        ?? (
            Named("samples")?.Number / Named("duration")?.Number is > 0 and var rate && Named("records") is not null
                ? rate
                : null
        );

    public IEnumerable<MatVariable> LabelVectors =>
        others.Where(v =>
            v.Value is MatNumbers or MatCells
            && v.Value.Extents.Length == 1
            && IsLabel(v.Key)
            && !(
                v.Value is MatCells
                && v.Key is "label" or "labels"
                && v.Value.Texts().Distinct().Count() == v.Value.Count
            )
        );

    /// <summary>The array y or labels beside NumPy's trials, as scikit-learn's users name it.</summary>
    public MatVariable? UsualLabels =>
        isNumpy
        && Shape is [> 1 and var trials, _, _]
        && LabelVectors.Where(v => v.Key is "y" or "label" or "labels").ToList() is [var only]
        && only.Value.Count == trials
            ? only
            : null;

    public MatVariable? Events =>
        others.Find(v =>
            v.Value is MatNumbers { Shape: [> 1, > 1 and <= 8] } && v.Key.StartsWith("event", StringComparison.Ordinal)
        );

    /// <summary>
    /// The variables that could be the samples, largest first, and without those much smaller than the largest.
    /// </summary>
    public static List<MatVariable> Candidates(MatVariables variables)
    {
        static long Size(MatValue value) =>
            value switch
            {
                MatNumbers => value.Count,
                MatCells { Count: > 0 } cells when cells.Get(0) is MatNumbers { Count: > 1 } first => first.Count
                    * cells.Count,
                _ => 0,
            };

        var sized = variables
            .All.Where(v =>
                Size(v.Value) > 1 && !IsLabel(v.Key) && v.Key is not ("t" or "time" or "times" or "timestamps")
            )
            .OrderByDescending(v => Size(v.Value))
            .ToList();
        return sized.FindAll(v => 4 * Size(v.Value) > Size(sized[0].Value));
    }

    public string[]? ChannelNames(int count) =>
        others
            .Select(v =>
                v.Key == "chanlocs" && v.Value is MatStruct array ? new MatCells(array.Shape, e => array["labels", e])
                : IsNames(v.Key) ? v.Value
                : null
            )
            .Select(value => value is MatCells { Count: 1 } cell && cell.Get(0) is MatCells inner ? inner : value)
            .Where(value =>
                value is MatText
                    ? value.Shape[0] == count
                    : value is MatCells cells && cells.Count == count && cells.Get(0) is MatText
            )
            .Select(value => value!.Texts())
            .FirstOrDefault(names => names.Distinct().Count() * 2 > count);

    public string[]? Units(int count) =>
        (Named("units") ?? Named("unit")) switch
        {
            MatText text => [.. Enumerable.Repeat(text.Text, count)],
            MatCells { Count: 1 } cell when cell.Get(0) is MatCells inner && inner.Count == count => inner.Texts(),
            MatCells cells when cells.Count == count => cells.Texts(),
            _ => null,
        };

    /// <summary>
    /// The likeliest axes for the dimensions that are not 1, and whether the settings and the file leave no real doubt.
    /// </summary>
    public (Axis[] Axes, bool IsSure) GuessAxes(long? channelCount, long? labelCount)
    {
        var sizes = Array.FindAll(Shape, size => size != 1);
        if (sizes.Length is < 2 or > 5)
            return ([Axis.Time], sizes.Length < 2);
        var time = Array.IndexOf(sizes, sizes.Max());
        // NumPy's trials mostly come first, and may well outnumber their samples.
        var isInDoubt = isNumpy && sizes.Length == 3 && time == 0;
        var hasTrialsFirst = isNumpy && sizes.Length == 3 && sizes[0] == (labelCount ?? UsualLabels?.Value.Count);
        if (hasTrialsFirst || (isInDoubt && sizes[2] >= UsualTrialLength))
            time = sizes[1] > sizes[2] ? 1 : 2;
        var rest = Enumerable.Range(0, sizes.Length).Where(a => a != time).ToList();
        if (isNumpy)
            rest.Reverse();
        var named = rest.FindAll(a =>
            channelCount is null ? ChannelNames(sizes[a]) is not null : sizes[a] == channelCount
        );
        var labelled = rest.FindAll(a =>
            Data.Value is not MatCells
            && !(named is [var only] && only == a)
            && (labelCount is null ? LabelVectors.Any(v => v.Value.Count == sizes[a]) : sizes[a] == labelCount)
        );
        var channel = named.Concat(rest.Except(labelled)).Concat(rest.Count > 1 ? rest : []).DefaultIfEmpty(-1).First();
        var trialAxes = new Queue<Axis>(
            rest.Count(a => a != channel) > 1 ? [Axis.Target, Axis.Block, Axis.Trial] : [Axis.Trial]
        );
        Axis[] axes =
        [
            .. sizes.Select(
                (_, a) =>
                    a == time ? Axis.Time
                    : a == channel ? Axis.Channel
                    : trialAxes.Dequeue()
            ),
        ];
        if (hasTrialsFirst && channel > 0)
            return (axes, sizes[time] >= 2 * sizes[channel]);
        var isSure =
            !isInDoubt
            && rest.TrueForAll(a => sizes[time] >= 2 * sizes[a])
            && sizes.Length switch
            {
                2 => labelled.Count == 0 || labelCount is not null,
                3 => named.Count == 1 || (labelled.Count == 1 && labelCount is not null),
                _ => false,
            };
        return (axes, isSure);
    }

    private static bool IsRate(string key) =>
        key is "fs" or "sr" or "srate" or "sfreq" or "fsample" or "rate"
        || (
            key.Contains("sam", StringComparison.Ordinal)
            && (key.Contains("rate", StringComparison.Ordinal) || key.Contains("freq", StringComparison.Ordinal))
        );

    private static bool IsLabel(string key) =>
        key is "y" or "ytrain" or "ytest" or "ydec" or "trialinfo"
        || (
            !key.StartsWith("ch", StringComparison.Ordinal)
            && Array.Exists(["label", "target", "class"], word => key.Contains(word, StringComparison.Ordinal))
        );

    private static bool IsNames(string key) =>
        key is "label" or "labels" or "clab" or "chnames" or "names"
        || key.StartsWith("chan", StringComparison.Ordinal)
        || key.StartsWith("elec", StringComparison.Ordinal);

    private MatValue? Named(string key) => others.Find(v => v.Key == key)?.Value;
}
