using System.Runtime.InteropServices;

namespace SignalFlow.Formats;

/// <summary>Reads a table of numbers whole.</summary>
internal static class TextMatrix
{
    /// <summary>
    /// The numbers, columns by rows, without the skipped columns; and the first cell of each row if any are skipped.
    /// </summary>
    public static (NumberArray Numbers, List<string> Names) Read(
        InputFile file,
        char separator,
        long firstLine,
        int skippedColumns,
        TextEncoding? encoding = null
    )
    {
        using var rows = new TextRows(file, separator, encoding);
        using var bytes = new MemoryStream();
        var (names, width, height) = (new List<string>(), 0, 0);
        while (rows.MoveNext())
        {
            if (rows.LineNumber < firstLine || TextRows.IsComment(rows.Line))
                continue;
            rows.Split();
            var count = rows.Count - (rows[rows.Count - 1].IsEmpty ? 1 : 0) - skippedColumns;
            if (count < 1 || (height++ > 0 && count != width))
            {
                throw new SignalFlowException(
                    $"{file.Path}, line {rows.LineNumber}, has {Phrase.Count(count, "value")}, unlike the lines above. "
                        + "Make them equal."
                );
            }
            width = count;
            if (bytes.Length + 8L * width > NumberArray.MaxBytes)
                throw NumberArray.TooLarge(file);
            if (skippedColumns > 0)
                names.Add(rows[0].ToString());
            for (var c = 0; c < width; c++)
            {
                if (!TextCells.TryNumber(rows[skippedColumns + c], out var value))
                {
                    throw new SignalFlowException(
                        $"{file.Path}, line {rows.LineNumber}, "
                            + $"has no number in column {skippedColumns + c + 1}. Correct it."
                    );
                }
                bytes.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<double>(in value)));
            }
        }
        return (
            new NumberArray(NumberType.Float64, bytes.GetBuffer().AsMemory(0, (int)bytes.Length), [width, height]),
            names
        );
    }
}
