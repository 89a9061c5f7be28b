using SignalFlow.Lsl;
using static SignalFlow.Tests.LiveLab;

namespace SignalFlow.Tests;

public sealed class LslSourceTests : IDisposable
{
    private static readonly Source Cued = new() { Markers = "lsl:type=Markers" };

    private readonly LiveLab lab = new();
    private readonly double start = LslClock.Now;

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Rate_names_units_kinds_and_positions_come_from_the_stream_and_the_settings()
    {
        lab.Outlet(
            new(
                "Amp",
                "EEG",
                4,
                250,
                LslFormat.Int16,
                "amp",
                [new("Oz", "microvolts", "EEG", new(1, 2, 3)), new("Cz", "volts"), new("VEOG", "uV"), new("AccX", "g")]
            )
        );
        lab.Eeg("other", "Other");
        var info = lab.Open(input: "lsl:type=EEG,name=Amp").Info;
        Assert.Equal(250, info.Rate);
        Assert.Equal(
            [
                new("Oz") { Unit = "uV", Position = new(1, 2, 3) },
                new("Cz") { Unit = "V" },
                new("VEOG") { Unit = "uV", Kind = ChannelKind.Eog },
                new ChannelInfo("AccX") { Unit = "g", Kind = ChannelKind.Other },
            ],
            info.Channels
        );

        var set = lab.Open(new Source { Channels = ["O1", "O2"], Unit = "mV" }, input: "lsl:source_id=amp").Info;
        Assert.Equal(
            ["O1 mV", "O2 mV", "VEOG uV", "AccX g"],
            set.Channels.Select(channel => $"{channel.Name} {channel.Unit}")
        );
    }

    [Fact]
    public void A_graph_opens_a_stream_from_CSharp_and_misses_nothing_sent_afterwards()
    {
        var name = Guid.NewGuid().ToString();
        using var outlet = new LslOutlet(new(name, "EEG", 1, Rate, LslFormat.Double64));
        using var source = Rig.Chain().OpenInput($"lsl:name={name}");
        Push(outlet, 0, 3, Even);
        Assert.Equal([0, 1, 2], lab.Read(source, 3).Values());
    }

    [Theory]
    [InlineData(LslFormat.String, "7")]
    [InlineData(LslFormat.Int32, "7")]
    [InlineData(LslFormat.Float32, "8.57")]
    public void Early_and_late_markers_land_on_their_samples(LslFormat format, string text)
    {
        var (eeg, cues, source) = (lab.Eeg(), lab.Markers(format), lab.Open(Cued));
        void Mark(int sample)
        {
            if (format == LslFormat.String)
                cues.Push([text], Even(sample) + 0.003);
            else
                cues.Push([LabelOrder.Number(text)!.Value], Even(sample) - 0.003);
        }
        Mark(700);
        Push(eeg, 0, 1000, Even);
        Assert.Equal([new Marker(700, text)], lab.Read(source, 1000, markers: 1).Markers());
        Mark(123);
        Assert.Equal([new Marker(123, text)], lab.Read(source, 0, markers: 1).Markers());
    }

    [Fact]
    public void A_marker_stream_may_start_after_the_signal()
    {
        var (eeg, source) = (lab.Eeg(), lab.Open(Cued));
        Assert.Contains("once their stream appears", Assert.Single(source.Warnings));
        var cues = lab.Markers();
        Assert.True(cues.WaitForConsumers(Patience, lab.Deadline));
        cues.Push(["go"], Even(5));
        Push(eeg, 0, 10, Even);
        Assert.Equal([new Marker(5, "go")], lab.Read(source, 10, markers: 1).Markers());
    }

    [Fact]
    public void A_graph_that_needs_cues_takes_the_only_marker_stream_or_says_what_to_do()
    {
        lab.Eeg();
        Assert.Contains("--continuous", Assert.Single(lab.Open(options: new() { WantsCues = true }).Warnings));
        var (cues, notes) = (lab.Markers(), new List<string>());
        lab.Open(options: new() { WantsCues = true, Note = notes.Add });
        Until(() => cues.ConsumerCount == 2);
        Assert.Contains(notes, note => note.Contains("Taking markers from \"Cues\""));
    }

    [Fact]
    public void A_trigger_channel_gives_markers()
    {
        var eeg = lab.Outlet(new("Amp", "EEG", 2, Rate, LslFormat.Float32, "amp", [new("Oz"), new("TRIGGER")]));
        var source = lab.Open();
        eeg.Push<float>([9, 0, 9, 3, 9, 3, 9, 0, 9, 4]);
        Assert.Equal([new(1, "3"), new Marker(4, "4")], lab.Read(source, 5).Markers());
    }

    [Fact]
    public void Markers_on_a_clock_that_cannot_be_followed_are_blamed()
    {
        var (eeg, cues, source) = (lab.Eeg(), lab.Markers(), lab.Open(Cued));
        cues.Push(["wrong"], DateTimeOffset.UtcNow.ToUnixTimeMilliseconds());
        cues.Push(["right"], Even(1));
        Push(eeg, 0, 10, Even);
        Assert.Equal([new Marker(1, "right")], lab.Read(source, 10, markers: 1).Markers());
        Push(eeg, 10, 1200, Even);
        lab.Read(source, 1200);
        Assert.Contains(source.Warnings, text => text.Contains("\"Cues\" is stamped with Unix time in milliseconds"));
    }

