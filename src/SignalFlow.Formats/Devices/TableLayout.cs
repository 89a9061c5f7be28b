namespace SignalFlow.Formats;

/// <summary>Recognises the program that wrote a text table, and corrects the table's columns accordingly.</summary>
internal sealed class TableLayout
{
    private readonly TextTable table;
    private readonly ChannelInfo[] columns;

    public TableLayout(Recording recording, TextTable table, ChannelInfo[] columns)
    {
        this.table = table;
        this.columns = columns;
        if (EnobioLayout.Apply(recording, columns) is { } rate)
            Rates = [rate];
        else if (table.HasNote("OpenBCI Raw") || ChannelNames.Find(columns, "EXG Channel 0").Length > 0)
            ApplyOpenBci();
        else if (!OpenSignalsLayout.Apply(table.Notes, columns) && !ApplyUnnamed(recording.Warnings))
            ApplyNamed();
    }

    /// <summary>The rates that the device has.</summary>
    public double[] Rates { get; private set; } = [];

    /// <summary>True where the layout says which columns are electrodes, so that their behaviour has no say.</summary>
    public bool PlacesElectrodes { get; private set; } = true;

    /// <summary>A column that is empty in rows that only report an event, or -1.</summary>
    public int EmptyInEventRows { get; private set; } = -1;

    private void ApplyNamed()
    {
        PlacesElectrodes = false;
        // Emotiv's TestBench lists the names in its title.
        if (table.NotedText("labels:")?.Split(' ') is { } names && names.Length == columns.Length)
        {
            for (var c = 0; c < columns.Length; c++)
                columns[c] = columns[c].Recast(names[c]);
        }
        if (table.NotedText("Sensor_Data_Units") is { } unit && Units.MicrovoltsPer(unit) is not null)
            SetEegUnit(ChannelTypes.Unit(unit));
        var maker = NamedLayouts.Apply(columns);
        Rates = maker?.Rates ?? [];
        // Mind Monitor puts each event in a row of its own.
        if (maker?.Name == "Muse" && ChannelNames.Find(columns, "Elements") is [var events])
        {
            columns[events] = columns[events] with { Kind = ChannelKind.Trigger };
            EmptyInEventRows = ChannelNames.Find(columns, "TP9")[0];
            table.StartBelowNames();
        }
    }

    private void ApplyOpenBci()
    {
        if (table.Header is null)
        {
            // Early versions of the GUI wrote neither an accelerometer nor a stamp after the electrodes.
            var electrodes = table.Noted("Number of channels")
                ?? table.Width switch
                {
                    > 17 => 16,
                    17 when !IsStamp(16) => 16,
                    > 10 => 8,
                    9 or 10 when !IsStamp(8) => 8,
                    _ => 4,
                };
            for (var c = 0; c < columns.Length; c++)
            {
                columns[c] = c switch
                {
                    0 => Counter(),
                    _ when c <= electrodes => new ChannelInfo($"Ch{c}"),
                    _ => ChannelTypes.Describe(c, IsStamp(c) ? "Timestamp" : $"Aux{c - electrodes}"),
                };
            }
        }
        SetEegUnit(Units.Microvolts);
        Rates = [125, 200, 250, 1000, 1600];
        SkipZeroRow();
    }

    private bool IsStamp(int c) => columns[c].Kind == ChannelKind.Time || table.Values(c)[0] > 1e9;

    private static ChannelInfo Counter() => new ChannelInfo("Index").Recast(SampleCounter.Name);

    // OpenBCI's boards may start with a row of zeros, which is a step of thousands of microvolts to any filter.
    private void SkipZeroRow()
    {
        int[] electrodes = [.. Enumerable.Range(0, columns.Length).Where(c => columns[c].Kind == ChannelKind.Eeg)];
        bool IsZero(int row) => electrodes.All(c => table.Values(c)[row] == 0);
        if (table.Head.Count > 1 && IsZero(0) && !IsZero(1))
            table.SkipFirstRow();
    }

