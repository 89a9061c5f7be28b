using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace SignalFlow.Formats;

/// <param name="Offset">In bytes.</param>
internal sealed record LineEnd(long Line, long Offset);

/// <summary>
/// Walks the lines of a text table in any encoding and with any line end, without allocating. Unlike a strict CSV
/// parser it takes runs of spaces as one separator, and a quote counts only at the start of a cell, since titles and
/// markers hold stray ones.
/// </summary>
internal sealed class TextRows
{
    private const int MaxLine = 1 << 25;

    // The characters that are swept at once. The text has as many to spare at its end.
    private const int Stride = 2 * TextVectors.Width;

    // A spreadsheet saves an empty row as its separators.
    private static readonly SearchValues<char> Blank = SearchValues.Create(" \t,;|\"\0\u001A\u00A0\uFEFF");

    private readonly InputFile file;
    private readonly TextDecoder decoder;
    private char[] text = new char[TextDecoder.MostCharacters + (1 << 14)];
    private int[] ends = new int[256];
    private int lineStart;
    private int lineEnd;

    // With the bracket that may close the row.
    private int rawLineEnd;
    private int next;
    private int filled;
    private bool isSwept;
    private bool afterReturn;
    private bool atEnd;

    /// <param name="pipe">Is read in place of the file, which holds only its start.</param>
    public TextRows(InputFile file, char separator, TextEncoding? encoding = null, PipeBuffer? pipe = null)
    {
        this.file = file;
        Separator = separator;
        decoder = (encoding ?? new TextEncoding(file)).Open(pipe);
    }

    /// <summary>A space stands for any run of spaces and tabs. Zero leaves lines whole.</summary>
    public char Separator { get; }

    public long LineNumber { get; private set; }

    /// <summary>The current line, until it is split.</summary>
    public ReadOnlySpan<char> Line => text.AsSpan(lineStart..lineEnd);

    /// <summary>The number of cells, once the line is split.</summary>
    public int Count { get; private set; }

    /// <summary>True for a line that starts as most rows do, and so is no comment, no word and not blank.</summary>
    public bool StartsWithFigure => text[lineStart] is (>= '0' and <= '9') or '-';

    /// <summary>True if the text ends in the current line, without a line end.</summary>
    public bool LacksLineEnd => atEnd && next == filled && text[next - 1] is not ('\n' or '\r');

    /// <summary>True if a whole line that starts with a number has arrived, so that moving on will not wait.</summary>
    public bool HasNumbersAhead =>
        text.AsSpan(next..filled).TrimStart("\r\n") is [(>= '0' and <= '9') or '-', .. var rest]
        && rest.ContainsAny('\r', '\n');

    /// <summary>Null where the text after the current line cannot be traced to its bytes.</summary>
    public LineEnd? End =>
        decoder.OffsetOf(text.AsSpan(rawLineEnd..filled)) is { } offset ? new(LineNumber, offset) : null;

    /// <summary>A cell of the split line, trimmed and unquoted. Empty past the last one.</summary>
    public ReadOnlySpan<char> this[int cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => cell < Count ? text.AsSpan(StartOf(cell)..ends[cell]).Trim() : default;
    }

    public static bool IsComment(ReadOnlySpan<char> line) =>
        line.TrimStart() is ['#' or '%', ..] or ['/', '/', ..] && !TextCells.IsSpreadsheetError(line);

    /// <summary>What <see cref="TextCells.TryNumber"/> makes of a cell of the split line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryNumber(int cell, out double value) =>
        (cell < Count && TextVectors.TryNumber(text, StartOf(cell), ends[cell], out value))
        || TextCells.TryNumber(this[cell], out value);

