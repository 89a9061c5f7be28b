using System.Buffers.Binary;

namespace SignalFlow.Formats.Tests;

public class MatTests(SimulatedFiles files) : IClassFixture<SimulatedFiles>
{
    [Theory]
    [InlineData("avi", "Data.EEG", "time trial", "10", "Data.TargetFrequency")]
    [InlineData("graz2003", "X", "time channel trial", "201", "y")]
    [InlineData("nakanishi12", "X", "time channel trial", "201", "y")]
    [InlineData("kolodziej-16ch", "X", "time channel", "01", null)]
    [InlineData("mamem3", "eeg", "channel time", "10", null)]
    public void Every_shared_array_has_the_samples_and_labels_that_SciPy_finds(
        string set,
        string data,
        string axes,
        string order,
        string? labels
    )
    {
        var paths = Directory.GetFiles(Needs.Shared($"data/{set}"), "*.mat");
        var peer = Loaded.ByNumPy([
            .. paths.SelectMany(path => (string[])[path, data, order, path, labels ?? data, "01"]),
        ]);
        Assert.NotEmpty(paths);
        foreach (var (n, path) in paths.Index())
        {
            var read = Loaded.From(
                path,
                new ReadOptions
                {
                    Axes = axes.Split(' '),
                    Rate = 256,
                    Labels = labels is null ? null : [labels],
                }
            );
            Loaded.AssertClose(peer[2 * n], read.Samples, 0);
            if (labels is not null)
                Assert.Equal(
                    read.Starts.Zip(peer[2 * n + 1], (start, label) => new Marker(start, Phrase.Number(label))),
                    read.Markers
                );
        }
    }

    [Theory]
    [InlineData("events")]
    [InlineData("events(:,2)@events(:,3)")]
    [InlineData(null)]
    public void An_event_matrix_and_the_status_channel_give_the_same_markers(string? labels)
    {
        var path = Needs.Shared("data/mamem3/U001ai.mat");
        var events = Loaded.ByNumPy(path, "events", "01")[0].Chunk(4);
        var read = Loaded.From(path, new ReadOptions { Labels = labels is null ? null : [labels] });
        Assert.Equal(events.Select(row => new Marker((long)row[2] - 1, Phrase.Number(row[1]))), read.Markers);
        Assert.Equal((128, "O1", ChannelKind.Trigger), (read.Info.Rate, read.Names[6], read.Info.Channels[14].Kind));
    }

    [Fact]
    public void Every_numeric_type_is_read()
    {
        foreach (var type in "int8 uint8 int16 uint16 int32 uint32 int64 uint64 float32 float64".Split(' '))
        {
            var read = Loaded.From(files["types.mat"], new ReadOptions { Data = type, Rate = 10 });
            Assert.Equal(Enumerable.Range(type[0] == 'u' ? 0 : -5, 40).Select(value => (double)value), read.Samples);
        }
        Assert.Contains("complex", Loaded.Error(files["types.mat"], new ReadOptions { Data = "z", Rate = 10 }));
    }

    [Fact]
    public void A_struct_in_a_cell_brings_its_own_rate_and_names()
    {
        var options = new ReadOptions { Data = "runs{2}.X", Labels = ["runs{2}.y@runs{2}.trial"] };
        var read = Loaded.From(files["nested.mat"], options);
        Assert.Equal(SimulatedFiles.Coded(2, 100), read.Samples);
        Assert.Equal("2 channels at 250 Hz: C3, Ünï", read.Info.ToString());
        Assert.Equal([new(10, "2"), new Marker(50, "1")], read.Markers);
        Assert.Equal(
            [new(20, "7"), new Marker(80, "8.57")],
            Loaded.From(files["nested.mat"], options with { Labels = ["line"] }).Markers
        );
    }

    [Theory]
    [InlineData("ft.kind", "left", "right")]
    [InlineData("hot", "2", "1")]
    public void Cells_hold_trials_of_different_lengths(string labels, string first, string second)
    {
        var read = Loaded.From(files["nested.mat"], new ReadOptions { Data = "ft.trial", Labels = [labels] });
        Assert.Equal(SimulatedFiles.Coded(3, 30, 20), read.Samples);
        Assert.Equal([new(0, first), new Marker(30, second)], read.Markers);
        Assert.Equal(ChannelKind.Eog, read.Info.Channels[2].Kind);
    }

    [Fact]
    public void Version_7_3_reads_like_version_5()
    {
        var read = Loaded.From(files["v73.mat"], new ReadOptions { Labels = ["Data.y"] });
        Assert.Equal(SimulatedFiles.Coded(2, 50, 50, 50), read.Samples);
        Assert.Equal("2 channels at 200 Hz: Oz, POz", read.Info.ToString());
        Assert.Equal([new(0, "3"), new(50, "-1"), new Marker(100, "2")], read.Markers);
    }

    [Fact]
    public void Describing_lists_the_variables_and_suggests_settings()
    {
        var lines = Recordings.Describe(files["graz.mat"]);
        Assert.Equal("x_train: 1152 x 3 x 6 double", lines[0]);
        Assert.Contains(
            "\"data\": \"x_train\", \"axes\": [\"time\", \"channel\", \"trial\"], \"labels\": \"y_train\"",
            lines[^1]
        );
    }

    [Theory]
    [InlineData("x_trian", "time channel trial", "y_train", "Did you mean \"x_train\"")]
    [InlineData("x_train", "time channel", "y_train", "\"axes\" names 2")]
    [InlineData("x_train", "time chanel trial", "y_train", "\"chanel\"")]
    [InlineData("x_train", "time trial channel", "y_train", "3 trials")]
    [InlineData("x_train", "time channel trial", "why", "no variable \"why\"")]
    public void Wrong_settings_are_named(string data, string axes, string labels, string expected) =>
        Assert.Contains(
            expected,
            Loaded.Error(
                files["graz.mat"],
                new ReadOptions
                {
                    Data = data,
                    Axes = axes.Split(' '),
                    Labels = [labels],
                    Rate = 1,
                }
            )
        );

    [Fact]
    public void A_big_endian_file_is_read()
    {
        using var folder = new TempFolder();
        Assert.Equal(
            [1, -2, 3, 4],
            Loaded.From(folder.Write("sun.mat", BigEndian(4, 1)), new ReadOptions { Rate = 1 }).Samples
        );
    }

    [Theory]
    [InlineData(100_000_000, 2, "not what the file holds")]
    [InlineData(2_000_000_000, 64, "2 GB")]
    public void An_array_that_claims_too_much_is_refused_without_allocating(int rows, int columns, string expected)
    {
        using var folder = new TempFolder();
        var path = folder.Write("huge.mat", BigEndian(rows, columns));
        var before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(expected, Loaded.Error(path, new ReadOptions { Rate = 1 }));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 1 << 20);
    }

    // One int16 array, named X, that holds 1, -2, 3, 4.
    private static byte[] BigEndian(int rows, int columns)
    {
        int[] words =
        [
            0x01004D49,
            14,
            56,
            6,
            8,
            10,
            0,
            5,
            8,
            rows,
            columns,
            0x00010001,
            0x58000000,
            3,
            8,
            0x0001FFFE,
            0x00030004,
        ];
        return
        [
            .. Enumerable.Repeat((byte)' ', 124),
            .. words.SelectMany(word => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(word))),
        ];
    }
}
