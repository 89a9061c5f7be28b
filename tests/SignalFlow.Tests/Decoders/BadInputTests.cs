namespace SignalFlow.Tests.Decoders;

public sealed class BadInputTests
{
    private static readonly TestSignal Locked = TestSignal.Read("sim:ssvep,trials=16,strength=2");
    private static readonly EpochNode Trials = new() { Start = 0.5, Length = 1 };
    private static readonly FilterBank Bank = new()
    {
        Bands =
        [
            [6, 45],
            [14, 45],
        ],
        ZeroPhase = true,
    };

    public static TheoryData<string> Learners => ["trca", "tdca", "ecca", "mdm", "csp", "tangent"];

    [Theory, InlineData("trca"), InlineData("tdca")]
    public void One_trial_per_class_is_refused_with_a_decoder_that_fits(string type)
    {
        var error = Assert.Throws<GraphException>(() =>
            Train(type, Locked with { Markers = [.. Locked.Markers.DistinctBy(marker => marker.Text)] })
        );
        Assert.Contains("only one training trial", error.Message);
        Assert.Contains("use ecca", error.Message);
    }

    [Fact]
    public void Extended_cca_can_do_with_one_trial_and_says_so() =>
        Assert.Contains(
            "only one training trial",
            Train("ecca", Locked with { Markers = [.. Locked.Markers.DistinctBy(marker => marker.Text)] })
                .Warnings.Single()
        );

    [Theory, InlineData("trca"), InlineData("tdca"), InlineData("ecca")]
    public void Trials_that_are_not_phase_locked_are_pointed_out(string type)
    {
        Assert.Empty(Train(type, Locked).Warnings);
        var random = new Random(1);
        var jittered = Locked with
        {
            Markers = [.. Locked.Markers.Select(marker => marker with { Sample = marker.Sample + random.Next(256) })],
        };
        var warning = Train(type, jittered).Warnings.Single();
        Assert.Contains("phase-locked", warning);
        Assert.Contains("cca after a filterbank", warning);
    }

    [Theory, MemberData(nameof(Learners))]
    public void Flat_and_repeated_channels_are_regularised(string type)
    {
        var singular = Locked with
        {
            Samples =
            [
                .. Locked.Samples.Select(
                    (value, i) =>
                        (i % 8) switch
                        {
                            7 => 5,
                            6 => Locked.Samples[i - 6],
                            _ => value,
                        }
                ),
            ],
        };
        var graph = type is "csp" or "tangent" ? GraphOf(type).Add("lda", new Lda(), "n3") : GraphOf(type);
        var model = graph.Train(singular);
        Assert.InRange(
            graph.Run<Decision>(singular, model: model).Items.Count(decision => decision.Label == decision.Stamp.Truth),
            14,
            16
        );

        var flat = Locked with { Samples = new double[Locked.Samples.Length] };
        Assert.All(graph.Run<Decision>(flat, model: model).Items, decision =>
            Assert.DoesNotContain(decision.Scores.ToArray(), score => !double.IsFinite(score))
        );
    }

    [Theory, MemberData(nameof(Learners))]
    public void A_model_with_a_number_missing_is_refused(string type)
    {
        using var folder = new TempFolder();
        Train(type, Locked).Model.Save(folder["model.json"]);
        var text = ModelTests.WithoutChecksum(File.ReadAllText(folder["model.json"]));
        var last = text.LastIndexOf(',');
        File.WriteAllText(folder["model.json"], text[..last] + text[text.IndexOf(']', last)..]);
        Assert.Contains(
            "damaged",
            Assert
                .Throws<GraphException>(() => GraphOf(type).Bind(Locked.Info, Model.Load(folder["model.json"])))
                .Message
        );
    }

    [Theory]
    [InlineData("no-calibration", "bank.bands=[[6,128]]", "Nyquist")]
    [InlineData("no-calibration", "bank.bands=[[40,6]]", "[40, 6] is not a band")]
    [InlineData("no-calibration", "bank.bands=[6,40]", "[6] is not a band")]
    [InlineData("no-calibration", "bank.bands=[[6,40],[6,40]]", "listed twice")]
    [InlineData("no-calibration", "bank.weights=[1]", "1 weight for 3 bands")]
    [InlineData("no-calibration", "scores.harmonics=9", "Nyquist")]
    [InlineData("calibrated-speller", "trials.length=0.1", "Lengthen")]
    public void Settings_that_the_signal_cannot_hold_fail_at_check(string template, string setting, string mention) =>
        Assert.DoesNotContain(
            "Exception",
            Tool.Run("check", Repo.File($"graphs/templates/{template}.json"), "--set", setting).Refused(mention).Error
        );

    [Fact]
    public void Harmonics_of_a_class_above_nyquist_are_dropped_with_a_warning()
    {
        var trained = Rig.Chain(Trials, new Tdca { Harmonics = 9 })
            .Train([Locked.Opener()], new WorkOptions(), default);
        Assert.Contains("Nyquist", trained.Warnings.Single());
    }

    [Fact]
    public void Classes_that_name_no_frequency_are_refused_where_one_is_needed()
    {
        var named = Trials with
        {
            Labels = new Dictionary<string, string> { ["10"] = "yes", ["15"] = "no" },
        };
        Assert.Contains(
            "\"no\" is none",
            Assert.Throws<GraphException>(() => Rig.Chain(named, new Tdca()).Train(Locked)).Message
        );
        Assert.NotNull(Rig.Chain(named, new Trca()).Train(Locked));
    }

    [Fact]
    public void A_phase_locked_decoder_does_not_run_without_cues() =>
        Tool.Run("evaluate", Repo.File("graphs/templates/calibrated-speller.json"), "--continuous", "0.5")
            .Refused("cannot run without cues", "cca");

    private static Graph GraphOf(string type) =>
        Rig.Chain(
            Trials,
            Bank,
            Rig.Parse(
                    $$"""
                    "trials": { "type": "epoch", "in": "eeg", "length": 1 },
                    "it": { "type": "{{type}}", "in": "trials" }
                    """
                )
                .Get("it")
                .Node!
        );

    private static TrainingResult Train(string type, TestSignal signal) =>
        GraphOf(type).Train([signal.Opener()], new WorkOptions(), default);
}