    /// <summary>Parses these cells up to the first that is no plain number, and gives how many it parsed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int ParsePlain(ReadOnlySpan<int> cells, Span<double> values)
    {
        ReadOnlySpan<char> all = text;
        ReadOnlySpan<int> cellEnds = ends.AsSpan(0, Count);
        for (var c = 0; c < cells.Length; c++)
        {
            var cell = cells[c];
            if ((uint)cell >= (uint)cellEnds.Length)
                return c;
            var start = cell == 0 ? lineStart : cellEnds[cell - 1] + 1;
            if (!TextVectors.TryNumber(all, start, cellEnds[cell], out var value))
                return c;
            values[c] = value;
        }
        return cells.Length;
    }

    /// <summary>Splits one line that was read earlier.</summary>
    public string[] Split(string line, char separator)
    {
        var saved = (text, lineStart, lineEnd);
        (text, lineStart, lineEnd) = (line.ToCharArray(), 0, line.Length);
        SplitSlowly(separator);
        var cells = Cells();
        (text, lineStart, lineEnd) = saved;
        return cells;
    }

    public string[] Cells()
    {
        var cells = new string[Count];
        for (var c = 0; c < Count; c++)
            cells[c] = this[c].ToString();
        return cells;
    }

    /// <summary>Moves to the next line that is not blank.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool MoveNext()
    {
        while (next < filled || Refill())
        {
            if (afterReturn && text[next] == '\n')
                next++;
            afterReturn = false;
            var length = Separator is ' ' or '\0' ? -1 : Sweep();
            isSwept = length >= 0;
            if (!isSwept)
                length = LengthOfLine(text.AsSpan(next..filled));
            if (length < 0 && Refill())
                continue;
            (lineStart, lineEnd) = (next, length < 0 ? filled : next + length);
            rawLineEnd = lineEnd;
            next = Math.Min(lineEnd + 1, filled);
            afterReturn = lineEnd < filled && text[lineEnd] == '\r';
            LineNumber++;
            if (lineEnd > lineStart && StartsWithFigure)
                return true;
            if (Line is ['[', .., ']'])
                Unwrap();
            if (Line.ContainsAnyExcept(Blank))
                return true;
        }
        return false;
    }

