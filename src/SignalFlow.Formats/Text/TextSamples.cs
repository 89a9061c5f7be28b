using System.Runtime.CompilerServices;

namespace SignalFlow.Formats;

/// <summary>Walks the rows of samples of a text table, past comments, repeated headers and a cut last row.</summary>
internal sealed class TextSamples(TextTable table, TextColumns columns, WarningLog warnings)
    : ISampleReader,
        IDisposable
{
    private readonly int needed =
        columns.Sampled.Where((_, c) => columns.Channels[c].Kind != ChannelKind.Trigger).DefaultIfEmpty().Max() + 1;
    private readonly bool startsWithNumber =
        columns.Time == 0 || (columns.Sampled[0] == 0 && columns.Channels[0].Kind != ChannelKind.Trigger);

    public TextRows Row { get; } = new(table.File, table.Separator);

    public bool IsEventOnly => columns.EmptyInEventRows >= 0 && Row[columns.EmptyInEventRows].IsEmpty;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        var (shortLine, shortCount) = (0L, 0);
        while (Row.MoveNext())
        {
            if (Row.LineNumber < table.FirstLine || TextRows.IsComment(Row.Line))
                continue;
            Row.Split();
            if (IsHeaderAgain())
                continue;
            if ((Row.Count < needed && !IsEventOnly) || IsWords())
            {
                (shortLine, shortCount) = shortLine > 0 ? (shortLine, shortCount) : (Row.LineNumber, Row.Count);
                continue;
            }
            if (shortLine > 0)
                throw WrongWidth(shortLine, shortCount);
            for (var c = table.Width; c < Row.Count; c++)
            {
                if (!Row[c].IsEmpty)
                    throw WrongWidth(Row.LineNumber, Row.Count);
            }
            return true;
        }
        if (shortLine > 0)
            warnings.Add($"The end of the file, from line {shortLine}, is no whole row of samples and was dropped.");
        return false;
    }

    /// <summary>The row's time stamp; NaN if it has none.</summary>
    public double Stamp() =>
        TextCells.TryNumber(Row[columns.Time], out var stamp) || TextCells.TryClock(Row[columns.Time], out stamp)
            ? stamp
            : double.NaN;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(long first, Span<double> samples)
    {
        var sampled = columns.Sampled;
        while (!samples.IsEmpty)
        {
            if (!MoveNext())
                throw table.File.Damaged("it changed while it was read");
            if (IsEventOnly)
                continue;
            for (var c = 0; c < sampled.Length; c++)
            {
                var isNumber = TextCells.TryNumber(Row[sampled[c]], out samples[c]);
                if (double.IsNaN(samples[c]))
                    samples[c] = Missing(c, isNumber);
            }
            samples = samples[sampled.Length..];
        }
    }

    public void Dispose() => Row.Dispose();

    private double Missing(int c, bool isNumber)
    {
        var channel = columns.Channels[c];
        if (channel.Kind == ChannelKind.Trigger)
            return 0;
        if (channel.Kind != ChannelKind.Eeg || isNumber)
        {
            if (channel.Kind == ChannelKind.Eeg || !isNumber)
                warnings.Add("Some cells hold no number, and were read as NaN.");
            return double.NaN;
        }
        var cell = Row[columns.Sampled[c]];
        throw new SignalFlowException(
            $"{table.File.Path}, line {Row.LineNumber}, "
                + $"has \"{cell[..Math.Min(cell.Length, 40)]}\" for {channel.Name}, "
                + "which is not a number. Correct it or leave it empty; "
                + "if the column holds markers, name it in \"labels\"."
        );
    }

    private bool IsHeaderAgain() =>
        table.Header is [var first, .., var last]
        && Row[0].SequenceEqual(first)
        && Row[table.Header.Length - 1].SequenceEqual(last)
        && !(TextCells.TryNumber(first, out _) && TextCells.TryNumber(last, out _));

    // A closing line such as "Total" or "End of recording", which a spreadsheet fills up with separators.
    private bool IsWords() =>
        startsWithNumber
        && Row[0] is [var letter, ..]
        && char.IsLetter(letter)
        && !TextCells.TryNumber(Row[0], out _)
        && !TextCells.TryClock(Row[0], out _);

    private SignalFlowException WrongWidth(long line, int count) =>
        new(
            $"{table.File.Path}, line {line}, "
                + (
                    count == table.Width
                        ? "does not start with a number"
                        : $"has {Phrase.Count(count, "cell")}, not {table.Width}"
                )
                + ", unlike the other rows. Correct it, or start it with # to make it a comment."
        );
}
