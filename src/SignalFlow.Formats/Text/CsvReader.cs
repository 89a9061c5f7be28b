using System.Runtime.InteropServices;

namespace SignalFlow.Formats;

/// <summary>
/// Opens a text table. A row per sample is streamed; a column per trial, or a row per channel or trial, is held in
/// memory.
/// </summary>
internal static class CsvReader
{
    private const string HeaderLabels = "header";

    /// <returns>How its rows were read; null unless it has a row per sample and a column per channel.</returns>
    public static (TextColumns Columns, bool HasRoughRate)? Open(Recording recording, ReadOptions options)
    {
        // A list for a trigger's pulses is none for the columns, even if it is as long.
        var namesPulses = options.Trigger?.ToUpperInvariant() is not (null or "NONE") && options.Labels?.Count > 1;
        if (namesPulses && options.Axes is null)
            options = options with { Labels = null };
        var file = recording.File;
        var axes = options.Axes is null ? null : BareArray.ParseAxes(file, options.Axes);
        if (axes is { Length: > 2 })
            throw file.Error(
                "is a table, so \"axes\" takes two names, rows first: [\"time\", \"channel\"] or [\"time\", \"trial\"]."
            );
        var byHeader = options.Labels is [var one] && one.Equals(HeaderLabels, StringComparison.OrdinalIgnoreCase);
        bool IsHeader(string[] cells) =>
            byHeader
                ? Array.TrueForAll(cells, cell => TextCells.TryNumber(cell, out _))
                : options.Labels is { Count: > 1 } listed && cells.Select(Plain).SequenceEqual(listed.Select(Plain));
        var table = new TextTable(file, IsHeader, options.Encoding);
        if (table.Head.Count == 0)
            throw file.Error("holds no rows below its header. Check that the recording was started and saved.");
        if (table.HoldsOnlyLists)
            throw file.Error(
                "holds lists of samples inside its cells, which are not read. "
                    + "Save it with a row per sample and a column per channel."
            );
        if (axes is [not Axis.Time, _])
        {
            OpenRows(recording, table, axes[0], options);
            table.Encoding.WarnOfGuess(recording.Warnings);
            return null;
        }
        if (axes is null && table.Width > 500 && table.Head.Count * 2 < table.Width && table.Header is null)
            throw file.Error(
                $"has {table.Width} columns, which look like samples. Add \"axes\": "
                    + "[\"channel\", \"time\"] or [\"trial\", \"time\"]."
            );
        recording.CheckChannelCount(table.Width);

        var columns = new TextColumns(recording, table, options);
        recording.CheckChannelCount(columns.Channels.Length);
        var behaviour = new ChannelBehaviour(columns.Channels, watches: !columns.PlacesElectrodes);
        var times = new RowTimes(recording, table, columns, options.Rate);
        var stretches = Survey(recording, table, columns, behaviour, times);
        table.Encoding.WarnOfGuess(recording.Warnings);
        var oddities = behaviour.Oddities();
        if (columns.Sampled.Contains(columns.UnnamedClock))
            oddities[Array.IndexOf(columns.Sampled, columns.UnnamedClock)] =
                "rises steadily, and was read as the clock";
        recording.Channels.AddRange(columns.Channels);
        recording.Oddities = oddities;
        TextSamples Rows() => new(table, columns, recording.Warnings) { Oddities = oddities };
        times.Finish(options, stretches is null ? Rows() : new StretchReader(stretches, columns.Sampled.Length, Rows));
        WarnOfSnapshots(recording, columns);
        (recording.IsLabelled, recording.HasAppliedTrigger, recording.UsesTrigger) = (
            columns.IsLabelledByColumn,
            columns.TriggerIsText,
            false
        );

        int[] trials = [.. Enumerable.Range(0, columns.Channels.Length).Where(c => CouldBeTrial(columns.Channels[c]))];
        var hasLabelPerColumn =
            byHeader || (trials.Length > 1 && options.Labels?.Count == trials.Length && recording.Gaps.Count == 0);
        if (axes is [_, >= Axis.Trial] || (axes is null && hasLabelPerColumn))
        {
            OpenColumns(
                recording,
                trials,
                axes?[1] ?? Axis.Trial,
                byHeader || (options.Labels is null && table.Header is not null),
                options
            );
            return null;
        }
        if (options.Labels is [var name] && !recording.IsLabelled && Labels.Given(file, options.Labels) is null)
            throw file.Error(
                $"has no column \"{name}\" for \"labels\". {Phrase.Suggest(name, columns.Names, "It has")}"
            );
        return (columns, times.HasRoughRate);
    }

