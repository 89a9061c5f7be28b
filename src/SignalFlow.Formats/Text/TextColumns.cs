namespace SignalFlow.Formats;

/// <summary>What each column of a text table is, by its name or by the layout of the program that wrote it.</summary>
internal sealed class TextColumns
{
    private readonly TextTable table;
    private readonly ChannelInfo[] columns;

    public TextColumns(TextTable table, ReadOptions options, WarningLog warnings)
    {
        this.table = table;
        IsOurs = table.Header is [var first, _, .., var last] && Same(first, "time") && Same(last, "marker");
        columns = [.. Enumerable.Range(0, table.Width).Select(Describe)];
        Rates = table.Noted(
            "sample rate",
            "sampling rate",
            "samplerate",
            "sample_rate",
            "sampling_rate",
            "sampling frequency",
            "srate",
            "fs=",
            "fs =",
            "fs:"
        )
            is { } noted
            ? [noted]
            : [];
        if (
            table.Notes.Exists(note => note.Contains("OpenBCI Raw", StringComparison.OrdinalIgnoreCase))
            || Has("EXG Channel 0")
        )
            RecogniseOpenBci();
        else if (
            table.Header is null
            && table.Width >= 7
            && table.Head.TrueForAll(row => Value(row, table.Width - 2) is > 1e9 and < 1e10 or double.NaN)
            && Value(table.Head[0], table.Width - 2) > 0
        )
            RecogniseBrainFlow();
        else if (
            table.Width is > 3
            && Has("TP9")
            && Has("AF7")
            && Has("AF8")
            && Has("TP10")
            && !Has("Cz")
            && !Has("Fp1")
            && !IsOurs
        )
            RecogniseMuse();

        var named = options.Labels is [var name] ? ChannelNames.Find(columns, name) : [];
        var trigger = options.Trigger is null ? [] : ChannelNames.Find(columns, options.Trigger);
        IsLabelledByColumn = named.Length > 0;
        TriggerIsText = trigger is [var column, ..] && !IsNumeric(column);
        foreach (var c in named)
            columns[c] = columns[c] with { Kind = ChannelKind.Trigger };
        var all = Enumerable.Range(0, columns.Length).ToArray();
        Markers =
            IsLabelledByColumn ? named
            : TriggerIsText ? trigger
            : IsOurs ? [columns.Length - 1]
            : options.Trigger is not null ? []
            : Array.FindAll(all, c => columns[c].Kind == ChannelKind.Trigger);
        var times = Array.FindAll(all, c => columns[c].Kind == ChannelKind.Time);
        Time = times.Where(IsNumeric).Concat(times.Where(IsClock)).DefaultIfEmpty(-1).First();
        TimeUnit =
            Time < 0 ? ""
            : IsNumeric(Time) ? columns[Time].Unit
            : "s";

        // Our own time and marker columns only frame the channels, so a file that we wrote reads back as it was.
        Sampled = Array.FindAll(all, c => IsNumeric(c) && !(IsOurs && (c == 0 || c == columns.Length - 1)));
        var skipped = all.Except([.. Sampled, .. Markers])
            .Where(c => columns[c].Kind == ChannelKind.Eeg && Cells(c).Any())
            .Select(c => columns[c].Name)
            .ToList();
        if (skipped.Count > 0 && options.Axes is null)
            warnings.Add(
                $"Columns of text were left out: {Phrase.List(skipped, 8)}. "
                    + "Name one in \"labels\" to take markers from it."
            );
        Channels = [.. Sampled.Select(c => columns[c])];
    }

    public bool IsOurs { get; }

    /// <summary>The columns that become <see cref="Channels"/>.</summary>
    public int[] Sampled { get; }

    public ChannelInfo[] Channels { get; }

    public int[] Markers { get; }

    /// <summary>The column of time stamps, or -1.</summary>
    public int Time { get; }

    public string TimeUnit { get; }

    /// <summary>The rates that the file states or its device has.</summary>
    public double[] Rates { get; private set; }

    public bool IsLabelledByColumn { get; }

    public bool TriggerIsText { get; }

    /// <summary>A column that is empty in rows that only report an event, or -1.</summary>
    public int EmptyInEventRows { get; private set; } = -1;

    public IEnumerable<string> Names => columns.Select(column => column.Name);

    private static bool Same(string a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);

    private static double Value(string[] row, int c) =>
        c < row.Length && TextCells.TryNumber(row[c], out var value) ? value : double.NaN;

    private bool Has(string name) => ChannelNames.Find(columns, name).Length > 0;

    private IEnumerable<string> Cells(int c) =>
        table.Head.Select(row => c < row.Length ? row[c] : "").Where(cell => cell.Length > 0);

    // A named electrode may start with missing values.
    private bool IsNumeric(int c) =>
        Cells(c).Any()
            ? 4 * Cells(c).Count(cell => TextCells.TryNumber(cell, out _)) > Cells(c).Count()
            : table.Header is not null && columns[c].Kind == ChannelKind.Eeg && c < table.Head[0].Length - 1;

