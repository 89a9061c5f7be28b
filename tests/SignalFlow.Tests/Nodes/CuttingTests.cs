namespace SignalFlow.Tests;

public sealed class CuttingTests
{
    // Each value is its own sample number.
    private static readonly TestSignal Ramp = TestSignal.Of(100, ["a"], 3000, (t, _) => t);

    [Fact]
    public void Windows_do_not_drift_when_the_step_falls_between_samples() =>
        Assert.Equal(
            Enumerable.Range(0, 233).Select(n => Math.Round(12.5 * n)),
            Firsts(Rig.Chain(new Window { Length = 1, Step = 0.125 }).Run<Epoch>(Ramp))
        );

    [Fact]
    public void A_missing_value_costs_exactly_the_windows_that_hold_it()
    {
        var windows = Rig.Chain(new Butterworth { Low = 1 }, new Window { Length = 1, Step = 0.5 })
            .Run<Epoch>(Ramp.WithValue(1020, 0, double.NaN));
        Assert.Equal(Enumerable.Range(0, 59).Except([19, 20]), windows.Items.Select(epoch => epoch.Stamp.Index));
        Assert.Matches(@"missing values.*\(2 epochs\)", Assert.Single(windows.Warnings));
    }

    [Fact]
    public void A_missing_value_in_a_channel_that_is_not_used_costs_nothing()
    {
        var signal = TestSignal.Of(100, ["a", "dead"], 500, (t, c) => c == 0 ? t : double.NaN);
        Assert.Equal(
            5,
            Rig.Chain(new Butterworth { Low = 1 }, new Select { Channels = ["a"] }, new Window { Length = 1 })
                .Run<Epoch>(signal)
                .Items.Count
        );
    }

    [Fact]
    public void No_window_spans_a_gap()
    {
        var windows = Rig.Chain(new Window { Length = 1 })
            .Run<Epoch>(Ramp.Slice(0, 500) with { Gaps = new() { [250] = 3 } });
        Assert.Equal([0, 100, 250, 350], Firsts(windows));
        Assert.Contains("(1 gap)", Assert.Single(windows.Warnings));
    }

    [Fact]
    public void Sliding_epochs_stay_inside_their_trial_and_keep_its_label()
    {
        var node = new EpochNode
        {
            Start = -0.5,
            Length = 1,
            Step = 0.5,
            End = 1.5,
            Labels = new Dictionary<string, string> { ["1"] = "left", ["S 2"] = "right" },
        };
        var epochs = Rig.Chain(node)
            .Run<Epoch>(Ramp with { Markers = [new(200, "1.0"), new(300, "other"), new(900, "s  2")] });
        Assert.Equal([150, 200, 250, 850, 900, 950], Firsts(epochs));
        Assert.Equal(
            [("left", 0, 2.0), ("right", 1, 9.0)],
            epochs.Items.Select(epoch => (epoch.Stamp.Truth, epoch.Stamp.Trial, epoch.Stamp.Cue!.Value)).Distinct()
        );
    }

    [Fact]
    public void A_gap_in_a_trial_costs_only_the_epochs_that_touch_it()
    {
        // Half a second is missing from 3.2 s on, so the epoch at 4 s starts at sample 350.
        var epochs = Rig.Chain(
                new EpochNode
                {
                    Length = 1,
                    Step = 1,
                    End = 4,
                }
            )
            .Run<Epoch>(
                Ramp with
                {
                    Markers = [new(200, "x")],
                    Gaps = new() { [320] = 0.5 },
                }
            );
        Assert.Equal([200, 350, 450], Firsts(epochs));
        Assert.Matches(@"gap.*\(1 epoch\)", Assert.Single(epochs.Warnings));
    }

