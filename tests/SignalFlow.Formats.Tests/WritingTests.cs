using CsCheck;

namespace SignalFlow.Formats.Tests;

public sealed class WritingTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(".csv", 0)]
    [InlineData(".tsv", 0)]
    [InlineData(".xdf", 0)]
    [InlineData(".edf", 200.0 / 65535)]
    [InlineData(".bdf", 200.0 / 16777215)]
    public void Any_signal_reads_back_with_its_markers_and_gaps_in_blocks_of_any_size(string extension, double step)
    {
        string[] texts =
        [
            "33025",
            "8.57",
            "0",
            "1.0",
            "=1+1",
            "a|b\\",
            "it's, \"so\"; é",
            "'",
            "中文",
            "NaN",
            "#1",
            " x",
        ];
        var signals =
            from length in Gen.Int[2, 700]
            from channels in Gen.Int[1, 19]
            from rate in Gen.OneOf(10, 128, 250, 256, 512.5, 1000, 2048)
            from markers in Gen.Select(Gen.Int[0, Math.Min(length - 1, 20)], Gen.OneOf(texts), (t, text) =>
                new Marker(t, text)
            ).Array[0, 12]
            from gaps in Gen.Select(Gen.Long[1, length - 1], Gen.OneOf(0, 0.001, 0.25, 90)).Array[
                0,
                Math.Min(3, length / 20)
            ]
            select Loaded.Simulated(
                channels,
                length,
                rate,
                [.. markers.OrderBy(m => m.Sample)],
                [.. gaps.DistinctBy(gap => gap.Item1).Order()]
            );
        Gen.Select(signals, Gen.Int[1, 300])
            .Check(100, (signal, block) =>
            {
                var read = Loaded.From(signal.Save(folder["out" + extension]), block: block);
                Assert.Equal(signal.Info.Rate, read.Info.Rate);
                Assert.Equal(signal.Names, read.Names);
                Assert.Equal(signal.Markers, read.Markers);
                Assert.Equal(signal.Starts, read.Starts);
                Loaded.AssertClose(signal.Times, read.Times, 1e-8);
                Loaded.AssertClose(signal.Samples, read.Samples, step);
            });
    }

    [Fact]
    public void MNE_reads_EDF_and_BDF_back_the_same()
    {
        var signal = Loaded.Simulated(
            9,
            2600,
            256,
            [new(0, "first"), new(1001, "grün"), new(2599, "33025")],
            (1000, 2)
        );
        var tiny = signal with
        {
            Info = new SignalInfo(256, signal.Info.Channels.Select(c => c with { Unit = "V" })),
            Samples = [.. signal.Samples.Select(value => value * 1e-6)],
        };
        foreach (
            var mne in Loaded.ByMne(
                signal.Save(folder["a.edf"]),
                signal.Save(folder["b.bdf"]),
                tiny.Save(folder["c.edf"])
            )
        )
        {
            Assert.Equal(signal.Info.ToString(), mne.Info.ToString());
            Assert.Equal(
                [signal.Markers[0], new(1000, "EDGE boundary after 2 s"), .. signal.Markers[1..]],
                mne.Markers
            );
            Loaded.AssertClose(tiny.Samples, mne.Samples, 200e-6 / 65535);
        }
    }

    [Theory]
    [InlineData(".edf")]
    [InlineData(".xdf")]
    public void Kinds_units_and_trigger_codes_are_kept(string extension)
    {
        ChannelInfo[] channels =
        [
            new("Oz") { Unit = "mV" },
            new("Left") { Kind = ChannelKind.Eog },
            new("Port") { Kind = ChannelKind.Trigger },
        ];
        var signal = new Loaded(new SignalInfo(2, channels), [0.5, 1, 0, 0.25, 1, 33025], [0, 0.5], [], [0]);
        var read = Loaded.From(signal.Save(folder["kinds" + extension]));
        Assert.Equal(channels, read.Info.Channels);
        Assert.Equal(signal.Samples, read.Samples);
        Assert.Equal([new Marker(1, "33025")], read.Markers);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    public void A_status_channel_and_the_annotations_made_from_it_give_each_event_once(int block)
    {
        var info = new SignalInfo(5, [new ChannelInfo("Status") { Kind = ChannelKind.Trigger }]);
        var signal = new Loaded(
            info,
            [0, 33024.9, 33024.9, 0, 7],
            [0, 0.2, 0.4, 0.6, 0.8],
            [new(1, "33025"), new(1, "note")],
            [0]
        );
        var options = new ReadOptions { Trigger = "Status" };
        Assert.Equal(
            [.. signal.Markers, new(4, "7")],
            Loaded.From(signal.Save(folder["status.bdf"]), options, block).Markers
        );
        Assert.Equal(signal.Markers, Loaded.From(folder["status.bdf"], block: block).Markers);
    }

    [Fact]
    public void What_EDF_cannot_hold_is_reported()
    {
        var warnings = new WarningLog();
        var signal = new Loaded(
            new SignalInfo(256, ["A name of more than 16 letters"]),
            [1.5, double.NaN, -1.5],
            [0, 1, 2],
            [],
            [0]
        );
        Loaded.AssertClose([1.5, 0, -1.5], Loaded.From(signal.Save(folder["lossy.edf"], warnings)).Samples, 1e-4);
        Assert.All(["NaN", "16 ASCII", "filled up"], expected => Assert.Contains(expected, string.Concat(warnings)));
    }

    [Fact]
    public void CSV_has_a_time_and_a_marker_column_and_no_formulas()
    {
        var signal = new Loaded(
            new SignalInfo(4, ["=Oz"]),
            [-1.5, double.NaN],
            [0, 0.25],
            [new(0, "=HYPERLINK(1)"), new(1, "two\nlines")],
            [0]
        );
        Assert.Equal(
            "time,'=Oz,marker\n0,-1.5,'=HYPERLINK(1)\n0.25,NaN,\"two\nlines\"\n",
            File.ReadAllText(signal.Save(folder["safe.csv"]))
        );
        Assert.Equal(signal.Markers, Loaded.From(folder["safe.csv"]).Markers);
    }

    [Theory]
    [InlineData("old.csv")]
    [InlineData("old.edf")]
    [InlineData("old.xdf")]
    public void Without_a_commit_the_old_file_stays_and_nothing_else_is_left(string name)
    {
        using (
            var writer = Recordings.Create(folder.Write(name, "precious"), new SignalInfo(1, ["Oz"]), new WarningLog())
        )
            writer.Write(
                new SignalBlock
                {
                    Samples = new double[1],
                    Times = new double[1],
                    StartsSegment = true,
                }
            );
        Assert.Equal("precious", File.ReadAllText(Assert.Single(Directory.GetFiles(folder.Root))));
    }

    [Theory]
    [InlineData(".csv")]
    [InlineData(".edf")]
    [InlineData(".xdf")]
    public void Reading_allocates_nothing_per_block(string extension)
    {
        var signal = Loaded.Simulated(
            16,
            20_000,
            markers: [.. Enumerable.Range(0, 200).Select(m => new Marker(100 * m, "cue"))]
        );
        using var source = Recordings.Open(signal.Save(folder["long" + extension]), new ReadOptions());
        source.TryRead(2, out _);
        var (before, blocks) = (GC.GetAllocatedBytesForCurrentThread(), 0);
        while (source.TryRead(2, out _))
            blocks++;
        // The smallest object takes 24 bytes, and a collection on another thread can add a few thousand to the count.
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 8 * blocks);
    }
}
