using System.Text;
using SignalFlow.Dsp;

namespace SignalFlow.Formats.Tests;

public sealed class LongTableTests : IDisposable
{
    private const int Rows = 9000;
    private const int Channels = 20;

    private readonly TempFolder folder = new();
    private readonly SecondCore core = new();

    public static TheoryData<string, string, string> Variants =>
        new()
        {
            { "utf-8", "\n", "go" },
            { "utf-8", "\r\n", "été" },
            { "utf-8", "\r", "\"a, b\"" },
            { "utf-8", "\n\n# a pause\n", "go" },
            { "latin1", "\n", "été" },
            { "utf-16BE", "\n", "go" },
        };

    public void Dispose()
    {
        core.Dispose();
        folder.Dispose();
    }

    [Theory, MemberData(nameof(Variants))]
    public void Every_value_is_in_its_place_when_two_cores_parse(string encoding, string lineEnd, string marker)
    {
        using var loan = SecondCore.Lend(core);
        var read = Loaded.From(Write(Lines(marker), lineEnd, encoding));

        Assert.Equal(
            Enumerable.Range(0, Rows * Channels).Select(i => i + 0.5),
            read.Samples.Chunk(Channels + 1).SelectMany(row => row[1..])
        );
        Assert.Equal(Rows / 3000, read.Markers.Length);
    }

    [Theory, MemberData(nameof(Variants))]
    public void A_walker_that_is_moved_to_a_line_end_goes_on_as_the_one_that_found_it(
        string encoding,
        string lineEnd,
        string marker
    )
    {
        using var file = new InputFile(Write(Lines(marker), lineEnd, encoding));
        var finder = new TextRows(file, ',');
        var follower = new TextRows(file, ',');
        var moves = 0;
        for (var row = 0; finder.MoveNext(); row++)
        {
            if (row % 37 != 0 || finder.End is not { } end || !finder.MoveNext())
                continue;
            follower.MoveTo(end);
            Assert.True(follower.MoveNext());
            Assert.Equal((finder.LineNumber, finder.Line.ToString()), (follower.LineNumber, follower.Line.ToString()));
            moves++;
        }
        Assert.Equal(encoding != "utf-16BE", moves > 100);
    }

    [Theory, InlineData("[{0}]"), InlineData("{0},"), InlineData(" {0} "), InlineData("\"1\",{0},\"2\"")]
    public void A_walker_goes_on_after_all_that_surrounds_a_row(string row)
    {
        string[] lines = [.. Lines("go").Skip(1).Select(line => row.Replace("{0}", line))];
        using var file = new InputFile(Write(lines, "\n", "utf-8"));
        var finder = new TextRows(file, ',');
        var follower = new TextRows(file, ',');
        Assert.True(finder.MoveNext());
        finder.Split();
        follower.MoveTo(finder.End!);

        Assert.True(follower.MoveNext());
        Assert.Equal(2, follower.LineNumber);
        Assert.Equal(lines[1].Trim('[', ']'), follower.Line.ToString());
    }

    [Fact]
    public void The_first_faulty_row_is_reported_once_all_before_it_are_read()
    {
        var lines = Lines("go");
        foreach (var row in new[] { 4000, 5500 })
            lines[row + 1] = lines[row + 1].Replace($",{row * Channels + 3}.5,", ",oops,");
        using var loan = SecondCore.Lend(core);
        using var source = Recordings.Open(Write(lines, "\n", "utf-8"));
        for (var read = 0; read < 4000; read += 100)
            Assert.True(source.TryRead(100, out _));

        var error = Assert.Throws<SignalFlowException>(() => source.TryRead(1, out _));
        Assert.Contains("line 4002, has \"oops\" for EEG3", error.Message);
    }

    private static string[] Lines(string marker)
    {
        var channels = Enumerable.Range(0, Channels).ToList();
        string Values(int t) => string.Join(',', channels.Select(c => $"{t * Channels + c}.5"));
        string Row(int t) => $"{4 * t},{Values(t)},{(t % 3000 == 7 ? marker : "")}";
        return
        [
            $"Time (ms),{string.Join(',', channels.Select(c => $"EEG{c}"))},event",
            .. Enumerable.Range(0, Rows).Select(Row),
        ];
    }

    private string Write(string[] lines, string lineEnd, string encoding) =>
        folder.Write("table.csv", Encoding.GetEncoding(encoding).GetBytes(string.Join(lineEnd, lines) + lineEnd));
}