    [Fact]
    public void An_epoch_never_reaches_into_the_next_stored_trial()
    {
        var trials = Ramp.Slice(0, 400) with
        {
            Markers = [new(0, "a"), new(200, "b")],
            Gaps = new() { [200] = 0 },
        };
        Assert.Equal(
            [100, 300],
            Firsts(
                Rig.Chain(
                        new EpochNode
                        {
                            Start = 1,
                            Length = 1,
                            Step = 1,
                            End = 4,
                        }
                    )
                    .Run<Epoch>(trials)
            )
        );
    }

    [Theory, InlineData(900, true), InlineData(1500, false)]
    public void A_marker_may_come_ten_seconds_late(int samplesLate, bool isCut)
    {
        using var run = Rig.Chain(new EpochNode { Start = -0.5, Length = 1 }).Bind(Ramp.Info).Start();
        var firsts = new List<double>();
        run.Observe<Epoch>("n1").Subscribe(epoch => firsts.Add(epoch.Samples.Span[0]));
        run.Push(Ramp.Samples.AsMemory(0, 300 + samplesLate));
        run.Mark("x", 300);
        run.Complete();
        Assert.Equal(isCut ? [250] : [], firsts);
        Assert.Equal(!isCut, run.Warnings.Any(warning => warning.Contains("ten seconds late")));
    }

    [Fact]
    public void Resampling_keeps_markers_and_times_in_place()
    {
        var signal = Ramp with
        {
            Markers = [new(500, "x"), new(2000, "y")],
            Gaps = new() { [1001] = 2 },
        };
        var epochs = Rig.Chain(new Resample { Rate = 250 }, new EpochNode { Length = 1 }).Run<Epoch>(signal);
        Near.Equal([500, 2000], [.. Firsts(epochs)], 2e-4);
        Near.Equal([5, 22], [.. epochs.Items.Select(epoch => epoch.Stamp.Start)], 2e-4);
        Assert.Equal(250, epochs.Items[0].Samples.Length);
    }

    [Fact]
    public void A_run_without_epochs_says_why_and_lists_the_markers()
    {
        Tool.Run("run", "ssvep-cca", "--set", """trials.labels={"33025":"10"}""")
            .Refused("No epoch was cut", "\"33025\"", "\"8.57\" x10, \"10\" x10");
        Tool.Run("run", "ssvep-cca", "--set", "trials.start=300").Refused("None of the 40 trials", "\"15\" x10");
        Assert.Contains("no markers", Assert.Single(Rig.Chain(new EpochNode { Length = 1 }).Run<Epoch>(Ramp).Warnings));
        Assert.Contains("lasts 30 s", Assert.Single(Rig.Chain(new Window { Length = 31 }).Run<Epoch>(Ramp).Warnings));
    }

    [Fact]
    public void A_label_that_never_comes_is_pointed_out()
    {
        var node = new EpochNode
        {
            Length = 1,
            Labels = new Dictionary<string, string> { ["8"] = "8", ["1O"] = "10" },
        };
        var warnings = Rig.Chain(node).Run<Epoch>(Ramp with { Markers = [new(0, "8"), new(500, "10")] }).Warnings;
        Assert.Contains("lists \"1O\", which never came", Assert.Single(warnings));
        Assert.Empty(Rig.Chain(node).Run<Epoch>(Ramp with { Markers = [new(0, "8")] }).Warnings);
    }

    [Fact]
    public void Without_cues_branches_keep_their_distance()
    {
        var graph = Rig.Parse(
            """
            "a": { "type": "epoch", "in": "eeg", "start": 1, "length": 1 },
            "b": { "type": "epoch", "in": "eeg", "start": 3, "length": 1 },
            "both": { "type": "join", "in": ["a", "b"] }
            """
        );
        Assert.Equal([50, 250], graph.WithoutCues(0.5).Run<Epoch>(Ramp).Items[1].Samples[..2].ToArray());
    }

    private static IEnumerable<double> Firsts(Results<Epoch> epochs) =>
        epochs.Items.Select(epoch => epoch.Samples.Span[0]);
}
