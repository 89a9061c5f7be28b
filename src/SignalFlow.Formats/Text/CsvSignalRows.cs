using System.Globalization;
using System.Text;

namespace SignalFlow.Formats;

/// <summary>
/// A row per sample: <c>time</c>, the channels, <c>marker</c>. Numbers read back to the same bits.
/// </summary>
internal sealed class CsvSignalRows(SignalInfo info, char separator)
{
    private readonly byte[] line = new byte[32 * (info.Channels.Count + 2)];
    private readonly Dictionary<long, string> cells = [];

    public void Add(Marker marker)
    {
        var text = MarkerCell.Join([marker.Text]);
        cells[marker.Sample] = cells.TryGetValue(marker.Sample, out var others) ? $"{others}|{text}" : text;
    }

    public void WriteHeader(Stream stream)
    {
        string[] names = ["time", .. info.Channels.Select(c => CsvCell.Escape(c.Name)), "marker\n"];
        stream.Write(Encoding.UTF8.GetBytes(string.Join(separator, names)));
    }

    /// <summary>Writes the spool's next sample, which has this number.</summary>
    public void Write(Stream stream, SampleSpool samples, long sample)
    {
        var values = samples.Next(out var time);
        var length = Append(0, time);
        foreach (var value in values)
            length = Append(length, value);
        stream.Write(line, 0, length);
        if (cells.TryGetValue(sample, out var cell))
        {
            // In a marker column, 0 and a repeat of the row above mean that nothing happened, and 1.0 means 1. An
            // apostrophe makes them text.
            var isAmbiguous = cell == "" || cell == cells.GetValueOrDefault(sample - 1) || !ReadsBack(cell);
            stream.Write(Encoding.UTF8.GetBytes(isAmbiguous ? CsvCell.Quote("'" + cell) : CsvCell.Escape(cell)));
        }
        stream.WriteByte((byte)'\n');
    }

    private static bool ReadsBack(string cell) =>
        TextCells.TryNumber(cell, out var code)
            ? code is not (0 or double.NaN) && Numbers.Label(code) == cell
            : !char.IsWhiteSpace(cell[0]);

    private int Append(int length, double value)
    {
        value.TryFormat(line.AsSpan(length), out var written, provider: CultureInfo.InvariantCulture);
        line[length + written] = (byte)separator;
        return length + written + 1;
    }
}
