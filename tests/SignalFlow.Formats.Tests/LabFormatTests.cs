using System.Runtime.InteropServices;

namespace SignalFlow.Formats.Tests;

/// <summary>EEGLAB, FIF and BrainVision.</summary>
public sealed class LabFormatTests(SimulatedFiles files) : IClassFixture<SimulatedFiles>, IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void EEGLAB_epochs_are_segments_that_start_with_their_labels()
    {
        var read = Loaded.From(files["epochs.set"]);
        Assert.Equal(SimulatedFiles.Coded(2, 20, 20), read.Samples);
        Assert.Equal([new(0, "left"), new(8, "rt"), new Marker(20, "4")], read.Markers);
        Assert.Equal([0, 20], read.Starts);
        Assert.Equal(
            [new Position(0, 1, 1), new Position(-1, 0, 1)],
            read.Info.Channels.Select(c => c.Position!.Value)
        );
    }

    [Fact]
    public void An_EEGLAB_boundary_is_a_gap_and_a_renamed_data_file_is_found()
    {
        var read = Loaded.From(files["cut.set"]);
        Assert.Equal(SimulatedFiles.Coded(2, 40), read.Samples);
        Assert.Equal([0, 20], read.Starts);
        Assert.Equal(0.7, read.Times[20], 1e-12);
        Assert.Contains("old name.fdt", read.Warnings);
    }

    [Fact]
    public void The_shared_EEGLAB_header_in_MAT_7_3_agrees_with_h5py()
    {
        var path = Needs.Shared("data/formats/mne-testing/test_raw_h5.set");
        Assert.Contains("test_raw.fdt", Loaded.Error(path));
        var peer = Loaded.ByNumPy([
            .. "nbchan pnts srate event/latency".Split(' ').SelectMany(name => (string[])[path, $"EEG/{name}", ""]),
        ]);
        folder.Write("test_raw.fdt", new byte[(int)(4 * peer[0][0] * peer[1][0])]);
        var read = Loaded.From(folder.Write("test_raw_h5.set", File.ReadAllBytes(path)));
        Assert.Equal([peer[0][0], peer[1][0], peer[2][0]], [read.Names.Length, read.Times.Length, read.Info.Rate]);
        Assert.Equal(peer[3].Select(latency => (long)Math.Round(latency - 1)), read.Markers.Select(m => m.Sample));
    }

    [Fact]
    public void A_split_FIF_file_is_one_recording_with_annotations_and_triggers()
    {
        var read = Loaded.From(files["split_raw.fif"]);
        Assert.Equal(Enumerable.Range(0, 100_000).Select(t => 1e3 * t + 1), read.Channel(1));
        Assert.Equal([new(30, "5"), new(100, "cue: left"), new Marker(80_000, "late")], read.Markers);
        Assert.Equal("A rather long channel name", read.Names[1]);
        Assert.Equal(
            [ChannelKind.Eeg, ChannelKind.Eeg, ChannelKind.Eog, ChannelKind.Trigger],
            read.Info.Channels.Select(c => c.Kind)
        );
        Assert.Equal(-0.1, read.Info.Channels[0].Position!.Value.Y, 1e-6);
        using var source = Recordings.Open(files["split_raw.fif"], new ReadOptions());
        Assert.Contains(files["split_raw-1.fif"], Recordings.SideFiles(source));
        Assert.False(Recordings.IsRecording(files["split_raw-1.fif"]));
    }

    [Theory]
    [InlineData("BINARY", "MULTIPLEXED", null)]
    [InlineData("BINARY", "VECTORIZED", null)]
    [InlineData("ASCII", "MULTIPLEXED", "1 2\n3 4\n5 6,0\n")]
    [InlineData("ASCII", "VECTORIZED", "1 3 5\n2 4 6\n")]
    public void BrainVision_files_that_were_renamed_together_are_read_in_every_layout(
        string format,
        string orientation,
        string? text
    )
    {
        var path = BrainVision(format, orientation);
        short[] stored = orientation == "VECTORIZED" ? [1, 3, 5, 2, 4, 6] : [1, 2, 3, 4, 5, 6];
        _ = text is null
            ? folder.Write("new.EEG", MemoryMarshal.AsBytes(stored.AsSpan()).ToArray())
            : folder.Write("new.EEG", text);
        folder.Write(
            "new.vmrk",
            "[Marker Infos]\nMk1=New Segment,,1,1,0,20200101000000000000\nMk2=Comment,a\\1b,2,1,0\nMk3=New "
                + "Segment,,3,1,0,20200101000002000000"
        );
        var read = Loaded.From(path);
        Assert.Equal([0.5, 2, 1.5, 4, 2.5, 6], read.Samples);
        Assert.Equal([0, 0.004, 2], read.Times);
        Assert.Equal(new Marker(1, "a,b"), read.Markers[1]);
        Assert.Equal(new Position(-1, 0, 0), read.Info.Channels[0].Position);
        Assert.Contains("old.eeg", read.Warnings);
    }

    [Fact]
    public void Channels_stored_one_after_another_are_streamed_in_slices()
    {
        const int Length = 1_100_000;
        folder.Write(
            "new.eeg",
            MemoryMarshal.AsBytes(Enumerable.Range(0, 2 * Length).Select(i => (short)i).ToArray().AsSpan()).ToArray()
        );
        Loaded.AssertClose(
            [.. Enumerable.Range(Length, Length).Select(i => (double)(short)i)],
            Loaded.From(BrainVision("BINARY", "VECTORIZED")).Channel(1),
            0
        );
    }

    [Theory]
    [InlineData("MULTIPLEXED", 8, new[] { 0.5, 2, 1.5, 4 }, "2 of its 5 samples")]
    [InlineData("MULTIPLEXED", 11, new[] { 0.5, 2, 1.5, 4 }, "2 of its 5 samples")]
    [InlineData("VECTORIZED", 15, new[] { 0.5, 6, 1, 7 }, "2 of its 5 samples")]
    [InlineData("VECTORIZED", 10, new[] { 0.5, 1, 1.5, 2, 2.5 }, "lacks its last channels")]
    public void A_cut_BrainVision_file_opens_with_what_it_holds(string order, int bytes, double[] held, string warning)
    {
        var path = BrainVision("BINARY", order);
        File.WriteAllText(path, File.ReadAllText(path).Replace("[Common Infos]", "[Common Infos]\nDataPoints=5"));
        short[] stored = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
        folder.Write("new.eeg", MemoryMarshal.AsBytes(stored.AsSpan())[..bytes].ToArray());
        var read = Loaded.From(path);
        Assert.Equal(held, read.Samples);
        Assert.Contains(warning, read.Warnings);
    }

    [Fact]
    public void A_missing_data_file_is_named() =>
        Assert.Contains("old.eeg", Loaded.Error(BrainVision("BINARY", "MULTIPLEXED")));

    [Theory]
    [InlineData("a.EDF", true)]
    [InlineData("a_raw.fif", true)]
    [InlineData("a-eve.fif", false)]
    [InlineData("a.eeg", false)]
    [InlineData("a.fdt", false)]
    [InlineData("._a.edf", false)]
    [InlineData("LICENSE.txt", false)]
    public void A_folder_scan_leaves_out_side_files(string name, bool expected) =>
        Assert.Equal(expected, Recordings.IsRecording(name));

    [Theory]
    [InlineData("MULTIPLEXED", "1 2\n3 4\n5")]
    [InlineData("MULTIPLEXED", "1 2\n3 4\n5 6e")]
    [InlineData("VECTORIZED", "1 3 5 7\n2 4 6")]
    public void BrainVision_text_that_is_cut_in_a_line_opens_with_what_it_holds(string order, string text)
    {
        folder.Write("new.eeg", text);
        var read = Loaded.From(BrainVision("ASCII", order));
        Assert.Equal([0.5, 2, 1.5, 4], read.Samples);
        Assert.Contains("cut short", read.Warnings);
    }

    [Fact]
    public void A_short_line_in_the_middle_of_BrainVision_text_is_refused()
    {
        folder.Write("new.eeg", "1 2\n3\n5 6\n");
        Assert.Contains("line 2", Loaded.Error(BrainVision("ASCII", "MULTIPLEXED")));
    }

    private string BrainVision(string format, string orientation) =>
        folder.Write(
            "new.vhdr",
            $"""
            Brain Vision Data Exchange Header File Version 1.0
            [Common Infos]
            DataFile=old.eeg
            MarkerFile=old.vmrk
            DataFormat={format}
            DataOrientation={orientation}
            NumberOfChannels=2
            SamplingInterval=4000
            [Binary Infos]
            BinaryFormat=INT_16
            [Channel Infos]
            Ch1=T7,,0.5,µV
            Ch2=Cz,,
            [Coordinates]
            Ch1=1,-90,0
            """
        );
}
