using static SignalFlow.Tests.Responses.Keypad;

namespace SignalFlow.Tests.Responses;

public sealed class ResponseDecoderTests
{
    private static readonly Graph Quick = With(new() { Decisions = 1 });
    private static readonly TestSignal Round = Simulated("trials=6,strength=2");
    private static readonly TestSignal Later = Simulated("trials=30,strength=2,seed=2");

    [Theory, InlineData(59.7), InlineData(60), InlineData(60.35)]
    public void It_finds_the_rate_at_which_the_screen_really_ran(double refresh)
    {
        var model = Quick.Train(Simulated(FormattableString.Invariant($"trials=6,strength=6,refresh={refresh}")));
        Assert.Equal(refresh, (double)model.Learned()["refresh"]!, 0.02);
    }

    [Fact]
    public void It_finds_a_row_that_is_drawn_late()
    {
        var session = Simulated("trials=18,strength=6");
        // The last row's responses come a sample after their markers say, and the first row's a sample before.
        var late = session.Markers.Select(marker =>
            marker with
            {
                Sample =
                    marker.Sample + 1 - Screen.Frequencies!.ToList().IndexOf(LabelOrder.Number(marker.Text)!.Value) / 2,
            }
        );
        var latencies = Quick.Train(session with { Markers = [.. late] }).Learned()["latencies"]!.AsArray();
        var byRow = latencies.Select(seconds => 256 * (double)seconds!).Chunk(2).Select(row => row.Average());
        Assert.All(byRow.Index(), row => Assert.Equal(row.Index - 1, row.Item, 0.45));
    }

    [Fact]
    public void Targets_without_a_trial_are_decoded_too()
    {
        string[] calibrated = ["9.25", "13.25", "14.75"];
        var some = Round with { Markers = [.. Round.Markers.Where(marker => calibrated.Contains(marker.Text))] };
        var unseen = Decisions(Quick, Quick.Train(some), Later).FindAll(each => !calibrated.Contains(each.Stamp.Truth));
        Assert.Equal(15, unseen.Count);
        Assert.InRange(unseen.Accuracy(), 0.8, 1);
    }

    [Fact]
    public void Its_probabilities_rise_through_a_trial_and_stay_low_at_rest()
    {
        var graph = With(new());
        var model = graph.Train(Simulated("trials=12"));
        var looking = Decisions(graph, model, Simulated("trials=30,seed=2"));
        Assert.All(looking, decision => Assert.Equal(1, decision.Scores.ToArray().Sum(), 1e-12));
        var byPlace = looking.GroupBy(each => each.Stamp.Index, (_, same) => same.Average(Keypad.Highest)).ToList();
        Assert.Equal(byPlace.Order(), byPlace);
        Assert.InRange(byPlace[^1], 0.85, 1);
        Assert.InRange(looking.FindAll(decision => decision.Highest() > 0.9).Accuracy(), 0.95, 1);

        var resting = Decisions(graph, model, Simulated("trials=60,strength=0,seed=3"));
        Assert.InRange(resting.Count(decision => decision.Highest() > 0.9), 0, 2);
    }

    [Fact]
    public void A_decision_does_not_wait_for_the_rest_of_its_trial()
    {
        var decisions = Decisions(Quick, Quick.Train(Round), Later);
        Assert.Equal(30, decisions.Count);
        Assert.All(decisions, each => Assert.Equal(0.875 - 1 / 256.0, each.Stamp.Time - each.Stamp.Cue!.Value, 1e-9));
    }

    [Fact]
    public void Epochs_that_rounding_leaves_a_sample_apart_make_one_trial()
    {
        // Epochs of 62 samples start at 0, 62, 125 and 188.
        var graph = With(
            new(),
            new()
            {
                Length = 0.25,
                Step = 0.25,
                End = 1,
            }
        );
        var model = graph.Train(Simulated("trials=12,strength=3,rate=250"));
        var decisions = Decisions(graph, model, Simulated("trials=12,strength=3,rate=250,seed=2"));
        Assert.Equal(4 * 12, decisions.Count);
        Assert.InRange(decisions.FindAll(decision => decision.Stamp.EndsTrial).Accuracy(), 0.9, 1);
    }

    [Fact]
    public void A_missing_sample_is_not_taken_for_rounding()
    {
        // Epochs of 65 samples start 33 apart, so without the second, one sample lies between the first and third.
        var graph = With(
            new(),
            new()
            {
                Length = 65 / 256.0,
                Step = 33 / 256.0,
                End = 1,
            }
        );
        var spoiled = Round.WithValue((int)Round.Markers[0].Sample + 65, 0, double.NaN);
        var decisions = Decisions(graph, graph.Train(Round), spoiled);
        Assert.Equal([0], decisions.Where(each => each.Stamp.Trial == 0).Select(each => each.Stamp.Index));
    }

    [Theory]
    [InlineData("rate=128")]
    [InlineData("rate=1000")]
    [InlineData("channels=1,strength=5")]
    [InlineData("channels=32")]
    [InlineData("mains=60")]
    public void It_works_on_other_amplifiers(string options)
    {
        var model = Quick.Train(Simulated($"trials=6,strength=2,{options}"));
        Assert.InRange(Decisions(Quick, model, Simulated($"trials=12,strength=2,seed=2,{options}")).Accuracy(), 0.8, 1);
    }

