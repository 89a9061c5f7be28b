using SignalFlow.Formats;

namespace SignalFlow.Tests;

public sealed class ChannelNodeTests
{
    private static readonly TestSignal Mixed = new(
        new SignalInfo(
            100,
            [
                new("EEG Oz-REF") { Unit = "mV" },
                new("CZ") { Unit = "µV" },
                new("VEOG") { Kind = ChannelKind.Eog },
                new ChannelInfo("Status") { Kind = ChannelKind.Trigger },
            ]
        ),
        [0.004, 2, 30, 255]
    );

    [Fact]
    public void The_source_gives_EEG_in_microvolts_and_other_channels_only_when_asked()
    {
        Assert.Equal([1, -1], Rig.Chain(new Car()).Run<SignalBlock>(Mixed).Samples());
        Assert.Equal(
            [4, 2, 30],
            Rig.Chain().Replace("eeg", new Source { Keep = ["veog"] }).Run<SignalBlock>(Mixed).Samples()
        );
        Assert.Contains("add \"keep\": [\"VEOG\"]", Rig.Chain(new Select { Channels = ["VEOG"] }).Errors(Mixed.Info));
    }

    [Theory]
    [InlineData("EMG")]
    [InlineData("Gaze")]
    public void A_lone_stream_of_another_type_gives_its_undescribed_channels(string type)
    {
        TestSignal Stream(params string[] labels)
        {
            StreamChannels.Declared[] declared =
            [
                .. labels.Select(label => new StreamChannels.Declared(label, "", "", 1, null)),
            ];
            return new(new SignalInfo(100, StreamChannels.Describe("sensor", type, 100, declared)), [1, 2, 3]);
        }
        Assert.Equal([1, 2, 3], Rig.Chain().Run<SignalBlock>(Stream("", "", "")).Samples());
        Assert.Equal([1, 2], Rig.Chain().Run<SignalBlock>(Stream("", "", "Battery")).Samples());
        var keeping = Rig.Chain().Replace("eeg", new Source { Keep = ["Battery"] });
        Assert.Equal([1, 2, 3], keeping.Run<SignalBlock>(Stream("", "", "Battery")).Samples());
        Assert.Contains("no EEG channel", Rig.Chain().Errors(Stream("Battery", "Counter", "VEOG").Info));
    }

    [Fact]
    public void Channels_match_whatever_their_case_or_decoration()
    {
        Assert.Equal([2, 4], Rig.Chain(new Select { Channels = ["Cz", "oz"] }).Run<SignalBlock>(Mixed).Samples());
        Assert.Equal([2, 0], Rig.Chain(new Rereference { Channels = ["EEG Cz"] }).Run<SignalBlock>(Mixed).Samples());
        Assert.Contains(
            "could be Oz-A1 or Oz-A2",
            Rig.Chain(new Select { Channels = ["Oz"] }).Errors(new SignalInfo(100, ["Oz-A1", "Oz-A2"]))
        );
    }

    [Theory]
    [InlineData("T3", "T7")]
    [InlineData("T4", "T8")]
    [InlineData("T5", "P7")]
    [InlineData("T6", "P8")]
    public void An_electrode_answers_to_its_other_name_unless_that_is_there_too(string old, string renamed)
    {
        double[] Selected(string name, params string[] channels) =>
            [
                .. Rig.Chain(new Select { Channels = [name] })
                    .Run<SignalBlock>(new(new SignalInfo(100, channels), [1, 2]))
                    .Samples(),
            ];

        Assert.Equal([2], Selected(renamed, "Cz", $"EEG {old}-REF"));
        Assert.Equal([2], Selected(old, "Cz", renamed));
        Assert.Equal([1], Selected(old, old, renamed));
        Assert.Equal([2], Selected(renamed, old, renamed));
    }

    [Fact]
    public void The_Laplacian_takes_positions_from_a_file()
    {
        using var folder = new TempFolder();
        var source = new Source { Positions = folder.Write("cap.txt", "mid 0 0 10\nnear 1 0 10\nfar 0 -3 10\n") };
        var graph = Rig.Chain(new Laplacian { Channels = ["mid"] }).Replace("eeg", source);
        Near.Equal(
            [100 - 0.75 * 8 - 0.25 * 40],
            graph.Run<SignalBlock>(new(new SignalInfo(100, ["far", "mid", "near"]), [40, 100, 8])).Samples(),
            1e-12
        );
    }

    [Fact]
    public void The_Laplacian_of_Cz_is_its_difference_from_the_mean_of_its_neighbours()
    {
        var cap = new TestSignal(
            new SignalInfo(100, ["Cz", "FCz", "CPz", "C1", "C2", "Fz", "Pz", "C3", "C4"]),
            [100, 1, 2, 3, 6, 10, 20, 30, 60]
        );
        Near.Equal([97], Rig.Chain(new Laplacian { Channels = ["Cz"] }).Run<SignalBlock>(cap).Samples(), 1e-12);
        Near.Equal(
            [70],
            Rig.Chain(new Laplacian { Channels = ["Cz"], Size = LaplacianSize.Large }).Run<SignalBlock>(cap).Samples(),
            1e-12
        );
    }

