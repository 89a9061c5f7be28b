namespace SignalFlow.Formats;

/// <summary>What each column of a text table is, by its name or by the layout of the program that wrote it.</summary>
internal sealed class TextColumns
{
    private readonly TextTable table;
    private readonly ChannelInfo[] columns;

    public TextColumns(Recording recording, TextTable table, ReadOptions options)
    {
        this.table = table;
        var warnings = recording.Warnings;
        IsOurs = table.Header is [var first, _, .., var last] && Same(first, "time") && Same(last, "marker");
        columns = [.. Enumerable.Range(0, table.Width).Select(Describe)];
        if (table.LacksLastName)
            NameLastColumn(warnings);
        var layout = new TableLayout(recording, table, columns);
        PlacesElectrodes = layout.PlacesElectrodes;
        EmptyInEventRows = layout.EmptyInEventRows;
        // What we wrote may have been resampled since it left the device.
        var deviceRates = IsOurs ? [] : layout.Rates;
        Rates = StatedRate() is { } stated ? [stated] : deviceRates;
        UnnamedClock = PlacesElectrodes ? -1 : FindUnnamedClock();
        if (UnnamedClock >= 0)
            columns[UnnamedClock] = columns[UnnamedClock].Recast(ChannelKind.Time);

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
        TakesLateMarkers = !IsLabelledByColumn && options.Trigger is null;
        var times = Array.FindAll(all, c => columns[c].Kind == ChannelKind.Time);
        if (times.Length > 1)
            times = [.. times.OrderBy(c => !Progress.Rises(table.Values(c)))];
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

    public TextTable Table => table;

    public bool IsOurs { get; }

    /// <summary>The columns that become <see cref="Channels"/>.</summary>
    public int[] Sampled { get; }

    public ChannelInfo[] Channels { get; }

    public int[] Markers { get; }

    /// <summary>The column of time stamps, or -1.</summary>
    public int Time { get; }

    public string TimeUnit { get; }

    /// <summary>The rates that the file states or its device has.</summary>
    public double[] Rates { get; }

    public bool IsLabelledByColumn { get; }

    public bool TriggerIsText { get; }

    /// <summary>A column that is empty in rows that only report an event, or -1.</summary>
    public int EmptyInEventRows { get; }

    /// <summary>The column that is <see cref="Time"/> by its behaviour alone, or -1.</summary>
    public int UnnamedClock { get; }

    /// <inheritdoc cref="TableLayout.PlacesElectrodes"/>
    public bool PlacesElectrodes { get; }

    /// <summary>Whether a column that appears after the last named one gives markers.</summary>
    public bool TakesLateMarkers { get; }

    public IEnumerable<string> Names => columns.Select(column => column.Name);

    private static bool Same(string a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);

    private IEnumerable<string> Cells(int c) =>
        table.Head.Select(row => c < row.Length ? row[c] : "").Where(cell => cell.Length > 0);

    // A named electrode may start with missing values.
    private bool IsNumeric(int c) =>
        Cells(c).Any()
            ? 4 * Cells(c).Count(cell => TextCells.TryNumber(cell, out _)) > Cells(c).Count()
            : table.Header is not null && columns[c].PassedForEeg() && c < table.Head[0].Length - 1;

    private bool IsClock(int c) => Cells(c).Any() && Cells(c).Take(5).All(cell => TextCells.TryClock(cell, out _));

    private ChannelInfo Describe(int c)
    {
        var name = table.Header?.ElementAtOrDefault(c) ?? "";
        var unit = table.Units.ElementAtOrDefault(c)?.Trim('(', ')', '[', ']') ?? "";
        if (name is ['\'', .. var escaped] && CsvCell.NeedsApostrophe(escaped))
            name = escaped;
        var isTime = ChannelTypes.FromName(name) == ChannelKind.Time || Same(name, "t") || IsClock(c);
        if (name.LastIndexOfAny(['(', '[', '_', ' ', '/']) is > 0 and var at)
        {
            var suffix = name[(at + 1)..].TrimEnd(')', ']');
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
        if (ChannelTypes.IsAboutMarkers(name))
            return column with { Kind = ChannelKind.Other };
        return isTime ? column with { Kind = ChannelKind.Time } : column;
    }

    private double? StatedRate()
    {
        // OpenViBE heads its first column "Time:256Hz".
        if (
            table.Header?[0].Split(':') is ["Time", [.. var number, 'H', 'z'], ..]
            && Numbers.TryParse(number, out var rate)
            && rate > 0
        )
            return rate;
        return table.Noted(
            "sample rate",
            "sampling rate",
            "samplerate",
            "sample_rate",
            "sampling_rate",
            "sampling frequency",
            "sample_frequency",
            "sampling:",
            "srate",
            "fs=",
            "fs =",
            "fs:"
        );
    }

    // Markers are text, or whole numbers that seldom change.
    private void NameLastColumn(WarningLog warnings)
    {
        double[] values = [.. table.Values(table.Width - 1).Where(double.IsFinite)];
        var changes = values.Zip(values.Skip(1)).Count(pair => pair.First != pair.Second);
        var isMarkers = values.All(double.IsInteger) && 4 * changes <= table.Head.Count;
        if (isMarkers)
            columns[^1] = ChannelTypes.Describe(0, "Marker");
        warnings.Add(
            "The header is one name short. Its names were given to the first columns, and the last column was read as "
                + $"{(isMarkers ? "markers" : $"\"{columns[^1].Name}\"")}. If that is wrong, add the missing name."
        );
    }

    // Loggers put their clock at either end. Only Unix time is unmistakable anywhere.
    private int FindUnnamedClock()
    {
        if (columns.Any(c => c.Kind == ChannelKind.Time) || columns.Count(c => c.Kind == ChannelKind.Eeg) < 2)
            return -1;
        return Enumerable
            .Range(0, columns.Length)
            .Where(c => columns[c].Kind == ChannelKind.Eeg && !ChannelTypes.SaysEeg(columns[c].Name))
            .Where(c => c < 2 || c >= columns.Length - 2 || table.Values(c)[0] > 1e9)
            .FirstOrDefault(c => Progress.IsClock(table.Values(c)), -1);
    }
}
