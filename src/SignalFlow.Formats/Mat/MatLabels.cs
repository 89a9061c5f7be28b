namespace SignalFlow.Formats;

/// <summary>
/// Turns the variable that <c>labels</c> names into markers, by its shape: per trial or target, per sample, one-hot, or
/// an event matrix.
/// </summary>
internal sealed class MatLabels(Recording recording, MatVariables variables, BareArray array)
{
    private int FirstSample => variables.IsNumpy ? 0 : 1;

    public void Apply(IReadOnlyList<string>? labels)
    {
        if (labels is null)
            array.LabelByDefault();
        else if (Labels.Given(recording.File, labels) is { } given)
            array.Label(given);
        else if (BareArray.ParseAxis(labels[0]) is { } axis && variables.Root.Find(labels[0]) < 0)
            array.LabelByAxis(axis);
        else if (labels[0].Split('@') is [var codes, var samples])
            MarkEvents(Get(codes), Get(samples));
        else
            Apply(labels[0], Get(labels[0]));
        recording.IsLabelled = true;
    }

    /// <summary>How many trials the setting has labels for, if it can say before the axes are known.</summary>
    public static long? CountOf(MatVariables variables, IReadOnlyList<string>? labels) =>
        labels switch
        {
            null => null,
            { Count: > 1 } => labels.Count,
            [var name]
                when Labels.Given(variables.File, labels) is null
                    && !name.Contains('@')
                    && BareArray.ParseAxis(name) is null => variables.Get(name, "labels") switch
            {
                MatText text => text.Shape[0],
                var numbers => numbers.Count,
            },
            _ => 1,
        };

    private MatValue Get(string path) => variables.Get(path.Trim(), "labels");

    private void Apply(string name, MatValue value)
    {
        if (value is not (MatNumbers or MatText or MatCells))
        {
            throw recording.File.Error(
                $"has a {value} as \"{name}\", which cannot give \"labels\". "
                    + "Name numbers, characters or cells; for events in a struct, write \"event.type@event.latency\"."
            );
        }
        if (value is MatNumbers { Shape: [> 1, > 1] } matrix && matrix.Count != array.TrialCount)
            ApplyMatrix(name, matrix);
        else if (
            value is MatNumbers perSample
            && value.Count == recording.SampleCount
            && value.Count > array.TrialCount
        )
            MarkChanges(perSample.Values);
        else if (value.Count > Math.Max(1 << 16, 1000L * array.TrialCount))
            throw recording.File.Error(
                $"has {Phrase.Count(array.TrialCount, "trial")}, but \"{name}\" is {value}. "
                    + "Check \"labels\" and \"axes\"."
            );
        else
            array.Label(
                variables.IsNumpy && value is not MatText
                    ? ArrayOrder.ByRows(value.Texts(), value.Shape)
                    : value.Texts()
            );
    }

    private void ApplyMatrix(string name, MatNumbers matrix)
    {
        var (rows, columns, values) = (matrix.Shape[0], matrix.Shape[1], matrix.Values);
        var byRows = array.TrialCount > 1 ? rows == array.TrialCount : columns <= 8 && (rows > 4 || columns <= 4);
        var (length, width) = byRows ? (rows, columns) : (columns, rows);
        if (width > 1000)
            throw recording.File.Error(
                $"has a {matrix} as \"{name}\", which is too large for \"labels\". Name another variable."
            );
        var lines = Enumerable
            .Range(0, width)
            .Select(l =>
                Enumerable.Range(0, length).Select(i => values[byRows ? l * rows + i : i * rows + l]).ToArray()
            )
            .ToList();
        if (
            length == array.TrialCount
            && Enumerable
                .Range(0, length)
                .All(i => lines.Sum(line => line[i]) == 1 && lines.Exists(line => line[i] == 1))
        )
        {
            array.Label([
                .. Enumerable.Range(0, length).Select(i => Numbers.Label(lines.FindIndex(line => line[i] == 1) + 1)),
            ]);
            return;
        }

        // Sample numbers rise and lie inside the recording. Codes are what is left without counters and columns of
        // zeros.
        lines.RemoveAll(line =>
            line.Select((value, i) => value - i).Distinct().ToList() is [0 or 1] && length > 2
            || line.All(value => value == 0)
        );
        var times = lines.FindAll(line =>
            line[0] >= 0
            && line[^1] > 2 * length
            && line[^1] > line[0]
            && line[^1] <= recording.SampleCount + 1
            && line.Zip(line.Skip(1)).All(pair => pair.First <= pair.Second && pair.First == Math.Floor(pair.First))
        );
        if (times is not [var time] || lines.Except(times).ToList() is not [var code])
        {
            throw recording.File.Error(
                $"has a {matrix} as \"{name}\", and it is unclear where its codes and sample numbers are. "
                    + "Write \"labels\" as codes@samples, "
                    + $"such as \"{(byRows ? $"{name}(:,2)@{name}(:,1)" : $"{name}(2,:)@{name}(1,:)")}\"."
            );
        }
        for (var e = 0; e < length; e++)
            recording.Mark(Math.Max(0, time[e] - FirstSample), Numbers.Label(code[e]));
    }

    private void MarkEvents(MatValue codes, MatValue samples)
    {
        var (texts, positions) = (codes.Texts(), samples.Texts());
        if (texts.Length != positions.Length)
        {
            throw recording.File.Error(
                $"has {Phrase.Count(texts.Length, "code")} for {Phrase.Count(positions.Length, "sample number")}. "
                    + "Check \"labels\"."
            );
        }
        foreach (var (text, position) in texts.Zip(positions))
            recording.Mark(Numbers.TryParse(position, out var sample) ? sample - FirstSample : double.NaN, text);
    }

    private void MarkChanges(NumberArray values)
    {
        for (var t = 0; t < values.Count; t++)
        {
            if (
                values[t] is not (0 or double.NaN)
                && (t == 0 || values[t] != values[t - 1] || recording.Gaps.ContainsKey(t))
            )
                recording.Mark(t, Numbers.Label(values[t]));
        }
    }
}
