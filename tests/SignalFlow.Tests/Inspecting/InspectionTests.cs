using System.Text.RegularExpressions;

namespace SignalFlow.Tests;

public sealed class InspectionTests
{
    private const int Rate = SimulatedEeg.Rate;
    private const int Trial = 8 * Rate;

    [Theory, InlineData(0.5, 3), InlineData(1.5, 5.5)]
    public void Flicker_is_found_with_its_channel_frequency_start_and_end(double start, double end)
    {
        var signal = Cued(seed: 1)
            .Changed(
                (t, c, value) =>
                    c == 6 && Since(t) >= start && Since(t) < end
                        ? value + 6 * double.SinPi(2.0 * (IsA(t) ? 11.25 : 17) * t / Rate)
                        : value
            );

        var found = Inspect(signal).Responses.Where(each => each.Kind == "power").ToList();

        Assert.Equal(
            [("a", 6, 11.25), ("b", 6, 17)],
            found.Select(each => (each.Marker, each.Channel, each.Frequency!.Value))
        );
        Assert.All(found, each => Assert.Equal(start, each.Start!.Value, 0.25));
        Assert.All(found, each => Assert.Equal(end, each.End!.Value, 0.25));
    }

    [Fact]
    public void A_rhythm_that_weakens_after_every_cue_is_found()
    {
        var signal = Cued(seed: 2)
            .Changed(
                (t, c, value) =>
                    c == 1 && Since(t) is < 1 or > 4 ? value + 10 * double.SinPi(2 * 10.07 * t / Rate) : value
            );

        var found = Inspect(signal).Responses.First(each => each.Kind == "power");

        Assert.Equal((1, 10, false), (found.Channel, found.Frequency!.Value, found.IsPositive));
        Assert.Equal(1, found.Start!.Value, 0.25);
        Assert.Equal(4, found.End!.Value, 0.25);
    }

    [Fact]
    public void An_evoked_wave_is_found_after_its_own_marker()
    {
        var signal = Cued(seed: 3)
            .Changed(
                (t, c, value) =>
                    c == 4 && IsA(t) && Since(t) is > 0.25 and < 0.45
                        ? value + 30 * double.SinPi((Since(t) - 0.25) / 0.2)
                        : value
            );

        var found = Assert.Single(Inspect(signal).Responses, each => each.Kind == "evoked");

        Assert.Equal(("a", 4, true), (found.Marker, found.Channel, found.IsPositive));
        Assert.InRange(found.Start!.Value, 0.25, 0.33);
        Assert.InRange(found.End!.Value, 0.37, 0.6);
    }

    [Theory, InlineData(4), InlineData(5), InlineData(6)]
    public void Noise_with_a_steady_rhythm_and_a_jolt_has_no_response(int seed) =>
        Assert.Empty(
            Inspect(
                Cued(seed)
                    .Changed(
                        (t, _, value) => (t / Rate == 10 ? 30 : 1) * value + 8 * double.SinPi(2 * 10.07 * t / Rate)
                    )
            ).Responses
        );

    [Fact]
    public void Markers_are_counted_and_timed_over_all_recordings() =>
        Assert.Equal(
            [new MarkerSummary("a", 40, 8, 8, 8), new MarkerSummary("b", 40, 8, 8, 8)],
            Inspect(Cued(1), Cued(2)).Markers
        );

    [Theory, InlineData("Sync On"), InlineData("BAD_blink")]
    public void Bookkeeping_is_counted_but_is_no_cue(string note)
    {
        var cued = Cued(seed: 3).Changed((t, c, value) => c == 4 && Since(t) is > 2.25 and < 2.45 ? value + 40 : value);
        var notes = cued.Markers.Select(cue => new Marker(cue.Sample + 2 * Rate, note));

        var inspection = Inspect(cued with { Markers = [.. cued.Markers.Concat(notes).OrderBy(each => each.Sample)] });

        Assert.Equal(["a", "b"], inspection.Averages!.Classes.Select(each => each.Text));
        Assert.DoesNotContain(inspection.Responses, each => each.Marker == note);
        Assert.Contains(new MarkerSummary("a", 20, 8, 8, 8), inspection.Markers);
        Assert.Equal(40, Assert.Single(inspection.Markers, each => !each.IsCue).Count);
    }

    [Theory]
    [InlineData(250, 1, "New Segment", 9, "no marker is a cue")]
    [InlineData(10, 1, "a", 9, "the rate is below 50 Hz")]
    [InlineData(250, 0, "a", 9, "no channel is usable")]
    [InlineData(250, 1, "a", 2, "takes 3 cues")]
    [InlineData(250, 1, "a", 9, "on any one channel alone")]
    public void A_search_that_was_not_made_is_not_said_to_have_found_nothing(
        double rate,
        double size,
        string text,
        int count,
        string expected
    )
    {
        var random = new Random(1);
        var signal = TestSignal.Of(rate, ["Oz", "Cz"], 3000, (_, _) => 30 * size * random.NextDouble()) with
        {
            Markers = [.. Enumerable.Range(0, count).Select(k => new Marker(300 * k, text))],
        };

        var inspection = Inspect(signal);

        Assert.Contains(expected, inspection.NoResponse());
        Assert.Contains(expected, inspection.ToPage().ToString());
    }

