using SignalFlow.Formats;

namespace SignalFlow.Tests;

/// <summary>The first channel and the markers of a signal's output file.</summary>
internal sealed record Written(double[] Values, Marker[] Markers, string[] Warnings)
{
    public static readonly string[] Formats = ["csv", "tsv", "jsonl", "edf", "bdf", "xdf"];

    public static Written Read(string path)
    {
        if (Path.GetExtension(path) == ".jsonl")
            return ReadLines(path);
        using var source = Recordings.Open(path);
        var blocks = new List<SignalBlock>();
        while (source.TryRead(1000, out var block))
            blocks.Add(block.Copy());
        return new(
            [.. blocks.Values().Where((_, at) => at % source.Info.Size == 0)],
            blocks.Markers(),
            [.. source.Warnings]
        );
    }

    /// <summary>The values must be the start of the signal: exactly, or in EDF and BDF to a few steps.</summary>
    public void AssertStartOf(Func<int, double> signal, string path)
    {
        double[] expected = [.. Enumerable.Range(0, Values.Length).Select(signal)];
        var steps = Path.GetExtension(path) switch
        {
            ".edf" => 1 << 13,
            ".bdf" => 1 << 20,
            _ => double.PositiveInfinity,
        };
        var tolerance = (expected.Max() - expected.Min()) / steps;
        Assert.InRange(expected.Zip(Values, (a, b) => Math.Abs(a - b)).Max(), 0, tolerance);
    }

    private static Written ReadLines(string path)
    {
        using var file = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        var text = file.ReadToEnd();
        var lines = new Outcome(0, text[..(text.LastIndexOf('\n') + 1)], "").JsonLines();
        return new(
            [.. lines.Select(line => (double)line["values"]![0]!)],
            [
                .. lines.SelectMany(
                    (line, n) => ((string?)line["marker"])?.Split('|').Select(each => new Marker(n, each)) ?? []
                ),
            ],
            []
        );
    }
}
