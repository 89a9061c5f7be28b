namespace SignalFlow.Tests;

/// <summary>A model knows how large its training signal was.</summary>
public sealed class LevelTests
{
    private static readonly Graph Decoder = Graph.Load(Repo.File("graphs/ssvep-lda.json"), BuiltInNodes.Catalog);
    private static readonly Model Trained = Decoder.Train(TestSignal.Read("sim:ssvep,trials=20"));
    private static readonly TestSignal Later = TestSignal.Read("sim:ssvep,trials=5,seed=2");

    [Fact]
    public void The_level_is_the_deviation_with_hum_counted_less()
    {
        var signal = TestSignal.Of(250, ["a", "b"], 250, (t, c) =>
            1e6 + 10 * double.SinPi(20 * t / 250.0) + c * 100 * double.CosPi(120 * t / 250.0)
        );
        double[] levels = [];
        var meter = new LevelMeter(signal.Info, measured => levels = [.. measured]);
        signal.Blocks(37).ToList().ForEach(meter.Add);

        Near.Equal([10 / Math.Sqrt(2), Math.Sqrt((100 + 900) / 2.0)], levels, 1e-6);
    }

    [Theory]
    [InlineData(1e-6, "about 1000000 times smaller", "\"unit\" to V")]
    [InlineData(1e-3, "about 1000 times smaller", "\"unit\" to mV")]
    [InlineData(1e6, "about 1000000 times larger", "\"unit\" to uV")]
    [InlineData(24, "many times larger", "gain")]
    [InlineData(3e4, "many times larger", "gain")]
    public void A_slip_of_the_unit_is_named_with_its_cure(double factor, string cause, string cure)
    {
        var warning = Assert.Single(Warnings((value, _) => value * factor));
        Assert.All(new[] { "Oz, O1", cause, cure }, part => Assert.Contains(part, warning));
    }

    [Theory, InlineData(20, "O2 is far larger"), InlineData(0, "O2 is far smaller")]
    public void A_loose_electrode_is_named(double factor, string says) =>
        Assert.Contains(says, Assert.Single(Warnings((value, i) => i % 8 == 2 ? value * factor : value)));

    [Fact]
    public void A_flat_signal_is_called_flat_and_no_electrode_is_blamed()
    {
        var warnings = Warnings((_, _) => 0);
        Assert.Contains(warnings, text => text.Contains("signal is flat"));
        Assert.DoesNotContain(warnings, text => text.Contains("trained"));
    }

    [Fact]
    public void Another_session_and_a_brief_jolt_raise_nothing() =>
        Assert.Empty(Warnings((value, i) => i / 8 / 256 is 12 or 13 ? 100 * value : 2 * value));

    [Theory, InlineData(1e6, true), InlineData(20, false)]
    public void Recordings_in_different_units_are_not_pooled_in_silence(double factor, bool warns)
    {
        var other = TestSignal.Read("sim:ssvep,trials=5,seed=3");
        other = other with { Samples = [.. other.Samples.Select(value => value * factor)] };
        var warnings = Decoder.Train([Later.Opener("a"), other.Opener("b")], new WorkOptions(), default).Warnings;

        Assert.Equal(warns, warnings.Any(text => text.Contains("b are about 1000000 times larger than those of a")));
    }

    [Fact]
    public void A_recording_that_gives_no_epoch_sets_no_level()
    {
        var unused = TestSignal.Read("sim:ssvep,trials=20,seed=3");
        unused = unused with { Samples = [.. unused.Samples.Select(value => value * 1e6)], Markers = [] };
        var cued = TestSignal.Read("sim:ssvep,trials=8");
        var trained = Decoder.Train([cued.Opener("a"), unused.Opener("b")], new WorkOptions(), default);

        Assert.DoesNotContain(trained.Warnings, text => text.Contains("times larger"));
        Assert.Empty(Decoder.Run<Decision>(Later, model: trained.Model).Warnings);
    }

    [Fact]
    public void Our_own_CSV_of_a_recording_in_volts_is_found_out()
    {
        using var folder = new TempFolder();
        var recordings = Directory.GetFiles(Needs.Shared("data/exoskeleton/subject03"), "*_raw.fif").Order().ToList();
        Tool.Run("train", "exoskeleton-best", "-i", recordings[0], "--model", folder["model.json"]).Succeeded();
        Tool.Run("convert", recordings[1], folder["copy.csv"]).Succeeded();
        string[] evaluate = ["evaluate", "--model", folder["model.json"], "--json", "-i"];

        Assert.Contains("set the source's \"unit\" to V", Tool.Run([.. evaluate, folder["copy.csv"]]).Error);
        var cured = Tool.Run([.. evaluate, folder["copy.csv"], "--set", "eeg.unit=V"]);
        Assert.Equal(Tool.Run([.. evaluate, recordings[1]]).Accuracy(), cured.Accuracy());
        Assert.DoesNotContain("was trained", cured.Error);
    }

    private static string[] Warnings(Func<double, int, double> change) =>
        Decoder.Run<Decision>(Later with { Samples = [.. Later.Samples.Select(change)] }, model: Trained).Warnings;
}
