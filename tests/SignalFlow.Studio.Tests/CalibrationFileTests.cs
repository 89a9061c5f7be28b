using SignalFlow.Formats;
using SignalFlow.Live;

namespace SignalFlow.Studio.Tests;

public sealed class CalibrationFileTests : IDisposable
{
    private static readonly SignalInfo Signal = new(
        100,
        [
            new ChannelInfo("Oz") { Unit = Units.Microvolts },
            new ChannelInfo("wrist") { Unit = "mV", Kind = ChannelKind.Emg },
        ]
    );

    private readonly TempFolder temp = new();

    public void Dispose() => temp.Dispose();

    [Fact]
    public void One_source_reads_back_as_from_the_ordinary_writer()
    {
        // The first break is too short to show in the stamps, and the last marker comes a block late.
        SignalBlock[] blocks =
        [
            Block(0, 50) with
            {
                StartsSegment = true,
                Markers = new Marker[] { new(3, "a") },
            },
            Block(100, 51.004) with
            {
                StartsSegment = true,
                Markers = new Marker[] { new(100, "b") },
            },
            Block(200, 60) with
            {
                StartsSegment = true,
            },
            Block(300, 61) with
            {
                Markers = new Marker[] { new(299, "c") },
            },
        ];
        using (var ordinary = Recordings.Create(temp["ordinary.xdf"], Signal, new WarningLog()))
        using (var file = Create("eeg"))
        {
            foreach (var block in blocks)
            {
                ordinary.Write(block);
                file.Write("eeg", block);
            }
            ordinary.Commit();
            file.Finish();
        }

        var expected = Read("ordinary.xdf", null);
        var actual = Read("calibration.xdf", null);
        Assert.Equal([0, 100, 200], actual.Starts);
        Assert.Equal([new(3, "a"), new(100, "b"), new(299, "c")], actual.Markers);
        Assert.Equal(expected.Channels, actual.Channels);
        Assert.Equal(expected.Samples, actual.Samples);
        Assert.Equal(expected.Times, actual.Times);
    }

    [Fact]
    public void A_bad_span_keeps_its_length()
    {
        Marker[] markers = [new(10, "BAD_blink") { Duration = 0.25 }];
        using (var file = Create("eeg"))
        {
            file.Write("eeg", Block(0, 50) with { StartsSegment = true, Markers = markers });
            file.Finish();
        }

        var span = Assert.Single(Read("calibration.xdf", null).Markers);
        Assert.Equal("BAD_blink", span.Text);
        Assert.Equal(0.25, span.Duration);
    }

    [Fact]
    public void A_break_in_one_of_several_sources_stays_its_own()
    {
        using (var file = Create("eeg", "arm"))
        {
            file.AddCue(51.5, "cue");
            file.AddCue(99, "never reached");
            file.Write("eeg", Block(0, 50) with { StartsSegment = true });
            file.Write("arm", Block(0, 50) with { StartsSegment = true });
            file.Write("eeg", Block(100, 51));
            file.Write("arm", Block(100, 51.3) with { StartsSegment = true });
            file.Finish();
        }

        var eeg = Read("calibration.xdf", "eeg");
        var arm = Read("calibration.xdf", "arm");
        Assert.Equal([0], eeg.Starts);
        Assert.Equal([0, 100], arm.Starts);
        Assert.Equal([new(150, "cue")], eeg.Markers);
        Assert.Equal([new(120, "cue")], arm.Markers);
    }

    private static SignalBlock Block(long first, double start) =>
        new()
        {
            FirstSample = first,
            Samples = Enumerable.Range(0, 200).Select(n => Math.Sin(first + n)).ToArray(),
            Times = Enumerable.Range(0, 100).Select(t => start + t / 100.0).ToArray(),
        };

    private CalibrationFile Create(params string[] ids)
    {
        var input = new GraphInput(
            [.. ids.Select(id => new SourceInput(id, "", new ReadOptions(), false))],
            new NodeCatalog()
        );
        return new CalibrationFile(
            temp["calibration.xdf"],
            new StreamNames(input),
            ids.ToDictionary(id => id, _ => Signal)
        );
    }

    private Contents Read(string name, string? stream)
    {
        using var source = Recordings.Open(temp[name], new ReadOptions { Stream = stream });
        var contents = new Contents(source.Info.Channels, [], [], [], []);
        while (source.TryRead(4096, out var block))
        {
            contents.Samples.AddRange(block.Samples.Span);
            contents.Times.AddRange(block.Times.Span);
            contents.Markers.AddRange(block.Markers.Span);
            if (block.StartsSegment)
                contents.Starts.Add(block.FirstSample);
        }
        Assert.All(source.Warnings, warning => Assert.Matches("\"arm\" .* gap", warning));
        return contents;
    }

    private sealed record Contents(
        IReadOnlyList<ChannelInfo> Channels,
        List<double> Samples,
        List<double> Times,
        List<Marker> Markers,
        List<long> Starts
    );
}
