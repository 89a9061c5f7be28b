namespace SignalFlow.Formats.Tests;

public sealed class XdfTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    public static string Header(string name, string type, int channels, int rate, string format) =>
        $"<?xml version=\"1.0\"?><info><name>{name}</name><type>{type}</type><channel_count>{channels}</channel_count>"
        + $"<nominal_srate>{rate}</nominal_srate><channel_format>{format}</channel_format></info>";

    [Theory]
    [InlineData("bursts")]
    [InlineData("jitter")]
    [InlineData("stall")]
    [InlineData("drift")]
    [InlineData("slow")]
    public void Unsteady_stamps_are_no_gaps(string kind)
    {
        var random = new Random(1);
        var read = Loaded.From(
            Record(t =>
                kind switch
                {
                    "bursts" => Math.Ceiling(t / 50.0) / 2,
                    "jitter" => t / 100.0 + 0.08 * random.NextDouble(),
                    "stall" => t is > 1000 and < 1400 ? 14 : t / 100.0,
                    "slow" => t / 10.0,
                    _ => t / 99.0,
                }
            )
        );
        Assert.Equal([0], read.Starts);
        Assert.Equal(Enumerable.Range(0, 3000).Select(t => t / 100.0), read.Times);
    }

    [Fact]
    public void Markers_are_placed_by_the_straightened_stamps_on_a_second_clock()
    {
        var random = new Random(2);
        var read = Loaded.From(Record(t => t / 99.5 + 0.04 * (random.NextDouble() - 0.5), [123 / 99.5, 2900 / 99.5]));
        Assert.Equal([new(123, "cue"), new Marker(2900, "cue")], read.Markers);
    }

    [Fact]
    public void Lost_samples_are_gaps_of_their_length()
    {
        var read = Loaded.From(Record(t => t / 100.0 + (t >= 1000 ? 0.3 : 0) + (t >= 1100 ? 20 : 0), [5, 10.1, 40.3]));
        Assert.Equal([0, 1000, 1100], read.Starts);
        Loaded.AssertClose([9.99, 10.3, 31.3], [read.Times[999], read.Times[1000], read.Times[1100]], 1e-6);
        Assert.Equal([500, 2000], read.Markers.Select(m => m.Sample));
        Assert.Contains("1 marker", read.Warnings);
    }

    [Fact]
    public void Markers_in_Unix_time_are_diagnosed() =>
        Assert.Contains("Unix time", Loaded.From(Record(t => t / 100.0, [1.7e9])).Warnings);

    [Fact]
    public void A_clock_reset_is_corrected_and_a_wild_offset_ignored()
    {
        using (var writer = XdfWriter.Create(folder["reset.xdf"]))
        {
            var (eeg, cues) = (
                writer.AddStream(Header("amp", "EEG", 1, 10, "int16")),
                writer.AddStream(Header("cues", "Markers", 1, 0, "int32"))
            );
            for (var second = 0; second < 60; second++)
            {
                var offset = second < 30 ? -5000 : 20;
                writer.WriteClockOffset(
                    eeg,
                    second - offset,
                    offset
                        + (
                            second == 10 ? 3
                            : second == 20 ? 0.4
                            : 0
                        )
                );
                writer.WriteSamples<short>(
                    eeg,
                    new short[10],
                    [.. Enumerable.Range(0, 10).Select(t => second + t / 10.0 - offset)]
                );
            }
            writer.WriteSamples<int>(cues, [33025, 7], [12.3, 45.6]);
        }
        var read = Loaded.From(folder["reset.xdf"]);
        Assert.Equal([0], read.Starts);
        Assert.Equal([new(123, "33025"), new Marker(456, "7")], read.Markers);
    }

    [Fact]
    public void A_file_cut_at_any_byte_gives_the_samples_before_the_cut()
    {
        var bytes = File.ReadAllBytes(Record(t => t / 100.0, [0.01], length: 30));
        var (held, warned) = (0, 0);
        for (var length = 1; length < bytes.Length; length++)
        {
            try
            {
                var read = Loaded.From(folder.Write("cut.xdf", bytes[..length]));
                Assert.InRange(read.Samples.Length, held, held + 1);
                Assert.Equal(Enumerable.Range(0, held = read.Samples.Length).Select(t => (double)t), read.Samples);
                Assert.Contains("cut short", read.Warnings);
                warned++;
            }
            catch (SignalFlowException) when (held == 0)
            {
                // The cut lies before the first sample.
            }
        }
        Assert.Equal(30, held);
        Assert.True(warned > 500);
    }

    [Fact]
    public void Damage_is_skipped_up_to_the_next_boundary()
    {
        var bytes = File.ReadAllBytes(Record(t => t / 100.0));
        bytes.AsSpan(bytes.Length / 2, 400).Fill(0xEE);
        var read = Loaded.From(folder.Write("damaged.xdf", bytes));
        Assert.Equal((2, 2999), (read.Starts.Length, read.Samples[^1]));
        Assert.Contains("damaged", read.Warnings);
    }

    [Fact]
    public void Published_decisions_are_markers_only_when_asked_for()
    {
        using (var writer = XdfWriter.Create(folder["loop.xdf"]))
        {
            writer.WriteSamples<float>(writer.AddStream(Header("amp", "EEG", 1, 10, "float32")), [1, 2], [5, 5.1]);
            writer.WriteStrings(writer.AddStream(Header("bci", "Decisions", 1, 0, "string")), ["left"], [5.1]);
            writer.Finish();
        }
        Assert.Empty(Loaded.From(folder["loop.xdf"]).Markers);
        Assert.Equal(
            [new Marker(1, "left")],
            Loaded.From(folder["loop.xdf"], new ReadOptions { MarkerStreams = ["bci"] }).Markers
        );
    }

    [Fact]
    public void Streams_of_every_format_are_written_and_chosen_by_name()
    {
        var path = AllFormats(folder["all.xdf"]);
        Assert.Contains("\"stream\"", Loaded.Error(path));
        Assert.Equal(8, Recordings.Describe(path).Count);
        foreach (var format in "int8 int16 int32 int64 float32 double64".Split(' '))
        {
            var read = Loaded.From(path, new ReadOptions { Stream = format });
            Assert.Equal([1, -2, 3, 4], read.Samples);
            Assert.Equal([new Marker(1, "größe")], read.Markers);
        }
        Assert.Empty(Loaded.From(path, new ReadOptions { Stream = "1", MarkerStreams = [] }).Markers);
        Assert.Throws<SignalFlowException>(() => XdfWriter.Create(path));
    }

    [Fact]
    public void What_was_flushed_can_be_read_while_the_file_is_open()
    {
        using var writer = XdfWriter.Create(folder["open.xdf"]);
        writer.WriteSamples<float>(writer.AddStream(Header("amp", "EEG", 1, 10, "float32")), [1, 2], [5, 5.1]);
        writer.Flush();
        Assert.Equal([1, 2], Loaded.From(folder["open.xdf"]).Samples);
    }

    /// <summary>Two samples of two channels in each numeric format, and one marker.</summary>
    public static string AllFormats(string path)
    {
        using var writer = XdfWriter.Create(path);
        int Add(string format) => writer.AddStream(Header(format, "EEG", 2, 10, format));
        double[] stamps = [5, 5.1];
        writer.WriteSamples<sbyte>(Add("int8"), [1, -2, 3, 4], stamps);
        writer.WriteSamples<short>(Add("int16"), [1, -2, 3, 4], stamps);
        writer.WriteSamples<int>(Add("int32"), [1, -2, 3, 4], stamps);
        writer.WriteSamples<long>(Add("int64"), [1, -2, 3, 4], stamps);
        writer.WriteSamples<float>(Add("float32"), [1, -2, 3, 4], stamps);
        writer.WriteSamples<double>(Add("double64"), [1, -2, 3, 4], stamps);
        writer.WriteStrings(writer.AddStream(Header("cues", "Markers", 1, 0, "string")), ["größe"], [5.1]);
        writer.WriteClockOffset(1, 5, 0);
        writer.WriteClockOffset(writer.AddStream(Header("silent", "Markers", 1, 0, "int32")), 5, 0);
        writer.WriteClockOffset(writer.AddStream(Header("quiet", "Markers", 1, 0, "string")), 5, 0);
        writer.WriteBoundary();
        writer.Finish();
        return path;
    }

    // One channel at a nominal 100 Hz that counts its samples, and markers on a clock that is 70 s behind.
    private string Record(Func<int, double> stamp, double[]? cues = null, int length = 3000)
    {
        using var writer = XdfWriter.Create(folder["made.xdf"]);
        var (eeg, markers) = (
            writer.AddStream(Header("amp", "EEG", 1, 100, "float32")),
            writer.AddStream(Header("cues", "Markers", 1, 0, "string"))
        );
        writer.WriteClockOffset(markers, 930, 70);
        foreach (var chunk in Enumerable.Range(0, length).Chunk(10))
        {
            writer.WriteSamples<float>(eeg, [.. chunk.Select(t => (float)t)], [.. chunk.Select(t => 1000 + stamp(t))]);
            writer.WriteBoundary();
        }
        foreach (var time in cues ?? [])
            writer.WriteStrings(markers, ["cue"], [930 + time]);
        writer.Finish();
        return folder["made.xdf"];
    }
}
