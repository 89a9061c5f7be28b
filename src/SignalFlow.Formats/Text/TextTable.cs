namespace SignalFlow.Formats;

/// <summary>
/// The shape of a text table, judged from its first lines: separator, notes, header, and where the samples start.
/// </summary>
internal sealed class TextTable
{
    private const int HeadLines = 600;
    private const int HeadCharacters = 1 << 22;

    private readonly Dictionary<int, double[]> values = [];
    private readonly long belowNames;

    /// <param name="isHeader">Says whether a first row of numbers is a header all the same.</param>
    public TextTable(InputFile file, Func<string[], bool> isHeader, string? encoding = null)
    {
        File = file;
        Encoding = new TextEncoding(file, encoding);
        var rows = new TextRows(file, '\0', Encoding);
        var lines = new List<Line>();
        for (
            var characters = 0;
            lines.Count < HeadLines && characters < HeadCharacters && rows.MoveNext();
            characters += rows.Line.Length
        )
            lines.Add(new Line(rows.LineNumber, rows.Line.ToString()));
        var plain = lines.FindAll(line => !line.IsComment);
        var probes = plain.Skip(plain.Count / 2).TakeLast(40).Select(line => line.Text).ToList();
        Separator = ChooseSeparator(rows, probes, plain.Count > 0 ? plain[0].Text : "");

        HoldsOnlyLists = probes.Count > 0 && 2 * probes.Count(line => IsOnlyList(rows, line)) > probes.Count;

        var typical = probes
            .Select(line => rows.Split(line, Separator))
            .OrderBy(NumbersIn)
            .ElementAtOrDefault(probes.Count / 2);
        if (typical is null || NumbersIn(typical) == 0)
            throw file.Error(
                "holds no rows of numbers. Save it as text with a row per sample and a column per channel."
            );
        var table = lines.ConvertAll(line => line with { Cells = rows.Split(line.Text, Separator) });
        var first = table.FindIndex(row => !row.IsComment && IsLike(row.Cells, typical));
        var names = table.FindIndex(row =>
            !row.IsComment && row.Cells.Length >= typical.Length && 2 * row.Cells.Count(IsWord) > typical.Length
        );
        if (names < 0 || names >= first)
        {
            if (
                isHeader(table[first].Cells)
                || IsColumnNumbers(table[first].Cells, table.ElementAtOrDefault(first + 1)?.Cells)
            )
                first++;
        }
        else
        {
            // Below a header, a faulty first row is still a row of samples, to be reported and not passed over.
            while (
                first - 1 > names
                && table[first - 1] is { IsComment: false, Cells: var cells }
                && NumbersIn(cells) > 0
                && 2 * NumbersIn(cells) >= NumbersIn(typical)
            )
                first--;
        }
        if (first == table.Count)
            throw file.Error("holds no rows below its header. Check that the recording was started and saved.");

        FirstLine = table[first].Number;
        belowNames = names >= 0 && names < first ? table[names].Number + 1 : FirstLine;
        Head = [.. table.Skip(first).Where(row => !row.IsComment && NumbersIn(row.Cells) > 0).Select(row => row.Cells)];
        Notes = [.. table.Take(first).Select(row => row.Text)];
        Width = Head.Select(Filled).Order().ElementAtOrDefault(Head.Count / 2);
        var above = table
            .Take(first)
            .Where(row => !row.IsComment && CouldBeHeader(row.Cells))
            .Select(row => row.Cells)
            .ToList();
        if (above is [.., _, var last] && AreUnits(last, above[^2]))
            (Header, Units) = (above[^2], last);
        else
            Header = above.LastOrDefault()
                ?? CommentedHeader(rows, Notes.LastOrDefault(note => TextRows.IsComment(note)));
        if (Header is not null && Filled(Header) == Width - 1)
        {
            // A header with as many cells as the rows has left its last name empty.
            LacksLastName =
                (Header.Length >= Width && Header.Length == Head[0].Length) || !StartsWithRowNames(Header[0]);
            Header = LacksLastName ? [.. Header[..(Width - 1)], ""] : ["", .. Header[..(Width - 1)]];
        }
        Header = Header?[..Math.Max(Filled(Header), Math.Min(Width, Header.Length))];
        Width = Header is null ? Head.Select(Filled).DefaultIfEmpty().Max() : Math.Max(Width, Filled(Header));
    }

    public InputFile File { get; }

