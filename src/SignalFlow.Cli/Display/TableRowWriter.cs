using System.Globalization;
using SignalFlow.Formats;

namespace SignalFlow.Cli;

/// <summary>A stream as a table for people, written as it comes, so the widths are fixed ahead.</summary>
/// <param name="node">Shown on each row, where several nodes share the screen.</param>
internal sealed class TableRowWriter(StreamInfo stream, string? node) : RowWriter(stream)
{
    private const int MostValues = 12;
    private const int NumberWidth = 9;

    private readonly int labelWidth = stream is DecisionsInfo decisions
        ? Math.Clamp(decisions.Classes.Max(name => name.Length), 6, 24)
        : 6;

    private int Shown => Stream is EpochsInfo ? 0 : Math.Min(Names.Length, MostValues);

    public override void WriteHeader(TextWriter text)
    {
        var rest =
            Stream is EpochsInfo ? "start"
            : Names.Length > Shown ? $"({Names.Length - Shown} more with --json or --output)"
            : null;
        WriteLine(text, "time", Stream is SignalInfo ? "marker" : "truth", "label", Names.Take(Shown), rest);
    }

    public override void Write(TextWriter text, in Row row)
    {
        var values = row.Values[..Shown].ToArray().Select(Number);
        WriteLine(
            text,
            Seconds(row.Stamp.Time),
            row.Marker ?? row.Stamp.Truth,
            row.Label,
            values,
            Stream is EpochsInfo ? Seconds(row.Stamp.Start) : row.Stamp.Fault
        );
    }

    private static string Seconds(double time) => time.ToString("0.000", CultureInfo.InvariantCulture);

    private string Number(double value) =>
        value.ToString(
            Stream is DecisionsInfo && Math.Abs(value) < 1e4 || Math.Abs(value) is 0 or (>= 0.01 and < 1e4)
                ? "0.000"
                : "0.00e0",
            CultureInfo.InvariantCulture
        );

    private void WriteLine(
        TextWriter text,
        string time,
        string? truth,
        string? label,
        IEnumerable<string> values,
        string? rest
    )
    {
        string?[] cells =
        [
            node,
            time.PadLeft(NumberWidth),
            (truth ?? "-").PadRight(labelWidth),
            Stream is DecisionsInfo ? (label ?? "-").PadRight(labelWidth) : null,
            .. values.Select((value, column) => value.PadLeft(Math.Max(NumberWidth, Names[column].Length))),
            rest,
        ];
        text.WriteLine(Terminal.Plain(string.Join("  ", cells.OfType<string>()).TrimEnd()));
    }
}