    [Fact]
    public void Nodes_say_what_their_input_lacks()
    {
        Assert.Contains("position of Ch1", Rig.Chain(new Laplacian()).Errors(new SignalInfo(100, ["Cz", "C3", "Ch1"])));
        Assert.Contains(
            "near enough to Fpz, Oz",
            Rig.Chain(new Laplacian()).Errors(new SignalInfo(100, ["Fpz", "Oz"]))
        );
        Assert.Contains("one channel", Rig.Chain(new Car()).Errors(new SignalInfo(100, ["Oz"])));
        Assert.Contains("from the future", Rig.Chain(new Butterworth { Low = 1, ZeroPhase = true }).Errors(Mixed.Info));
        Assert.Contains(
            "correlate perfectly",
            Rig.Chain(new Window { Length = 0.05 }, new Cca { Frequencies = [10] }).Errors(Mixed.Info)
        );
        Assert.Contains(
            "none falls in the band",
            Rig.Chain(new Window { Length = 0.1 }, new BandPower { Low = 11, High = 12 }).Errors(Mixed.Info)
        );
    }

    [Fact]
    public void Band_power_of_a_sine_is_the_log_of_half_its_squared_amplitude()
    {
        var sines = TestSignal.Of(200, ["in", "flat"], 400, (t, c) =>
            c == 0 ? 500 + 6 * double.SinPi(2 * 10 * t / 200.0) + 9 * double.SinPi(2 * 30 * t / 200.0) : 3
        );
        var values = Rig.Chain(new Window { Length = 2 }, new BandPower { Low = 8, High = 12 })
            .Run<FeatureVector>(sines)
            .Items.Single()
            .Values.ToArray();
        Assert.Equal(Math.Log(18), values[0], 1e-9);
        Assert.True(double.IsFinite(values[1]));
    }

    [Fact]
    public void The_spectrum_stops_before_its_upper_edge_and_names_each_bin()
    {
        var sine = TestSignal.Of(256, ["Oz"], 512, (t, _) => 4 * double.SinPi(2 * 12.5 * t / 256));
        var spectrum = Rig.Chain(new Window { Length = 2 }, new Spectrum { Low = 4, High = 32 })
            .Run<FeatureVector>(sine);
        var names = ((FeaturesInfo)spectrum.Info).Features.Select(feature => feature.Name).ToList();
        Assert.Equal((56, "Oz@4", "Oz@31.5"), (names.Count, names[0], names[^1]));
        Near.Equal(
            [.. names.Select(name => name == "Oz@12.5" ? 8 / 0.5 : 0)],
            spectrum.Items.Single().Values.ToArray(),
            1e-12
        );
    }

    [Theory]
    [InlineData(4 * 61, 0, true, false)]
    [InlineData(4 * 67, 0, true, true)]
    [InlineData(251, 0, true, true)]
    [InlineData(251, 1, true, false)]
    [InlineData(251, 0, false, false)]
    public void The_spectrum_warns_where_a_released_model_weighed_other_rounding_error(
        int length,
        double low,
        bool log,
        bool warns
    )
    {
        var signal = TestSignal.Of(length, ["Oz"], length, (t, _) => Math.Sin(t * t));
        var spectrum = Rig.Chain(new Window { Length = 1 }, new Spectrum { Low = low, Log = log });
        Assert.Equal(warns, spectrum.Run<FeatureVector>(signal).Warnings.Any(text => text.Contains("0.1.0")));
    }

    [Theory, InlineData(1), InlineData(64)]
    public void A_frozen_amplifier_is_pointed_out_and_gives_no_label(int blockSize)
    {
        var freezing = TestSignal.Of(100, ["a", "b"], 520, (t, c) => c == 0 ? 7 : Math.Sin(Math.Min(t, 200)));
        var decisions = Rig.Chain(
                new Window { Length = 1 },
                new Cca { Frequencies = [10, 16], Harmonics = 1 },
                new Argmax()
            )
            .Run<Decision>(freezing, blockSize);
        Assert.Equal(["16", "16", null, null, null], decisions.Items.Select(decision => decision.Label));
        Assert.Matches(
            @"No channel changes.*\(3 seconds\)",
            Assert.Single(decisions.Warnings, warning => warning.StartsWith("node \"eeg\"", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void Rejection_goes_by_peak_to_peak_amplitude()
    {
        var steps = TestSignal.Of(10, ["a"], 30, (t, _) => 5000 + t % 2 * new[] { 0.1, 50, 200 }[t / 10]);
        var kept = Rig.Chain(new Window { Length = 1 }, new Reject { Min = 1, Max = 100 }).Run<Epoch>(steps);
        Assert.Equal(1, kept.Items.Single().Stamp.Index);
        Assert.Equal(2, kept.Warnings.Length);
    }
}
