using SignalFlow.Dsp;

namespace SignalFlow.Tests;

/// <summary>The judge of channels, and what a run says of its verdicts.</summary>
public sealed class ChannelJudgeTests
{
    private const string Decoder = """
        "window": { "type": "window", "length": 1, "step": 1, "in": "pick" },
        "cca": { "type": "cca", "frequencies": [8, 12], "in": "window" },
        "choice": { "type": "argmax", "in": "cca" }
        """;

    private static readonly TestSignal Clean = SimulatedEeg.Make(30);

    [Theory]
    [InlineData("flat", "flat")]
    [InlineData("faint", "flat")]
    [InlineData("railed", "railed")]
    [InlineData("clipped", "railed")]
    [InlineData("mains", "mains")]
    [InlineData("noisy", "noisy")]
    [InlineData("bridged", "bridged")]
    [InlineData("duplicate", "duplicate")]
    [InlineData("missing", "missing")]
    public void A_fault_is_found_on_its_channel_alone_and_a_run_warns_of_it(string fault, string word)
    {
        var signal = Clean.With(fault, 3);
        var verdicts = Judge(signal);

        Assert.Equal(word, verdicts[3].Word);
        Assert.Equal([3], Unusable(verdicts));
        Assert.Contains($"C4 is bad ({word}). ", Assert.Single(Warnings(signal), text => text.Contains("is bad")));
    }

    [Theory, InlineData(1e-6), InlineData(1), InlineData(1e6)]
    public void The_size_of_the_signal_does_not_decide_what_is_usable(double gain) =>
        Assert.Equal([5], Unusable(Judge(Clean.With("noisy", 5).Changed((_, _, value) => gain * value))));

    [Fact]
    public void Hum_that_a_filter_removes_is_named_but_raises_no_warning()
    {
        var signal = Clean.With("hum", 1);
        var verdict = Judge(signal)[1];

        Assert.Equal(("mains", true), (verdict.Word, verdict.IsUsable));
        Assert.Equal(60 / Math.Sqrt(2), verdict.Hum, 0.5);
        Assert.Empty(Warnings(signal));
    }

    [Fact]
    public void One_noise_on_most_channels_is_not_taken_for_the_norm()
    {
        var random = new Random(2);
        double[] noise = [.. Enumerable.Range(0, Clean.Length).Select(_ => 40 * SimulatedEeg.Normal(random))];
        var signal = Clean.Changed((t, c, value) => c < 5 ? value + noise[t] : value);

        Assert.Equal([0, 1, 2, 3, 4], Unusable(Judge(signal)));
        Assert.Contains("Fz, C3, Cz, C4, Pz are bad (noisy)", Assert.Single(Warnings(signal)));
    }

    [Fact]
    public void Alpha_blinks_drift_and_a_brief_jolt_are_no_faults()
    {
        var random = new Random(3);
        var signal = Clean.Changed(
            (t, c, value) =>
                value
                + c switch
                {
                    0 => 300 * Math.Exp(-Math.Pow((t % 500 - 250) / 20.0, 2)),
                    1 => 20.0 * t,
                    2 when t is > 2000 and < 3250 => 500 * SimulatedEeg.Normal(random),
                    6 => 80 * double.SinPi(2 * 10.3 * t / SimulatedEeg.Rate),
                    _ => 0,
                }
        );

        Assert.All(Judge(signal), verdict => Assert.Equal("good", verdict.Word));
        Assert.Empty(Warnings(signal));
    }

    [Fact]
    public void Verdicts_are_the_same_at_any_block_size() =>
        Assert.Equal(Judge(Clean.With("noisy", 2), blockSize: 1), Judge(Clean.With("noisy", 2), blockSize: 977));

    [Fact]
    public void A_run_warns_of_a_fault_that_begins_later_or_in_a_short_recording()
    {
        var late = SimulatedEeg.Make(60).Changed((t, c, value) => c == 4 && t > 30 * SimulatedEeg.Rate ? 0 : value);

        Assert.Contains("Pz is bad (flat)", Assert.Single(Warnings(late)));
        Assert.Contains("Pz is bad (flat)", Assert.Single(Warnings(Clean.With("flat", 4).Slice(0, 1000))));
    }

    [Fact]
    public void A_run_does_not_warn_of_a_channel_that_it_leaves_out() => Assert.Empty(Warnings(Clean.With("flat", 7)));

    [Fact]
    public void Watching_allocates_nothing_once_warm()
    {
        var check = new ChannelCheck(Clean.Info, [0, 1, 2], _ => { });
        var blocks = Clean.With("flat", 1).Blocks(50).ToList();
        Action<SignalBlock> add = check.Add;
        blocks.ForEach(add);

        Assert.Equal(0, Allocation.Least(() => blocks.ForEach(add)));
    }

    [Fact]
    public void The_open_inputs_of_a_real_cap_are_found()
    {
        var channels = Tool.Run("inspect", Needs.Shared("data/xdf-ssvep/all_targets_trial1.xdf"), "--json").Json()[
            "channels"
        ]!;
        var good = channels.AsArray().Where(each => (string)each!["verdict"]! == "good");

        Assert.Equal("Cz P7 P3 Pz P4 P8 O1 Oz O2", string.Join(' ', good.Select(each => (string)each!["name"]!)));
    }

    private static IEnumerable<int> Unusable(ChannelVerdict[] verdicts) =>
        verdicts.Index().Where(each => !each.Item.IsUsable).Select(each => each.Index);

    private static ChannelVerdict[] Judge(TestSignal signal, int blockSize = 100)
    {
        var judge = signal.Info.NewJudge();
        foreach (var block in signal.Blocks(blockSize))
            judge.Add(block.Samples.Span, block.StartsSegment);
        return judge.Finish()!;
    }

    private static string[] Warnings(TestSignal signal) =>
        Rig.Parse($$""" "pick": { "type": "select", "exclude": "O2", "in": "eeg" }, {{Decoder}}""")
            .Run<Decision>(signal)
            .Warnings;
}
