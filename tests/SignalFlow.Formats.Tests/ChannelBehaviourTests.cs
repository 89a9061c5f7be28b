namespace SignalFlow.Formats.Tests;

public sealed class ChannelBehaviourTests : IDisposable
{
    private const int Length = 3000;

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("labels", "holds only 3 values")]
    [InlineData("late labels", "holds only 2 values")]
    [InlineData("frequencies", "holds only 3 values")]
    [InlineData("counter", "counts up")]
    [InlineData("packets", "counts up")]
    [InlineData("ramp", "one way")]
    [InlineData("padded sensor", "is 0 between single readings")]
    public void What_is_no_signal_is_left_out_and_named(string kind, string reason)
    {
        foreach (var file in (string[])["a.csv", "a.bdf"])
        {
            var read = Loaded.From(Save(file, "y", Values(kind)));
            Assert.Equal("E1 E2", HeadsetFileTests.Eeg(read));
            Assert.Contains(reason, read.Warnings);
            Assert.Contains("\"keep\": [\"y\"]", read.Warnings);
        }
    }

    [Theory]
    [InlineData("flat")]
    [InlineData("railed")]
    [InlineData("railed counts")]
    [InlineData("drifts into its rail")]
    [InlineData("settles")]
    [InlineData("wakes up")]
    [InlineData("flickers")]
    [InlineData("slow")]
    public void A_bad_electrode_is_still_EEG(string kind)
    {
        var read = Loaded.From(Save("a.csv", "y", Values(kind)));
        Assert.Equal(("E1 E2 y", ""), (HeadsetFileTests.Eeg(read), read.Warnings));
    }

    [Fact]
    public void A_mostly_empty_column_is_left_out_unless_it_is_named_as_an_electrode()
    {
        Assert.Equal("E1 E2", HeadsetFileTests.Eeg(Loaded.From(Save("a.csv", "y", Values("sparse")))));
        Assert.Equal("E1 E2 Oz", HeadsetFileTests.Eeg(Loaded.From(Save("b.csv", "Oz", Values("sparse")))));
    }

    [Theory]
    [InlineData("O1 O2", null, "O1 O2", true)]
    [InlineData("O1 O2 Oz", null, "O1 O2 Oz", false)]
    [InlineData("O1 O2 Aux", null, "O1 O2", false)]
    [InlineData(null, "y", "E1 E2", false)]
    public void Settings_have_the_last_word(string? names, string? trigger, string eeg, bool warns)
    {
        var options = new ReadOptions { Channels = names?.Split(' '), Trigger = trigger };
        var read = Loaded.From(Save("a.csv", "y", Values("labels")), options);
        Assert.Equal((eeg, warns), (HeadsetFileTests.Eeg(read), read.Warnings != ""));
    }

    [Fact]
    public void A_recorded_stream_keeps_the_channels_that_it_had_live()
    {
        var read = Loaded.From(Save("a.xdf", "y", Values("counter")));
        Assert.Equal("E1 E2 y", HeadsetFileTests.Eeg(read));
        Assert.Contains("\"y\" counts as EEG, although", read.Warnings);
    }

    [Theory]
    [InlineData(7)]
    [InlineData(100_000)]
    public void Labels_that_start_beyond_what_is_read_ahead_are_reported_and_no_sample_is_lost(int block)
    {
        const int Long = 360_000;
        var path = Save("a.bdf", "y", t => t > 355_000 ? 1 : 0, Long);
        var read = Loaded.From(path, block: block);
        Loaded.AssertClose(Loaded.Simulated(3, Long).Channel(1), read.Channel(1), 1e-3);
        Assert.Contains("\"y\" counts as EEG, although", read.Warnings);
    }

    [Theory]
    [InlineData("counter", 1)]
    [InlineData("flat", 0)]
    public void A_live_stream_is_watched_for_its_first_seconds(string kind, int count)
    {
        var warnings = new WarningLog();
        var watch = new StreamWatch(new SignalInfo(250, ["Ch1", "Ch2"]), warnings);
        var random = new Random(2);
        var value = Values(kind);
        for (var t = 0; t < Length; t++)
            watch.Add([random.NextDouble(), value(t)]);
        Assert.Equal(count, warnings.Count());
        Assert.All(warnings, text => Assert.StartsWith("\"Ch2\" counts as EEG, although it counts up", text));
    }

    private static Func<int, double> Values(string kind)
    {
        var random = new Random(1);
        double[] frequencies = [8.57, 10, 12];
        return kind switch
        {
            "labels" => t => t / 100 % 3,
            "late labels" => t => t > 2500 ? 769 : 0,
            "frequencies" => t => frequencies[t / 200 % 3],
            "counter" => t => (t + t / 500) % 16,
            "packets" => t => t / 12 % 128,
            "ramp" => t => 0.37 * t + 0.5 * random.NextDouble(),
            "sparse" => t => t % 16 == 0 ? random.NextDouble() : double.NaN,
            "padded sensor" => t => t % 10 == 0 ? random.NextDouble() : 0,
            "settles" => t => 90_000 * Math.Exp(-t / 400.0) + 6 * random.NextDouble(),
            "flat" => _ => 4200,
            "railed" => t => t / 300 % 2 == 0 ? 187500 : -187500,
            "railed counts" => t => t / 300 % 2 * 1023,
            "drifts into its rail" => t => Math.Min(187500, 400.5 * t),
            "wakes up" => t => t < 2000 ? t / 1000 : 30 * random.NextDouble(),
            "flickers" => _ => random.Next(3),
            _ => t => 50 * Math.Sin(t / 200.0),
        };
    }

    // Two channels of noise, and a third with these values.
    private string Save(string file, string name, Func<int, double> value, int length = Length)
    {
        var signal = Loaded.Simulated(3, length);
        for (var t = 0; t < length; t++)
            signal.Samples[3 * t + 2] = value(t);
        var info = new SignalInfo(250, [.. signal.Info.Channels.Take(2), new ChannelInfo(name)]);
        return (signal with { Info = info }).Save(folder[file]);
    }
}
