using static SignalFlow.Tests.NoiseTrials;

namespace SignalFlow.Tests;

public sealed class ScoreWarningTests
{
    [Theory]
    [InlineData(2, 40, "trial", true)]
    [InlineData(2, 40, "consecutive", true)]
    [InlineData(8, 10, "trial", true)]
    [InlineData(8, 10, "consecutive", false)]
    [InlineData(40, 2, "trial", false)]
    public void Classes_in_long_runs_are_pointed_out(int runs, int length, string split, bool warns)
    {
        var result = Means().Score(Of(Runs(runs, length)), new() { Split = Split.Parse(split) });
        Assert.Equal(warns, result.Warnings.Any(text => text.Contains("long runs") && text.Contains("consecutive")));
    }

    [Fact]
    public void A_common_class_in_mixed_order_is_not() =>
        Assert.All(Enumerable.Range(0, 20), seed => Assert.Empty(Means().Score(Of(Mixed(75, 5, seed))).Warnings));

    [Theory, InlineData(0, 9000, 1e-6, 0), InlineData(1234, 2500, 1, 0), InlineData(77, 9000, 3, 0.5)]
    public void Training_data_is_known_again_cropped_rescaled_and_rounded(int from, int to, double scale, double step)
    {
        var whole = Of(Mixed(70, 70));
        var part = whole.Slice(from, to);
        part = part with
        {
            Samples =
            [
                .. part.Samples.Select(value => scale * (100 + (step > 0 ? step * Math.Round(value / step) : value))),
            ],
        };
        Assert.True(IsKnown(whole, part));
        Assert.True(IsKnown(part, whole));
    }

    [Fact]
    public void Other_data_is_not_taken_for_training_data_even_under_the_same_mains()
    {
        var whole = Of(Mixed(70, 70));
        Assert.False(IsKnown(whole.Slice(0, 4500), whole.Slice(4500, 9000)));
        Assert.False(IsKnown(Humming(1), Humming(2)));

        static TestSignal Humming(int seed)
        {
            var noise = Of(Mixed(30, 30), seed: seed);
            return noise with
            {
                Samples = [.. noise.Samples.Select((value, i) => value + 500 * Math.Sin(i / 4 * 0.9))],
            };
        }
    }

    [Fact]
    public void Swapped_labels_are_pointed_out_with_the_mapping_that_fits()
    {
        var signal = TestSignal.Read("sim:ssvep,trials=30,channels=3,rate=128,frequencies=10/12/15");
        var graph = Rig.Parse(
            """
            "t": { "type": "epoch", "in": "eeg", "length": 3, "labels": { "10": "10", "12": "15", "15": "12" } },
            "s": { "type": "cca", "in": "t", "frequencies": [10, 12, 15] }, "c": { "type": "argmax", "in": "s" }
            """
        );
        Assert.Contains("reading \"12\" as \"15\"", Assert.Single(graph.Score(signal).Warnings));
    }

    [Theory, InlineData(2, 10), InlineData(4, 8), InlineData(12, 5), InlineData(40, 1)]
    public void Guesses_suggest_no_mapping(int classes, int trialsEach)
    {
        var random = new Random(0);
        var alarms = 0;
        for (var attempt = 0; attempt < 200; attempt++)
        {
            int[][] confusion = [.. Enumerable.Range(0, classes).Select(_ => new int[classes + 1])];
            for (var trial = 0; trial < classes * trialsEach; trial++)
                confusion[trial % classes][random.Next(classes)]++;
            var warnings = new WarningLog();
            LabelMapping.Check([.. confusion.Select((_, c) => $"{c}")], confusion, classes * trialsEach, warnings);
            alarms += warnings.Count();
        }
        Assert.InRange(alarms, 0, 2);
    }

    [Fact]
    public void A_run_without_cues_counts_a_fault_once_however_many_folds_pass_it()
    {
        var signal = Of(Mixed(20, 20), apart: 2 * Rate) with { Gaps = new() { [100] = 3 } };
        signal = signal.WithValue(1000, 0, double.NaN);
        string[] Warnings(int folds) =>
            [
                .. Means()
                    .Score(signal, new() { ContinuousStep = 0.5, Folds = folds })
                    .Warnings.Where(text => !text.Contains("false activations")),
            ];

        Assert.NotEmpty(Warnings(2));
        Assert.Equal(Warnings(2), Warnings(5));
    }

    private static bool IsKnown(TestSignal trained, TestSignal scored)
    {
        using var folder = new TempFolder();
        Means().Train(trained).Save(folder["model.json"]);
        var result = Means().Score(scored, new() { Model = Model.Load(folder["model.json"]) });
        return result.Warnings.Any(warning => warning.Contains("trained on the samples"));
    }
}