    public TextEncoding Encoding { get; }

    public char Separator { get; }

    /// <summary>True where a logger saved each packet as a quoted list or as JSON, and no column has samples.</summary>
    public bool HoldsOnlyLists { get; }

    /// <summary>The lines above the samples.</summary>
    public List<string> Notes { get; }

    public string[]? Header { get; }

    /// <summary>True if the header was one name short, and its names are taken to start at the first column.</summary>
    public bool LacksLastName { get; }

    /// <summary>True if the header only numbers the columns, as pandas does.</summary>
    public bool HasNumberedHeader => Header is not null && AreNumbered(Header);

    public string[] Units { get; } = [];

    public long FirstLine { get; private set; }

    public int Width { get; }

    /// <summary>The first rows of samples.</summary>
    public List<string[]> Head { get; }

    /// <summary>A column of the first rows, with NaN where there is no number.</summary>
    public double[] Values(int column)
    {
        if (values.TryGetValue(column, out var known))
            return known;
        return values[column] = [
            .. Head.Select(row =>
                column < row.Length && TextCells.TryNumber(row[column], out var value) ? value : double.NaN
            ),
        ];
    }

    public void SkipFirstRow()
    {
        FirstLine++;
        Head.RemoveAt(0);
        values.Clear();
    }

    /// <summary>Takes in the rows without numbers that come before the first sample, as events may.</summary>
    public void StartBelowNames()
    {
        if (Units.Length == 0)
            FirstLine = belowNames;
    }

    public bool HasNote(string text) => Notes.Exists(note => note.Contains(text, StringComparison.OrdinalIgnoreCase));

    /// <summary>What follows a word in the notes, up to the next comma.</summary>
    public string? NotedText(string word) =>
        Notes
            .Select(note => note.Split(word, 2))
            .FirstOrDefault(parts => parts.Length == 2)
            ?[1].TrimStart(' ', '=', ',', Separator)
            .Split(',', ';')[0]
            .Trim();

    /// <summary>The first number after one of these words in the notes, as in <c>%Sample Rate = 250 Hz</c>.</summary>
    public double? Noted(params string[] words)
    {
        foreach (var (note, word) in Notes.SelectMany(note => words.Select(word => (note, word))))
        {
            if (note.IndexOf(word, StringComparison.OrdinalIgnoreCase) is not (>= 0 and var at))
                continue;
            var rest = note.AsSpan(at + word.Length);
            if (rest.IndexOfAnyInRange('0', '9') is not (>= 0 and < 12 and var start))
                continue;
            rest = rest[start..];
            var length = rest.IndexOfAnyExcept(Separator == ',' ? "0123456789." : "0123456789.,") is >= 0 and var end
                ? end
                : rest.Length;
            if (TextCells.TryNumber(rest[..length].TrimEnd(','), out var value) && value > 0)
                return rest[length..].TrimStart().StartsWith("kHz", StringComparison.OrdinalIgnoreCase)
                    ? 1000 * value
                    : value;
        }
        return null;
    }

    // The list's spaces pass for separators, or it has no more than a counter or a stamp beside it.
    private bool IsOnlyList(TextRows rows, string line)
    {
        const int FewestCommas = 16;
        if (!line.Contains('"'))
            return false;
        var cells = rows.Split(line, ',');
        return (Separator == ' ' || (Separator == ',' && cells.Length == 2))
            && cells.Any(cell => cell is ['[' or '{', ..] && cell.Count(',') >= FewestCommas);
    }

    private static bool IsNumber(string cell) =>
        TextCells.TryNumber(cell, out var value) && (!double.IsNaN(value) || cell.Length > 1);

    private static bool IsWord(string cell) => !TextCells.TryNumber(cell, out _);

    private static int NumbersIn(string[] cells) => cells.Count(IsNumber);

    private static int Filled(string[] cells) => Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;

    private static bool IsUnit(string cell) =>
        cell is ['(', .., ')'] or ['[', .., ']'] or "s" or "sec" or "ms" or "g" or "-"
        || SignalFlow.Units.MicrovoltsPer(cell) is not null;

    // Names differ from each other, and units repeat.
    private static bool AreUnits(string[] cells, string[] above)
    {
        var filled = Array.FindAll(cells, cell => cell.Length > 0);
        var distinct = filled.Distinct().Count();
        var repeats = 2 * distinct <= filled.Length + 1 && above.Distinct().Count() > distinct;
        return repeats || 2 * filled.Count(IsUnit) >= filled.Length;
    }