    [Theory]
    [InlineData("jitter")]
    [InlineData("bursts")]
    [InlineData("stall")]
    [InlineData("late chunk")]
    public void Uneven_stamps_are_not_gaps(string kind)
    {
        var (eeg, source, random) = (lab.Eeg(), lab.Open(), new Random(3));
        Push(eeg, 0, 2000, n => kind switch
            {
                "jitter" => Even(n) + 0.1 * random.NextDouble(),
                "bursts" => Even(n / 100 * 100 + 99),
                "stall" => n is >= 500 and < 1200 ? Even(1200) : Even(n),
                _ => Even(n) + (n is >= 500 and < 520 ? 0.6 : 0),
            });
        eeg.Dispose();
        var blocks = lab.Read(source, 2000);
        Assert.Equal([0], blocks.Starts());
        Assert.Equal(Enumerable.Range(0, 2000).Select(n => (double)n), blocks.Values());
        var times = blocks.SelectMany(block => block.Times.ToArray()).ToList();
        Assert.Equal(times.Distinct().Order(), times);
    }

    [Theory]
    [InlineData(0.3, 0)]
    [InlineData(2, 0.02)]
    public void Stamps_that_jump_and_stay_late_are_a_gap(double seconds, double jitter)
    {
        var (eeg, source, random) = (lab.Eeg(), lab.Open(), new Random(4));
        Push(eeg, 0, 1000, n => Even(n) + (n >= 400 ? seconds : 0) + jitter * random.NextDouble());
        eeg.Dispose();
        Assert.Equal([0, 400], lab.Read(source, 1000).Starts());
        Assert.Contains(source.Warnings, warning => warning.Contains("show a gap of"));
    }

    [Theory]
    [InlineData("amp")]
    [InlineData("")]
    public async Task A_source_that_dies_is_resumed_as_a_new_segment(string sourceId)
    {
        var (eeg, source) = (lab.Eeg(sourceId), lab.Open());
        var reading = Background.RunAsync(() => lab.Read(source, 200), lab.Deadline);
        Push(eeg, 0, 100, Even);
        eeg.Dispose();
        Until(() => source.Warnings.Any(warning => warning.StartsWith("Lost \"Amp\"", StringComparison.Ordinal)));
        Assert.Contains("waiting for the stream", $"{source.Status}");
        eeg = lab.Eeg(sourceId);
        Assert.True(await eeg.WaitForConsumersAsync(Patience, lab.Deadline));
        Push(eeg, 500, 100, Even);
        var blocks = await reading;
        Assert.Equal([0, 100], blocks.Starts());
        Assert.Contains(source.Warnings, warning => warning.Contains("is back after a gap of 4 s"));
    }

    [Fact]
    public void A_source_that_comes_back_at_another_rate_ends_the_run()
    {
        var (eeg, source) = (lab.Eeg(), lab.Open());
        Push(eeg, 0, 10, Even);
        eeg.Dispose();
        eeg = lab.Eeg(rate: 500);
        Assert.True(eeg.WaitForConsumers(Patience, lab.Deadline));
        Push(eeg, 10, 10, Even);
        Assert.Equal(10, lab.Read(source).Values().Length);
        Assert.Contains("another rate", source.Failure);
    }

    [Fact]
    public void The_duration_ends_a_run_whose_source_has_died()
    {
        var (eeg, source) = (lab.Eeg(), lab.Open(options: new() { Duration = 1 }));
        Push(eeg, 0, 50, Even);
        eeg.Dispose();
        Assert.Equal(50, lab.Read(source).Values().Length);
        Assert.Contains(source.Warnings, warning => warning.Contains("gave only 0.5 s"));
    }

    [Fact]
    public void A_slow_reader_shows_as_lag_and_counted_drops()
    {
        const int Sent = 40_000,
            Kept = 36_000;
        var (eeg, source) = (lab.Eeg(), lab.Open());
        for (var first = 0; first < Sent; first += 1000)
        {
            Assert.True(eeg.WaitForRoom(1000, Patience, lab.Deadline));
            Push(eeg, first, 1000, Even);
        }
        Until(() => source.Status.Lag >= Kept / Rate);
        var values = new List<double>();
        while (values.LastOrDefault() < Sent - 1)
            values.AddRange(lab.Read(source, 1).Values());
        Assert.InRange(source.Status.Dropped, 1, Sent - Kept);
        Assert.Equal(Sent, values.Count + source.Status.Dropped);
        Assert.Contains($"({source.Status.Dropped} sample", Assert.Single(source.Warnings));
    }

    [Fact]
    public void Reading_allocates_nothing_per_block_once_warm()
    {
        var (eeg, _, source) = (lab.Eeg(), lab.Markers(), lab.Open(Cued));
        Push(eeg, 0, 4000, Even);
        Until(() => source.Status.Lag >= 40);
        lab.Read(source, 1000);
        var deadline = lab.Deadline;
        // One object per block would be 1920 bytes.
        Assert.InRange(Allocation.Least(ReadBlocks), 0, 80);

        void ReadBlocks()
        {
            for (var n = 0; n < 80; n++)
                Assert.True(source.TryRead(10, out _, deadline));
        }
    }

    private double Even(int sample) => start + sample / Rate;
}