    // Mind Monitor saves one row a second unless it is told otherwise.
    private static void WarnOfSnapshots(Recording recording, TextColumns columns)
    {
        if (columns.Rates.Length > 1 && recording.Rate < columns.Rates.Min() / 10)
            recording.Warnings.Add(
                $"The rows come at {Phrase.Number(recording.Rate)} Hz, and this device samples at "
                    + $"{Phrase.Number(columns.Rates.Min())} Hz or more, so they are snapshots and no waveform. "
                    + "Set the recorder to save every sample."
            );
    }

    // "Trial 3" and "Stimulus 2" are no electrodes, but they are trials. "Sample" and "Time" are neither.
    private static bool CouldBeTrial(ChannelInfo column) =>
        column.Kind == ChannelKind.Eeg || (column.Kind != ChannelKind.Time && column.Name.Any(char.IsDigit));

    private static string Plain(string label) => Numbers.TryParse(label, out var value) ? Numbers.Label(value) : label;

    // One pass for what must be known before the first block: length, rate, gaps and markers.
    private static List<RowIndex.Stretch>? Survey(
        Recording recording,
        TextTable table,
        TextColumns columns,
        ChannelBehaviour behaviour,
        RowTimes times
    )
    {
        var markers = new RowMarkers(recording, columns);
        var rows = new TextSamples(table, columns, recording.Warnings);
        var index = new RowIndex(columns.Sampled.Length);
        while (rows.MoveNext())
        {
            markers.Add(rows);
            if (rows.IsEventOnly)
                continue;
            foreach (var c in behaviour.Watched)
                behaviour.Add(c, rows.Row.TryNumber(columns.Sampled[c], out var value) ? value : double.NaN);
            behaviour.EndSample();
            times.Add(rows);
            index.Add(rows.Row);
            recording.SampleCount++;
        }
        markers.Finish(rows);
        // A packed file can only be read in order.
        return recording.File.IsUnpacked ? null : index.Finish();
    }

    private static void OpenColumns(Recording recording, int[] trials, Axis axis, bool byHeader, ReadOptions options)
    {
        var (width, length) = (recording.Channels.Count, recording.SampleCount);
        if (8 * length * trials.Length > NumberArray.MaxBytes)
            throw NumberArray.TooLarge(recording.File);
        var bytes = new byte[8 * length * trials.Length];
        var values = MemoryMarshal.Cast<byte, double>(bytes.AsSpan());
        var row = new double[width];
        for (var t = 0; t < length; t++)
        {
            recording.Reader!.Read(t, row);
            for (var c = 0; c < trials.Length; c++)
                values[t * trials.Length + c] = row[trials[c]];
        }
        string[] names = [.. trials.Select(c => Plain(recording.Channels[c].Name))];
        var unit = trials.Length > 0 ? recording.Channels[trials[0]].Unit : "";
        recording.SampleCount = 0;
        recording.Channels.Clear();
        recording.Markers.Clear();
        recording.Gaps.Clear();
        recording.Oddities = null;
        recording.Channels.Add(ChannelTypes.Describe(0, "", unit));
        var array = new BareArray(
            recording,
            [new NumberArray(NumberType.Float64, bytes, [trials.Length, (int)length])],
            [axis, Axis.Time]
        );
        Label(recording, array, byHeader ? names : null, options);
    }

    private static void OpenRows(Recording recording, TextTable table, Axis axis, ReadOptions options)
    {
        recording.Rate = options.Rate
            ?? table.Noted("sample rate", "sampling rate")
            ?? throw RowTimes.NoRate(recording.File, "it has no time column");
        var isNamed = !TextCells.TryNumber(table.Head[0][0], out _);
        var (numbers, names) = TextMatrix.Read(
            recording.File,
            table.Separator,
            table.FirstLine,
            isNamed ? 1 : 0,
            table.Encoding
        );
        var array = new BareArray(recording, [numbers], [Axis.Time, axis]);
        for (var c = 0; c < array.ChannelCount; c++)
            recording.Channels.Add(ChannelTypes.Describe(c, isNamed && axis == Axis.Channel ? names[c] : ""));
        Label(recording, array, isNamed && axis != Axis.Channel && options.Labels is null ? names : null, options);
    }

    private static void Label(Recording recording, BareArray array, IReadOnlyList<string>? own, ReadOptions options)
    {
        if ((own ?? (options.Labels is null ? null : Labels.Given(recording.File, options.Labels))) is { } labels)
            array.Label(labels);
        else if (options.Labels is not [var name])
            array.LabelByDefault();
        else
            array.LabelByAxis(
                BareArray.ParseAxis(name)
                    ?? throw recording.File.Error(
                        $"has no \"{name}\". Set \"labels\" to a list, \"header\" or \"filename\"."
                    )
            );
    }
}