    /// <summary>Goes on after a line that this walker, or another of the same file, has been on.</summary>
    public void MoveTo(LineEnd end)
    {
        decoder.MoveTo(end.Offset);
        // Its line end is read again, as a blank line.
        LineNumber = end.Line - 1;
        next = filled = 0;
        afterReturn = atEnd = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Split()
    {
        if (isSwept)
            EndCell(lineEnd);
        else
            SplitSlowly(Separator);
    }

    private int StartOf(int cell) => cell == 0 ? lineStart : ends[cell - 1] + 1;

    /// <summary>
    /// Gives the length of the next line, and ends all its cells but the last; -1 if it has a quote or no end yet.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Sweep()
    {
        var separator = Vector256.Create((byte)Separator);
        var count = 0;
        for (var at = next; at < filled; at += Stride)
        {
            var stride = text.AsSpan(at, Stride);
            var low = TextVectors.Find(stride, separator);
            var high = TextVectors.Find(stride[TextVectors.Width..], separator);
            var stops = low.Stops | (high.Stops << TextVectors.Width);
            var upToStop = stops ^ (stops - 1);
            var found = (low.Separators | (high.Separators << TextVectors.Width)) & upToStop;
            if (count + Stride > ends.Length)
                Array.Resize(ref ends, 2 * ends.Length);
            ListBits(found, at, ends.AsSpan(count, Stride));
            count += BitOperations.PopCount(found);
            if (stops == 0)
                continue;
            Count = count;
            var stop = at + BitOperations.TrailingZeroCount(stops);
            return stop < filled && text[stop] != '"' ? stop - next : -1;
        }
        return -1;
    }

    // Four at a time, since writing too many costs less than guessing wrong how many there are.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void ListBits(ulong bits, int first, Span<int> places)
    {
        for (var listed = 0; bits != 0; listed += 4)
        {
            var four = places.Slice(listed, 4);
            four[0] = first + BitOperations.TrailingZeroCount(bits);
            bits &= bits - 1;
            four[1] = first + BitOperations.TrailingZeroCount(bits);
            bits &= bits - 1;
            four[2] = first + BitOperations.TrailingZeroCount(bits);
            bits &= bits - 1;
            four[3] = first + BitOperations.TrailingZeroCount(bits);
            bits &= bits - 1;
        }
    }

    // Python prints a list of numbers in brackets.
    private void Unwrap()
    {
        var inner = Line[1..^1];
        if (inner.TrimStart() is not [(>= '0' and <= '9') or '-', ..] || inner.ContainsAny('[', ']'))
            return;
        lineStart++;
        lineEnd--;
    }

    // A line end inside a quoted cell belongs to the cell. A quote that is not closed soon was only a stray one.
    private int LengthOfLine(ReadOnlySpan<char> rest)
    {
        const int LongestQuoted = 4096;
        for (var at = 0; rest[at..].IndexOfAny('\n', '\r', '"') is >= 0 and var step; at++)
        {
            at += step;
            if (rest[at] != '"')
                return at;
            if (Separator == '\0' || rest[..at].TrimEnd(' ') is [.., var before] && before != Separator)
                continue;
            var close = ClosingQuote(rest[at..Math.Min(rest.Length, at + LongestQuoted)]);
            if (!atEnd && rest.Length < at + LongestQuoted && (close < 0 || at + close == rest.Length - 1))
                return -1;
            if (
                close > 0
                && (rest[(at + close + 1)..] is not [var after, ..] || after is '\n' or '\r' || after == Separator)
            )
                at += close;
        }
        return -1;
    }

    private static int ClosingQuote(ReadOnlySpan<char> quoted)
    {
        for (var at = 1; at < quoted.Length; at++)
        {
            if (quoted[at] == '"' && (++at == quoted.Length || quoted[at] != '"'))
                return at - 1;
        }
        return -1;
    }

    // Removes the quotes in place.
    private void SplitSlowly(char separator)
    {
        Count = 0;
        var to = lineStart;
        var isFresh = true;
        for (var at = lineStart; at < lineEnd; at++)
        {
            var c = text[at];
            if (c == separator || (separator == ' ' && c == '\t'))
            {
                if (separator != ' ' || !isFresh)
                    EndCell(to++);
                isFresh = true;
            }
            else if (c == '"' && isFresh && ClosingQuote(text.AsSpan(at..lineEnd)) is > 0 and var length)
            {
                var close = at + length;
                for (at++; at < close; at += text[to - 1] == '"' ? 2 : 1)
                    text[to++] = text[at];
                isFresh = false;
            }
            else
            {
                text[to++] = c;
                isFresh &= c == ' ';
            }
        }
        if (separator != ' ' || !isFresh)
            EndCell(to);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EndCell(int end)
    {
        if (Count == ends.Length)
            Array.Resize(ref ends, 2 * Count);
        ends[Count++] = end;
    }

    // False once there is nothing new, neither text nor the news that the file has ended.
    private bool Refill()
    {
        if (atEnd)
            return false;
        text.AsSpan(next..filled).CopyTo(text);
        (filled, next) = (filled - next, 0);
        if (filled >= MaxLine)
            throw file.Error(
                $"has a line of more than {MaxLine >> 20} million characters, which is the limit. "
                    + "Save it with a row per sample."
            );
        // A long line is searched again after each refill, so the refills grow with it.
        var enough = filled < TextDecoder.MostCharacters ? 0 : Math.Min(2 * filled, MaxLine);
        var room = Math.Max(filled, enough) + TextDecoder.MostCharacters + Stride;
        if (text.Length < room)
            Array.Resize(ref text, room + TextDecoder.ChunkBytes);
        do
        {
            var count = decoder.Read(text.AsSpan(filled..^Stride));
            filled += count;
            atEnd = count == 0;
        } while (!atEnd && filled < enough);
        return filled > 0;
    }
}
