namespace SignalFlow.Tests.Decoders;

public sealed class ControlTests
{
    private static readonly Window EverySecond = new() { Length = 1 };
    private static readonly EpochNode FourSeconds = new()
    {
        Length = 1,
        Step = 1,
        End = 4,
    };

    public static TheoryData<Gate, string, string> Gates =>
        new()
        {
            { new Gate(), "a1 b1 r1", "a b rest" },
            {
                new Gate { Idle = "rest" },
                "a1 r9 b1",
                "a - b"
            },
            {
                new Gate { Threshold = 0.5 },
                "a4 a5 b9",
                "- a b"
            },
            {
                new Gate { Margin = 0.3 },
                "a2 b3",
                "- b"
            },
            {
                new Gate { Dwell = 2 },
                "a9 a9 b9 b9 b9 b9 b9 b9",
                "- - - - b - - b"
            },
            {
                new Gate { Dwell = 1, Threshold = 0.5 },
                "a9 a1 a9 a9",
                "- - - a"
            },
            {
                new Gate { Dwell = 1 },
                "a9 ? a9 a9",
                "- - a"
            },
            {
                new Gate { Refractory = 3 },
                "a9 a9 b9 b9 b9",
                "a - - b -"
            },
            {
                new Gate { Dwell = 1, Refractory = 2 },
                "a9 a9 a9 a9 a9",
                "- a - - a"
            },
        };

    [Theory, MemberData(nameof(Gates), DisableDiscoveryEnumeration = true)]
    public void A_gate_gives_only_what_is_meant(Gate gate, string script, string expected) =>
        Assert.Equal(expected, Labels(Decide(EverySecond, gate, Scripted.Signal(script))));

    [Fact]
    public void A_gap_ends_both_the_dwell_and_the_refractory_time()
    {
        var signal = Scripted.Signal("a9 a9 a9 a9 a9") with
        {
            Gaps = new() { [10] = 5, [30] = 5 },
        };
        Assert.Equal("- - a - a", Labels(Decide(EverySecond, new Gate { Dwell = 1, Refractory = 60 }, signal)));
    }

    [Fact]
    public void A_trial_with_one_epoch_has_no_dwell() =>
        Assert.Equal(
            "a b",
            Labels(
                Decide(
                    new EpochNode { Length = 1 },
                    new Gate { Dwell = 5, Refractory = 5 },
                    Scripted.Signal("a9 b9", (0, "a"), (1, "b"))
                )
            )
        );

    [Fact]
    public void Evidence_is_summed_to_the_end_of_the_trial()
    {
        var decision = Assert.Single(
            Decide(FourSeconds, new Accumulate(), Scripted.Signal("b5 a2 a2 a2 b9", (0, "a")))
        );
        Assert.Equal(("a", 0, 3.9), (decision.Label, decision.Stamp.Start, decision.Stamp.Time));
        Near.Equal([0.6, 0.5, 0], decision.Scores.ToArray(), 1e-12);
    }

    [Fact]
    public void With_a_margin_it_stops_as_soon_as_the_lead_suffices_and_else_at_the_end()
    {
        var decisions = Decide(
            FourSeconds,
            new Accumulate { Margin = 1 },
            Scripted.Signal("a6 a6 b9 b9 b2 a1 b2 a1", (0, "a"), (4, "b"))
        );
        Assert.Equal([("a", 1.9), ("b", 7.9)], decisions.Select(decision => (decision.Label, decision.Stamp.Time)));
    }

    [Fact]
    public void Overlapping_trials_keep_their_own_evidence()
    {
        var decisions = Decide(FourSeconds, new Accumulate(), Scripted.Signal("a9 a9 b2 b2 b2 b2", (0, "a"), (2, "b")));
        Near.Equal([1.8, 0.4, 0, 0, 0.8, 0], [.. decisions.SelectMany(decision => decision.Scores.ToArray())], 1e-12);
    }

    [Fact]
    public void A_trial_that_loses_its_last_epoch_gets_no_label_and_is_not_forgotten() =>
        Assert.Equal(
            "- b -",
            Labels(
                Decide(
                    FourSeconds,
                    new Accumulate(),
                    Scripted.Signal("a9 a9 a9 ? b1 ? b1 b1 a9", (0, "a"), (4, "b"), (8, "a"))
                )
            )
        );

    [Fact]
    public void Without_cues_it_starts_afresh_after_each_decision()
    {
        var decisions = Decide(EverySecond, new Accumulate { Margin = 1 }, Scripted.Signal("a6 a6 a6 b9 b9 a1"));
        Assert.Equal([("a", 1.9), ("b", 4.9)], decisions.Select(decision => (decision.Label, decision.Stamp.Time)));
        Assert.Contains(
            "Give it a \"margin\"",
            Rig.Chain(EverySecond, new Scripted(), new Accumulate())
                .Run<Decision>(Scripted.Signal("a9"))
                .Warnings.Single()
        );
    }

    private static List<Decision> Decide(Node cutter, Node control, TestSignal signal) =>
        Rig.Chain(cutter, new Scripted(), control).Run<Decision>(signal).Items;

    private static string Labels(List<Decision> decisions) =>
        string.Join(' ', decisions.Select(decision => decision.Label ?? "-"));
}