    private bool IsClock(int c) => Cells(c).Any() && Cells(c).Take(5).All(cell => TextCells.TryClock(cell, out _));

    private ChannelInfo Describe(int c)
    {
        var name = table.Header?.ElementAtOrDefault(c) ?? "";
        var unit = table.Units.ElementAtOrDefault(c)?.Trim('(', ')', '[', ']') ?? "";
        if (name is ['\'', .. var escaped] && CsvCell.NeedsApostrophe(escaped))
            name = escaped;
        var isTime = ChannelTypes.FromName(name) == ChannelKind.Time || Same(name, "t") || IsClock(c);
        if (
            name.LastIndexOfAny(['(', '[', '_', ' ', '/']) is > 0 and var at
            && name[(at + 1)..].TrimEnd(')', ']') is var suffix
        )
        {
            if (isTime && suffix.ToLowerInvariant() is "s" or "sec" or "ms" or "us" or "µs" or "ns")
                unit = suffix.ToLowerInvariant();
            else if (name[at] is '(' or '[' && Units.MicrovoltsPer(suffix) is not null)
                (name, unit) = (name[..at], suffix);
        }
        var column = ChannelTypes.Describe(
            c,
            c == 0 && table.Header is not null && name is "" or "#" ? "Index" : name,
            unit
        );
        string[] aboutMarkers = ["date", "duration", "index", "time"];
        var isAboutMarkers =
            column.Kind == ChannelKind.Trigger
            && aboutMarkers.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase));
        return column with
        {
            Kind =
                isTime ? ChannelKind.Time
                : isAboutMarkers ? ChannelKind.Other
                : column.Kind,
        };
    }

    private void KeepAsEeg(Func<int, bool> isEeg)
    {
        for (var c = 0; c < columns.Length; c++)
        {
            if (isEeg(c))
                columns[c] = columns[c] with { Kind = ChannelKind.Eeg, Unit = Units.Microvolts };
            else if (columns[c].Kind == ChannelKind.Eeg)
                columns[c] = columns[c] with { Kind = ChannelKind.Other };
        }
    }

    // Gives names to a table that has none: a counter, the electrodes, and whatever else the board sends.
    private void NameBoard(int firstEeg, int eegCount)
    {
        for (var c = 0; c < columns.Length; c++)
        {
            var name =
                c < firstEeg ? SampleCounter.Name
                : c < firstEeg + eegCount ? $"Ch{c - firstEeg + 1}"
                : $"Aux{c - firstEeg - eegCount + 1}";
            var isStamp = c >= firstEeg + eegCount && (Value(table.Head[0], c) > 1e9 || IsClock(c));
            columns[c] = ChannelTypes.Describe(c, isStamp ? "Timestamp" : name);
        }
        KeepAsEeg(c => c >= firstEeg && c < firstEeg + eegCount);
    }

    private void RecogniseOpenBci()
    {
        if (table.Header is null)
            NameBoard(
                1,
                (int)(
                    table.Noted("Number of channels")
                    ?? (
                        table.Width > 17 ? 16
                        : table.Width > 10 ? 8
                        : 4
                    )
                )
            );
        else
            KeepAsEeg(c =>
                columns[c].Name.StartsWith("EXG", StringComparison.OrdinalIgnoreCase)
                || columns[c].Kind == ChannelKind.Eeg
            );
        if (Rates.Length == 0)
            Rates = [125, 200, 250, 1000, 1600];
    }

    // BrainFlow writes no header, but ends each row in Unix time and a marker, and each board has its own number of
    // columns.
    private void RecogniseBrainFlow()
    {
        (int First, int Count, double[] Rates) board = table.Width switch
        {
            7 or 8 => (1, 4, [256]),
            15 => (1, 4, [200]),
            19 => (0, 8, [250]),
            24 => (1, 8, [250, 1000]),
            32 => (1, 16, [125, 250, 1000]),
            _ => (1, table.Width - 3, []),
        };
        NameBoard(board.First, board.Count);
        columns[^1] = ChannelTypes.Describe(0, "Marker");
        Rates = Rates.Length > 0 ? Rates : board.Rates;
    }

    // Mind Monitor adds band powers and motion, and puts each event in a row of its own.
    private void RecogniseMuse()
    {
        KeepAsEeg(c => ChannelNames.Bare(columns[c].Name) is "TP9" or "AF7" or "AF8" or "TP10");
        Rates = Rates.Length > 0 ? Rates : [220, 256];
        if (ChannelNames.Find(columns, "Elements") is not [var events])
            return;
        columns[events] = columns[events] with { Kind = ChannelKind.Trigger };
        EmptyInEventRows = ChannelNames.Find(columns, "TP9")[0];
    }
}
