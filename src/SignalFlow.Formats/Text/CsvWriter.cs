using System.Globalization;
using System.Text;

namespace SignalFlow.Formats;

/// <summary>
/// Writes a row per sample: <c>time</c>, the channels, <c>marker</c>. Numbers read back to the same bits.
/// </summary>
internal sealed class CsvWriter(string path, SignalInfo info, WarningLog warnings, char separator)
    : SpooledWriter(path, info, warnings)
{
    protected override void Finish(Stream stream, Marker[] markers)
    {
        string[] names = ["time", .. Info.Channels.Select(c => CsvCell.Escape(c.Name)), "marker\n"];
        stream.Write(Encoding.UTF8.GetBytes(string.Join(separator, names)));
        var line = new byte[32 * names.Length];
        var (next, previous) = (0, "");
        for (var sample = 0L; sample < SampleCount; sample++)
        {
            var values = NextSample(out var time);
            var length = Append(line, 0, time);
            foreach (var value in values)
                length = Append(line, length, value);
            stream.Write(line, 0, length);

            var first = next;
            while (next < markers.Length && markers[next].Sample == sample)
                next++;
            var cell = next == first ? "" : MarkerCell.Join(markers[first..next].Select(marker => marker.Text));
            // In a marker column, 0 and a repeat of the row above mean that nothing happened, and 1.0 means 1. An
            // apostrophe makes them text.
            if (next > first)
                stream.Write(
                    Encoding.UTF8.GetBytes(
                        cell == previous || !ReadsBack(cell) ? CsvCell.Quote("'" + cell) : CsvCell.Escape(cell)
                    )
                );
            previous = cell;
            stream.WriteByte((byte)'\n');
        }
    }

    private static bool ReadsBack(string cell) =>
        TextCells.TryNumber(cell, out var code)
            ? code is not (0 or double.NaN) && Numbers.Label(code) == cell
            : !char.IsWhiteSpace(cell[0]);

    private int Append(byte[] line, int length, double value)
    {
        value.TryFormat(line.AsSpan(length), out var written, provider: CultureInfo.InvariantCulture);
        line[length + written] = (byte)separator;
        return length + written + 1;
    }
}