    [Fact]
    public void The_spectrum_has_the_power_of_a_tone()
    {
        var tone = TestSignal.Of(1000, ["Oz"], 10_000, (t, _) => 5000 + 4 * double.SinPi(2 * 20.0 * t / 1000));
        var spectrum = Inspect(tone).Averages!.Spectrogram.Spectrum(0).ToList();

        Assert.Equal(20, spectrum.MaxBy(bin => bin.Density).Hertz);
        Assert.Equal(4 * 4 / 2, spectrum.Sum(bin => bin.Density), 0.05);
    }

    [Fact]
    public void A_channel_that_is_bad_in_one_recording_of_many_is_named_with_it()
    {
        var clean = SimulatedEeg.Make(5);
        var inspection = Inspect(clean, clean.With("flat", 2), clean);

        Assert.All(inspection.Channels, channel => Assert.Equal("good", channel.Verdict.Word));
        Assert.Equal([("file1", "Cz (flat)")], inspection.Exceptions());
    }

    [Fact]
    public void Recordings_of_another_cap_are_judged_and_said_to_be_left_out_of_the_averages()
    {
        var inspection = Inspect(SimulatedEeg.Make(5), SimulatedEeg.Make(5, channels: [new("X")]));

        Assert.Equal([.. SimulatedEeg.Names, "X"], inspection.Channels.Select(channel => channel.Name));
        Assert.Contains("left out of the spectra", Assert.Single(inspection.Warnings));
    }

    [Fact]
    public void The_report_of_a_hundred_files_is_hardly_longer_than_that_of_two()
    {
        Assert.InRange(Length(100), 0, 1.3 * Length(2));

        static int Length(int files) =>
            Inspect([.. Enumerable.Range(0, files).Select(Short)]).ToPage().ToString().Length;

        static TestSignal Short(int seed) =>
            SimulatedEeg.Make(3, seed).With("flat", seed % 8) with
            {
                Markers = [new(Rate, "a")],
            };
    }

    [Fact]
    public void Names_and_markers_stay_text_and_unknown_places_are_named()
    {
        const string Text = "<img src=x>{\u0001";
        var signal = SimulatedEeg.Make(
            20,
            channels: [new(Text) { Unit = Text }, new("Oz"), new("O1") { Unit = Text }]
        ) with
        {
            Markers = [new(100, Text), new(900, Text)],
        };

        var page = Inspect(signal).ToPage().ToString();

        Assert.DoesNotContain("<img", page);
        Assert.Contains("The head maps lack &lt;img src=x&gt;", page);
    }

    [Theory]
    [InlineData(250, 0), InlineData(250, double.NaN), InlineData(250, 1e300), InlineData(10, 1), InlineData(50, 1)]
    public void Odd_signals_give_a_report_and_JSON(double rate, double size)
    {
        var random = new Random(1);
        var signal = TestSignal.Of(rate, ["Oz", "Cz"], 3000, (_, _) => size * random.NextDouble()) with
        {
            Markers = [.. Enumerable.Range(0, 20).Select(k => new Marker(150 * k, $"{k % 2}"))],
        };

        var inspection = Inspect(signal);

        Assert.Empty(inspection.Responses);
        Assert.DoesNotMatch(new Regex("NaN|Infinity"), inspection.ToPage() + inspection.ToJson().ToJsonString());
    }

    [Fact]
    public void The_command_prints_a_summary_or_JSON_and_writes_the_report()
    {
        using var folder = new TempFolder();
        var summary = Tool.Run("inspect", "sim:ssvep", "--report", folder["page.html"]).Succeeded().Output;
        var json = Tool.Run("inspect", "--input", "sim:ssvep", "--duration", "5", "--json").Json();

        Assert.Contains("8 of 8 channels", summary);
        Assert.Contains("after 15: more power at 15 Hz", summary);
        Assert.Contains("Where it is, at its peak", File.ReadAllText(folder["page.html"]));
        Assert.Equal(
            ("Oz", "good"),
            ((string)json["channels"]![0]!["name"]!, (string)json["channels"]![0]!["verdict"]!)
        );
        Assert.Equal(5 * 256, (int)json["recordings"]![0]!["samples"]!);
    }

    [Fact]
    public void No_input_or_too_little_is_refused()
    {
        Tool.Run("inspect").Refused("Give a recording");
        Tool.Run("inspect", "sim:ssvep", "--duration", "0.1").Refused("too little to judge");
    }

    private static double Since(int sample) => (double)((sample + Trial - Rate) % Trial) / Rate;

    private static bool IsA(int sample) => (sample - Rate) / Trial % 2 == 0;

    /// <summary>Forty trials of eight seconds, a and b in turn, from one second on.</summary>
    private static TestSignal Cued(int seed) =>
        SimulatedEeg.Make(321, seed) with
        {
            Markers = [.. Enumerable.Range(0, 40).Select(k => new Marker(Rate + k * Trial, k % 2 == 0 ? "a" : "b"))],
        };

    private static Inspection Inspect(params TestSignal[] signals) =>
        Inspector.Inspect(
            Rig.Chain(),
            [.. signals.Select((signal, k) => signal.Opener($"file{k}"))],
            new WorkOptions(),
            default
        );
}