    private bool ApplyUnnamed(WarningLog warnings)
    {
        if (table.Header is not null && !table.HasNumberedHeader)
            return false;
        // Saved by pandas, the columns may follow one of row numbers.
        var first = table.Header is ["", ..] ? 1 : 0;
        var width = columns.Length - first;
        double[] Column(int c) => table.Values(first + c);

        if (width is >= 17 and <= 19 && IsUnicornRecorder(Column))
        {
            string[] tail = width == 19 ? ["DT", "Trigger"] : ["Trigger"];
            NameFrom(first + 8, [.. NamedLayouts.UnicornExtras, .. tail]);
            Rates = [250];
        }
        else if (width == 11 && IsNeurosity(Column))
        {
            columns[first] = columns[first].Recast(SampleCounter.Name);
            NameFrom(first + 9, ["Marker", "Timestamp"]);
            Rates = [250, 256];
        }
        else if (!ApplyBrainFlow(first, Column, warnings))
        {
            return false;
        }
        SetEegUnit(Units.Microvolts);
        return true;
    }

    private static bool IsUnicornRecorder(Func<int, double[]> column) =>
        Progress.Counts(column(15))
        && Progress.Rises(column(15))
        && column(16).All(valid => valid is 0 or 1 or double.NaN)
        && column(14).All(battery => battery is >= 0 and <= 100 or double.NaN)
        && !Progress.IsUnixTime(column(17), perSecond: 1);

    private static bool IsNeurosity(Func<int, double[]> column) =>
        Progress.Counts(column(0))
        && Progress.IsUnixTime(column(10), perSecond: 1e3)
        && 2 * column(9).Count(marker => Math.Abs(marker) > 0) < column(9).Length;

    private void NameFrom(int first, string[] names)
    {
        for (var c = first; c < columns.Length; c++)
            columns[c] = columns[c].Recast(names[c - first]);
    }

    private bool ApplyBrainFlow(int first, Func<int, double[]> column, WarningLog warnings)
    {
        var width = columns.Length - first;
        // Stored models know the columns of such a table by their numbers from the counter on.
        var isRenumbered = table.Header is null && width >= 7 && Progress.IsUnixTime(column(width - 2), perSecond: 1);
        // Before version 4, there was no column of markers.
        var endsInTime = !isRenumbered && width is 14 or 23 or 31 && Progress.IsUnixTime(column(width - 1), 1);
        var boards = BrainFlowBoards.Fitting(endsInTime ? width + 1 : width, column);
        var isLongKnown = isRenumbered && width is 7 or 8 or 15 or 19 or 24 or 32;
        boards.RemoveAll(board =>
            !isLongKnown && (!Progress.Counts(column(board.Counter)) || board.Misfit(column) > 0.7)
        );
        if (boards is [] && !isRenumbered)
            return false;
        var board = boards.FirstOrDefault() ?? new BrainFlowBoards.Board("", width, [], 1..(width - 2));
        var shift = board.Counter == 0 ? 0 : 1;
        for (var c = 0; c < width; c++)
        {
            var channel = isRenumbered ? new ChannelInfo($"Ch{c + shift}") : columns[first + c];
            var kind = board.KindOf(c);
            var name = board.NameOf(c) ?? channel.Name;
            var passedForEeg = !isRenumbered || (!isLongKnown && c > 0 && c < width - 2);
            columns[first + c] = passedForEeg ? channel.Recast(kind, name) : new ChannelInfo(name) { Kind = kind };
        }
        if (board.Counter > 0)
            columns[first + board.Counter] = columns[first + board.Counter].Recast(SampleCounter.Name);
        else if (isRenumbered)
            columns[0] = boards is [] && !Progress.Counts(column(0)) ? new ChannelInfo("Ch0") : Counter();
        PlacesElectrodes = boards is not [];
        Rates = [.. boards.SelectMany(each => each.Rates).Distinct()];
        BrainFlowBoards.WarnOfLookalike(boards, column, warnings);
        if (board.IsOpenBci)
            SkipZeroRow();
        return true;
    }

    private void SetEegUnit(string unit)
    {
        for (var c = 0; c < columns.Length; c++)
        {
            if (columns[c] is { Kind: ChannelKind.Eeg, Unit: "" })
                columns[c] = columns[c] with { Unit = unit };
        }
    }
}
