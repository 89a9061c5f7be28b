using System.Text.RegularExpressions;
using static System.FormattableString;

namespace SignalFlow.Formats.Tests;

/// <summary>Simulated tables, in which Oz holds the number of the sample as it was taken.</summary>
public sealed class TextClockTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly Random random = new(1);

    public void Dispose() => folder.Dispose();

    [Fact]
    public void OpenBCIs_counter_places_the_lost_packets()
    {
        var read = Loaded.From(Repo.File("tests/SignalFlow.Formats.Tests/Headsets/openbci-lost-packets.txt"));
        Assert.Equal([0], read.Starts);
        Assert.Equal(Enumerable.Range(0, read.Times.Length).Select(n => n % 256.0), read.Channel(0));
        Assert.Equal((1.02, 2.04), (read.Channel(1)[399], read.Channel(1)[425]));
        Assert.Contains("(25 samples)", Assert.Single(read.Warnings.Split('\n')));
    }

    [Theory]
    [InlineData("time,Oz,Battery,event", 0, null)]
    [InlineData("time,Oz,Battery,marker", 0, null)]
    [InlineData("time,Oz,Counter,event", 0.05, null)]
    [InlineData("Aux,Oz,Counter,event", 0.05, 250.0)]
    public void Lost_rows_are_filled_and_markers_stay_on_their_samples(string header, double jitter, double? rate)
    {
        int[] sent = [.. Enumerable.Range(0, 5000).Where(n => n < 600 || n > 4900 || n % 97 > 2)];
        int[] marked = [5, 678, 682, 4000];
        var read = Read(
            header,
            sent.Select(n =>
                Invariant($"{n / 250.0 + jitter * random.NextDouble():F6},{n},{n % 256},{(marked.Contains(n) ? n : 0)}")
            ),
            rate
        );
        Assert.Equal(250, read.Info.Rate);
        Assert.Equal([0], read.Starts);
        var oz = read.Channel(Array.IndexOf(read.Names, "Oz"));
        Loaded.AssertClose([.. Enumerable.Range(0, 5000).Select(n => (double)n)], oz, 1e-9);
        Assert.Equal(marked.Select(n => new Marker(n, Invariant($"{n}"))), read.Markers);
        Assert.Contains($"({5000 - sent.Length} samples)", read.Warnings);
    }

    [Theory]
    [InlineData("packets")]
    [InlineData("pairs")]
    [InlineData("to 128")]
    [InlineData("garbled at first")]
    public void A_counter_with_ways_of_its_own_makes_no_loss(string kind)
    {
        int Count(int n) =>
            kind switch
            {
                "packets" => n / 12,
                "pairs" => n / 2 % 100,
                "to 128" => n % 129,
                _ => n == 2 ? 140 : n % 128,
            };
        var read = Read("Counter,Oz", Enumerable.Range(0, 2000).Select(n => $"{Count(n)},{n}"), 128);
        Assert.Equal((2000, 1, ""), (read.Times.Length, read.Starts.Length, read.Warnings));
    }

    [Theory]
    [InlineData(173.61, "F6")]
    [InlineData(173.61, "F3")]
    [InlineData(256, "F3")]
    [InlineData(512, "F3")]
    [InlineData(2048, "F3")]
    [InlineData(250, "F2")]
    public void Rounded_stamps_give_their_rate_and_no_loss(double rate, string format)
    {
        var read = Read("time,Oz", Enumerable.Range(0, 9000).Select(n => $"{Stamp(1.7e9 + n / rate, format)},{n}"));
        Assert.Equal((rate, 9000, 1, ""), (read.Info.Rate, read.Times.Length, read.Starts.Length, read.Warnings));
    }

    [Theory]
    [InlineData(200, "F3")]
    [InlineData(1024, "F8")]
    public void Time_that_starts_again_starts_a_trial(int length, string format)
    {
        var rows = Enumerable.Range(0, 8 * length).Select(n => $"{Stamp(n % length / 256.0 - 0.25, format)},{n}");
        var read = Read("time,Oz", rows);
        Assert.Equal(Enumerable.Range(0, 8).Select(trial => (long)trial * length), read.Starts);
        Assert.Equal((256, 8 * length, ""), (read.Info.Rate, read.Times.Length, read.Warnings));
    }

    [Fact]
    public void A_wild_stamp_is_ignored_and_a_step_back_starts_a_segment()
    {
        double Time(int n) => n == 1000 ? 0 : n / 250.0 - (n >= 3000 ? 2 : 0);
        var read = Read("time,Oz", Enumerable.Range(0, 5000).Select(n => Invariant($"{Time(n)},{n}")));
        Assert.Equal([0, 3000], read.Starts);
        Assert.Equal((250, 5000), (read.Info.Rate, read.Times.Length));
        Assert.Matches("(?s)\\(1 stamp\\).*go back", read.Warnings);
    }

    [Fact]
    public void One_stamp_to_a_packet_gives_the_rate()
    {
        var rows = Enumerable.Range(0, 5000).Select(n => $"{(n % 10 == 0 ? Stamp(n / 250.0, "F3") : "")},{n}");
        var read = Read("time,Oz", rows);
        Assert.Equal((250, 5000, 1), (read.Info.Rate, read.Times.Length, read.Starts.Length));
    }

    [Fact]
    public void Single_losses_that_jitter_hides_are_told()
    {
        var sent = Enumerable.Range(0, 30_000).Where(_ => random.Next(100) > 0).ToList();
        var read = Read("time,Oz", sent.Select(n => Invariant($"{n / 250.0 + 0.03 * random.NextDouble()},{n}")), 250);
        var told = Regex.Match(read.Warnings, @"fewer samples.*\((\d+) samples").Groups[1].Value;
        Assert.InRange(LabelOrder.Number(told) ?? 0, 0.9 * (30_000 - read.Times.Length), 1.1 * (30_000 - sent.Count));
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("edf")]
    public void A_delay_moves_stored_markers_within_their_segments(string format)
    {
        Marker[] markers = [new(100, "a"), new(495, "at the end"), new(600, "b"), new(700, "BAD_blink")];
        var path = Loaded.Simulated(2, 1000, 250, markers, (500, 2)).Save(folder[$"made.{format}"]);
        var read = Loaded.From(path, new ReadOptions { Delay = 0.04 });
        Assert.Equal([new(110, "a"), new(610, "b"), new Marker(700, "BAD_blink")], read.Markers);
        Assert.Contains("dropped (1 marker)", read.Warnings);
    }

    [Fact]
    public void A_delay_that_cannot_apply_is_told()
    {
        var path = Loaded.Simulated(2, 1000).Save(folder["made.csv"]);
        Assert.Contains("no markers to move", Loaded.From(path, new ReadOptions { Delay = 0.04 }).Warnings);
        var labelled = Loaded.From(path, new ReadOptions { Delay = 0.04, Labels = ["filename"] });
        Assert.Equal([new Marker(0, "made")], labelled.Markers);
        Assert.Contains("stored trial", labelled.Warnings);
    }

    [Fact]
    public void A_column_that_was_left_out_does_not_follow_into_the_trials()
    {
        var rows = Enumerable.Range(0, 500).Select(n => Invariant($"{random.NextDouble()},{random.NextDouble()},{n}"));
        var path = folder.Write("trials.csv", string.Join('\n', rows));
        var read = Loaded.From(path, new ReadOptions { Rate = 250, Axes = ["time", "trial"] });
        Assert.Equal([0, 500, 1000], read.Starts);
    }

    private static string Stamp(double seconds, string format) =>
        seconds.ToString(format, System.Globalization.CultureInfo.InvariantCulture);

    private Loaded Read(string header, IEnumerable<string> rows, double? rate = null) =>
        Loaded.From(folder.Write("table.csv", string.Join('\n', [header, .. rows])), new ReadOptions { Rate = rate });
}
