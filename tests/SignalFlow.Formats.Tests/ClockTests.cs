using System.Globalization;

namespace SignalFlow.Formats.Tests;

public sealed class ClockTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    // In these simulated files a marker's text is the number of its sample as stored, before any is filled in.
    [Theory]
    [InlineData("loss-singles", 15000, "radio link (250 samples)")]
    [InlineData("loss-packets", 15360, "radio link (120 samples)")]
    [InlineData("jump-and-return", 15000, "dated by counting (500 stamps)")]
    [InlineData("one-wild-stamp", 15000, "dated by counting (1 stamp)")]
    [InlineData("step-back", 15000, "\"amp\" step back")]
    public void Markers_land_on_their_samples(string name, int samples, string warning)
    {
        var read = Loaded.From(Case(name));
        Assert.Equal([0], read.Starts);
        Assert.Equal(samples, read.Times.Length);
        Assert.Equal(12, read.Markers.Length);
        foreach (var marker in read.Markers)
        {
            var stored = long.Parse(marker.Text, CultureInfo.InvariantCulture);
            Assert.Equal(stored + LostBefore(name, stored), marker.Sample);
        }
        Assert.Contains(warning, Assert.Single(read.Warnings.Split('\n')));
    }

    [Fact]
    public void Missing_offsets_are_told() =>
        Assert.Matches("no clock offsets for \"cues\".*10 markers", Loaded.From(Case("no-offsets")).Warnings);

    [Fact]
    public void Repeated_cues_on_a_stream_that_states_a_rate_all_count() =>
        Assert.Equal("112221112122", string.Concat(Loaded.From(Case("rated-cues")).Markers.Select(m => m.Text)));

    [Fact]
    public void A_marker_stream_that_does_keep_its_rate_marks_only_changes()
    {
        var decoder = new MarkerDecoder(
            new XdfHeader(XdfTests.Header("line", "Markers", 1, 100, "int32")),
            null,
            new()
        );
        // The code 5 lasts through a stall.
        var texts = Enumerable
            .Range(0, 100)
            .Select(n => decoder.Decode(n / 100.0 + (n > 45 ? 1 : 0), [n is >= 40 and < 50 or 70 ? "5" : "0"]));
        Assert.Equal(["5", "5"], texts.OfType<string>());
    }

    [Theory]
    [InlineData(256, 1, true)]
    [InlineData(256, 2, true)]
    [InlineData(250, 1, true)]
    [InlineData(16, 1, true)]
    [InlineData(256, 1, false)]
    public void A_counter_shows_losses_that_jitter_hides(int cycle, int step, bool hasStamps)
    {
        var random = new Random(cycle);
        int[] sent = [.. Enumerable.Range(0, 5000).Where(n => n < 600 || n > 4900 || n % 97 > 2)];
        var read = Loaded.From(
            Record(sent, n => hasStamps ? n / 250.0 + 0.05 * random.NextDouble() : double.NaN, n => n * step % cycle)
        );
        Assert.Equal([0], read.Starts);
        Loaded.AssertClose([.. Enumerable.Range(0, 5000).Select(n => (double)n)], read.Channel(0), 1e-9);
        Loaded.AssertClose(
            [.. Enumerable.Range(0, 5000).Select(n => (double)(n * step % cycle))],
            read.Channel(1),
            1e-9
        );
        Assert.Equal([0, 7], read.Channel(2).Distinct().Order());
        Assert.Contains($"({5000 - sent.Length} samples)", read.Warnings);
    }

    [Theory]
    [InlineData("packets")]
    [InlineData("noise")]
    [InlineData("constant")]
    [InlineData("garbled")]
    [InlineData("reset")]
    public void A_counter_that_does_not_behave_like_one_makes_no_loss(string kind)
    {
        var random = new Random(1);
        var read = Loaded.From(
            Record(
                [.. Enumerable.Range(0, 3000)],
                n => n / 250.0,
                n =>
                    kind switch
                    {
                        "packets" => n / 12,
                        "noise" => random.Next(20),
                        "constant" => 0,
                        "garbled" => n == 700 ? 200 : n % 256,
                        _ => n < 1000 ? n + 5000 : n % 700,
                    }
            )
        );
        Assert.Equal([0], read.Starts);
        Assert.Equal(3000, read.Times.Length);
    }

    [Fact]
    public void Counter_and_stamps_together_show_a_loss_of_more_than_a_cycle()
    {
        var read = Loaded.From(
            Record([.. Enumerable.Range(0, 3000).Where(n => n is < 1000 or >= 1037)], n => n / 250.0, n => n % 16)
        );
        Loaded.AssertClose([.. Enumerable.Range(0, 3000).Select(n => (double)n)], read.Channel(0), 1e-9);
    }

    [Theory]
    [InlineData(0.001, 256)]
    [InlineData(0.01, 250)]
    [InlineData(1, 250)]
    public void Rounded_stamps_give_the_real_rate_from_a_rough_one(double unit, double rate)
    {
        var warnings = new WarningLog();
        var clock = new StampClock(rate * 1.01, "it", warnings);
        for (var n = 0; n < 120 * rate; n++)
            clock.Add(Math.Floor((0.37 + n / rate) / unit) * unit);
        clock.Flush();
        Assert.Equal(120 * rate, clock.Times.Count);
        Assert.Equal([0], clock.Times.SegmentStarts);
        Assert.Equal(rate, clock.MeasuredRate, rate * 0.005);
    }

    [Fact]
    public void Any_stamps_at_all_are_settled_in_bounded_time_and_in_order()
    {
        double[] wild = [double.NaN, double.PositiveInfinity, 1e300, -1e300, 0, 1e9];
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var clock = new StampClock(50, "it", new WarningLog(), isExact: seed % 5 == 0);
            var noise = seed % 3 * random.NextDouble() * 0.1;
            var time = 0.0;
            for (var n = 1; n <= 2000; n++)
            {
                time += random.Next(100) == 0 ? Math.Pow(10, 4 * random.NextDouble() - 2) * random.Next(-1, 2) : 0.02;
                clock.Add(random.Next(150) == 0 ? wild[random.Next(wild.Length)] : time + noise * random.NextDouble());
                Assert.InRange(n - (clock.Times.Count - clock.Fills.Sum(fill => fill.Count)), 0, 550);
            }
            clock.Flush();
            Assert.Equal(2000, clock.Times.Count - clock.Fills.Sum(fill => fill.Count));
            for (var n = 1; n < clock.Times.Count; n++)
                Assert.True(
                    clock.Times.StartsSegment(n) || clock.Times.TimeOf(n) >= clock.Times.TimeOf(n - 1),
                    $"{seed}"
                );
        }
    }

    [Theory]
    [InlineData(1.7e9, 5000, "\"amp\" is stamped with Unix time")]
    [InlineData(5000, 1.7e9, "\"cues\" is stamped with Unix time")]
    [InlineData(5000, 1.7e12, "\"cues\" is stamped with Unix time in milliseconds")]
    [InlineData(0, 90000, "the stamps of \"amp\" are over an hour behind")]
    public void The_stream_on_another_clock_is_named(double samples, double cue, string blame) =>
        Assert.Contains(
            blame,
            Loaded.From(Record([.. Enumerable.Range(0, 500)], n => samples + n / 250.0, n => n, cue)).Warnings
        );

    [Fact]
    public void A_delay_moves_the_markers() =>
        Assert.Equal(
            [new Marker(260, "cue")],
            Loaded
                .From(Record([.. Enumerable.Range(0, 500)], n => n / 250.0, n => n, cue: 1), new() { Delay = 0.04 })
                .Markers
        );

    private static string Case(string name) => Repo.File($"tests/SignalFlow.Formats.Tests/Clocks/{name}.xdf");

    // By the markers' own times, which are exact.
    private static long LostBefore(string name, long stored) =>
        (name, stored) switch
        {
            ("loss-singles", > 7506) => (stored - 7507) / 29 + 1,
            ("loss-packets", 7040) => 36,
            ("loss-packets", 8320) => 96,
            ("loss-packets", >= 9600) => 120,
            _ => 0,
        };

    // The sample's number, a counter and a trigger. Without stamps, a reader takes them to be even.
    private string Record(int[] sent, Func<int, double> stamp, Func<int, double> counter, double? cue = null)
    {
        using var file = XdfWriter.Create(folder["made.xdf"]);
        var channels = string.Concat(
            "Oz Counter Trigger".Split(' ').Select(name => $"<channel><label>{name}</label></channel>")
        );
        var header = XdfTests.Header("amp", "EEG", 3, 250, "double64");
        file.WriteSamples<double>(
            file.AddStream(header.Replace("</info>", $"<desc><channels>{channels}</channels></desc></info>")),
            [.. sent.SelectMany(n => new[] { n, counter(n), n % 97 is > 2 and < 9 ? 7 : 0 })],
            [.. sent.Select(stamp)]
        );
        if (cue is { } time)
            file.WriteStrings(file.AddStream(XdfTests.Header("cues", "Markers", 1, 0, "string")), ["cue"], [time]);
        file.Finish();
        return folder["made.xdf"];
    }
}
