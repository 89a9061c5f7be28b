namespace SignalFlow.Tests.Decoders;

public sealed class ControlScoringTests
{
    private static readonly Gate Sure = new() { Idle = "rest", Threshold = 0.5 };

    [Fact]
    public void Silence_is_right_on_an_idle_trial_and_undecided_on_any_other()
    {
        var result = Score(
            new EpochNode { Length = 1 },
            Sure,
            Scripted.Signal("a9 b1 r9 a1 a9", (0, "a"), (1, "b"), (2, "rest"), (3, "rest"), (4, "rest")),
            new()
        );
        Assert.Equal((3, 5, 1), (result.Correct, result.Total, result.Undecided));
        Assert.Equal([1, 0, 2, 0], result.Confusion[2]);
    }

    [Fact]
    public void An_idle_class_that_no_one_has_is_pointed_out() =>
        Assert.Contains(
            "idle class is \"Rest\"",
            Score(new EpochNode { Length = 1 }, new Gate { Idle = "Rest" }, Scripted.Signal("a9", (0, "a")), new())
                .Warnings.Single()
        );

    [Fact]
    public void The_transfer_rate_of_dynamic_stopping_uses_the_mean_decision_time_and_the_pause()
    {
        var signal = Scripted.Signal("a9 a9 a9 b3 b3 b3", (0, "a"), (3, "b"));
        var result = Score(
            new EpochNode
            {
                Length = 1,
                Step = 1,
                End = 3,
            },
            new Accumulate { Margin = 0.8 },
            signal,
            new() { Pause = 1 }
        );
        Assert.Equal((2, 3), (result.DecisionTime, result.SelectionTime));
        // Two of the three classes occur, so a selection carries one bit.
        Assert.Equal(20, result.BitsPerMinute, 9);
    }

    [Fact]
    public void A_continuous_run_counts_hits_misses_and_false_activations()
    {
        // A trial is open for its two seconds and one window more. False: before the first cue, after the first trial,
        // and at rest.
        var signal = Scripted.Signal(
            "b9 r9 a1 a9 b9 r9 a9 r9 a9 b9 r9 r9 r9 b9 r9 r9 r9 r9",
            (2, "a"),
            (8, "b"),
            (11, "rest"),
            (15, "a")
        );
        var result = Score(new EpochNode { Start = 1, Length = 1 }, Sure, signal, new() { ContinuousStep = 1 });
        var counted = result.Activations!;
        Assert.Equal(
            (3, 1, 2, 3, 9),
            (counted.Trials, counted.Hits, counted.Wrong, counted.False, counted.IdleSeconds)
        );
        Assert.Equal(20, counted.FalsePerMinute);
        // The script stands still for seconds on end, which draws a warning of its own.
        Assert.EndsWith("(1 label).", result.Warnings.Single(warning => !warning.Contains("No channel changes")));
        Assert.Equal((1, 4, 1, 1.5), (result.Correct, result.Total, result.Undecided, result.DecisionTime));
    }

    [Fact]
    public void A_continuous_run_scores_no_window_that_holds_samples_of_a_training_trial()
    {
        // The window that ends at 4.9 s follows the second cue, but starts in the first trial.
        var signal = Scripted.Signal("b9 b9 b9 b9 a9 b9 r9 r9", (2, "a"), (4, "b"));
        var result = Score(
            new EpochNode { Length = 2 },
            Sure,
            signal,
            new() { ContinuousStep = 1, Split = Split.First(1) }
        );
        Assert.Equal(
            (1, 1, 0, 0),
            (result.Activations!.Trials, result.Activations.Hits, result.Activations.Wrong, result.Activations.False)
        );
    }

    [Fact]
    public void A_graph_that_learns_is_fitted_per_fold_and_then_run_without_cues()
    {
        string[] command =
        [
            "evaluate",
            Repo.File("graphs/ssvep-lda.json"),
            "--input",
            "sim:ssvep,trials=20,strength=3",
            "--set",
            "trials.start=2",
            "--continuous",
            "3",
        ];
        var json = Tool.Run([.. command, "--json"]).Json();
        Assert.Equal((20, 20), ((int)json["total"]!, (int)json["activations"]!["trials"]!));
        Assert.InRange((int)json["activations"]!["hits"]!, 16, 20);
        Assert.Contains("False activations", Tool.Run(command).Succeeded().Output);
        Tool.Run([.. command, "--split", "window"]).Refused("whole trials");
    }

    private static EvaluationResult Score(
        EpochNode trials,
        Node control,
        TestSignal signal,
        EvaluationOptions options
    ) => Rig.Chain(trials, new Scripted(), control).Evaluate([signal.Opener()], options, default);
}