    // A row of samples has numbers, and no words where most rows have numbers. One stray word is an error to report,
    // not a header.
    private static bool IsLike(string[] cells, string[] typical) =>
        2 * NumbersIn(cells) >= NumbersIn(typical)
        && 2 * cells.Length > typical.Length
        && 4 * cells.Where((cell, c) => c < typical.Length && IsNumber(typical[c]) && IsWord(cell)).Count()
            < NumbersIn(typical)
        && !(
            typical.Length > 1
            && IsNumber(typical[0])
            && ChannelTypes.FromName(cells[0]) is ChannelKind.Time or ChannelKind.Other
        );

    // What pandas writes for columns without names.
    private static bool IsColumnNumbers(string[] cells, string[]? below) =>
        AreNumbered(cells) && below is not null && below.Any(cell => cell.AsSpan().ContainsAny('.', ','));

    private static bool AreNumbered(string[] cells) =>
        (cells is ["", ..] ? cells[1..] : cells) is { Length: > 2 } names
        && names.Select((name, c) => name == Numbers.Label(c)).All(same => same);

    private static char ChooseSeparator(TextRows rows, List<string> probes, string firstLine)
    {
        double Share(char separator) =>
            probes
                .Select(line => rows.Split(line, separator))
                .Sum(cells =>
                    cells.Length < 2 ? 0 : (double)NumbersIn(cells) / Math.Max(1, cells.Count(cell => cell.Length > 0))
                );

        bool Splits(string line, char separator) =>
            rows.Split(line, separator) is { Length: > 1 } cells
            && NumbersIn(cells) >= Math.Max(1, NumbersIn(rows.Split(line, ',')));

        if (
            firstLine.StartsWith("time,", StringComparison.Ordinal)
            && firstLine.EndsWith(",marker", StringComparison.Ordinal)
        )
            return ',';
        // Where a tab or a semicolon splits the rows as well as commas do, any comma is a decimal comma.
        foreach (var separator in "\t;|")
        {
            if (2 * probes.Count(line => Splits(line, separator)) > probes.Count)
                return separator == '\t' && Share(' ') > Share('\t') ? ' ' : separator;
        }
        // One column with decimal commas looks like two columns, but for its header.
        if (
            !firstLine.Contains(',')
            && !IsNumber(firstLine.Trim())
            && !firstLine.Trim().Contains(' ')
            && probes.TrueForAll(line => IsNumber(line.Trim()))
        )
            return ';';
        return Share(' ') > Share(',') ? ' ' : ',';
    }

    // R leaves out the name of its first column, which numbers or names the rows. Loggers leave out that of the last.
    private bool StartsWithRowNames(string firstName)
    {
        var first = Values(0);
        var areRowNames =
            first.All(double.IsNaN)
            || (first.All(double.IsInteger) && first.Zip(first.Skip(1)).All(pair => pair.First < pair.Second));
        // A clock or a counter could pass for row numbers, but then no second one follows.
        var namesClock = ChannelTypes.FromName(firstName) is ChannelKind.Time or ChannelKind.Other || firstName == "t";
        var isFollowed = Progress.Rises(Values(1)) || TextCells.TryClock(Head[0].ElementAtOrDefault(1), out _);
        return areRowNames && (!namesClock || isFollowed);
    }

    private bool CouldBeHeader(string[] cells) =>
        cells.Length >= Math.Max(Math.Min(Width, 2), Width - 1)
        && 2 * cells.Count(cell => cell.Length > 0) >= Width + (Width > 2 ? 1 : 0)
        && (Separator != ' ' || cells.Length <= Width + 1)
        && !cells[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase);

    // NumPy writes its header as a comment.
    private string[]? CommentedHeader(TextRows rows, string? comment)
    {
        if (comment is null || comment.AsSpan().ContainsAny('=', ':'))
            return null;
        var cells = rows.Split(comment.TrimStart('#', '%', '/', ' '), Separator);
        var areNames = cells.All(cell => cell.Length > 0 && (Width > 1 || !cell.Contains(' ')));
        return cells.Length == Width && areNames ? cells : null;
    }

    // A class, because queries over tuples must be compiled at each start.
    private sealed record Line(long Number, string Text)
    {
        public bool IsComment => TextRows.IsComment(Text);

        public string[] Cells { get; init; } = [];
    }
}