    [Fact]
    public void A_clenched_jaw_in_calibration_does_little_harm()
    {
        var random = new Random(1);
        var from = (Round.Markers[2].Sample + 300) * 8;
        var clenched = Round with
        {
            Samples =
            [
                .. Round.Samples.Select(
                    (value, i) => i >= from && i < from + 256 * 8 ? value + 400 * random.NextDouble() : value
                ),
            ],
        };
        var clean = Decisions(Quick, Quick.Train(Round), Later).Accuracy();
        Assert.InRange(Decisions(Quick, Quick.Train(clenched), Later).Accuracy(), clean - 0.07, 1);
    }

    [Fact]
    public void It_measures_how_much_the_markers_jitter()
    {
        var session = Simulated("trials=30,strength=4");
        // Even over -2 to 2 samples, whose standard deviation is the root of 2.
        var jittered = session.Markers.Select((marker, i) => marker with { Sample = marker.Sample + i % 5 - 2 });
        var seconds = (double)Quick.Train(session with { Markers = [.. jittered] }).Learned()["jitter"]!;
        Assert.Equal(Math.Sqrt(2), 256 * seconds, 0.3);
        Assert.InRange(256 * (double)Quick.Train(session).Learned()["jitter"]!, 0, 0.4);
    }

    [Fact]
    public void Units_offsets_and_useless_channels_change_nothing()
    {
        static TestSignal Odd(TestSignal signal) =>
            signal with
            {
                Samples =
                [
                    .. signal.Samples.Select(
                        (value, i) =>
                            (i % 8) switch
                            {
                                7 => 5,
                                6 => signal.Samples[i - 6],
                                _ => value,
                            }
                    ),
                ],
            };
        static TestSignal Scaled(TestSignal signal) =>
            signal with
            {
                Samples = [.. signal.Samples.Select(value => 30 * value + 4000)],
            };
        var plain = Decisions(Quick, Quick.Train(Odd(Round)), Odd(Later));
        var scaled = Decisions(Quick, Quick.Train(Scaled(Odd(Round))), Scaled(Odd(Later)));
        Assert.InRange(plain.Accuracy(), 0.85, 1);
        Assert.All(plain.Zip(scaled), pair =>
            Near.Equal(pair.First.Scores.ToArray(), pair.Second.Scores.ToArray(), 1e-4)
        );
    }

    [Fact]
    public void Trials_without_a_response_to_this_stimulus_are_pointed_out()
    {
        Assert.Empty(Warnings(Quick, Round));
        Assert.Contains("no clear response", Warnings(Quick, Simulated("trials=12,strength=0")).Single());
        var wrong = Screen with
        {
            Frequencies = [8, 8.6, 16, 17, 19, 21],
            Targets = [.. Screen.Frequencies!.Select(Phrase.Number)],
        };
        Assert.Contains("no clear response", Warnings(With(new(), screen: wrong), Round).Single());
    }

    [Fact]
    public void What_it_cannot_learn_from_is_refused_with_the_cure()
    {
        Assert.Contains("\"step\"", Refusal(With(new(), Trials with { Step = 1 }), Round));
        Assert.Contains("Lengthen", Refusal(With(new(), new() { Length = 0.03 }), Round));
        Assert.Contains("needs epochs of 5", Refusal(With(new() { Order = 1 }, new() { Length = 4 / 256.0 }), Round));
        var whitened = Quick.UpTo(["trials"]).Add("white", new Prewhiten(), "trials");
        Assert.Contains("prewhiten", Refusal(whitened.Add("choice", new ResponseDecoder(), "white"), Round));
        Assert.Contains("stimulus node", Refusal(Quick.Substitute("screen", new Car()), Round));
        Assert.Contains("two targets", Refusal(Quick, Round with { Markers = Round.Markers[..1] }));
        var named = Round with { Markers = [.. Round.Markers, new Marker(9000, "rest")] };
        Assert.Contains("\"rest\" is no target", Refusal(With(new(), new() { Length = 0.5 }), named));
        Assert.Contains("--continuous", Assert.Throws<GraphException>(() => Quick.WithoutCues(0.5)).Message);
    }

    [Theory, InlineData("quick-speller"), InlineData("code-speller")]
    public void A_template_is_ready_after_one_round(string name)
    {
        var result = Tool.Run("evaluate", Repo.File($"graphs/templates/{name}.json"), "--split", "first:12", "--json");
        Assert.InRange(result.Accuracy(), 0.8, 1);
        Assert.Empty(result.Json()["warnings"]!.AsArray());
    }

    [Theory]
    [InlineData("nakanishi-quick", "nakanishi12/S04testEEG.mat", "blocks:1", 0.85)]
    [InlineData("cvep", "cvep/X.npy", "consecutive", 0.65)]
    public void It_decodes_recorded_subjects(string graph, string file, string split, double floor)
    {
        var path = Repo.File($"graphs/datasets/{graph}.json");
        var result = Tool.Run(
            "evaluate",
            path,
            "-i",
            Needs.Shared($"data/{file}"),
            "--split",
            split,
            "--folds",
            "4",
            "--json"
        );
        Assert.InRange(result.Accuracy(), floor, 1);
    }

    private static IEnumerable<string> Warnings(Graph graph, TestSignal signal) =>
        graph.Train([signal.Opener()], new WorkOptions(), default).Warnings;

    private static string Refusal(Graph graph, TestSignal signal) =>
        Assert.Throws<GraphException>(() => graph.Train(signal)).Message;
}
