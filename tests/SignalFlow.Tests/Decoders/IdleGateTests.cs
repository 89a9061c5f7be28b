namespace SignalFlow.Tests;

public sealed class IdleGateTests
{
    private static readonly string[] Learned =
    [
        "no-calibration",
        "--set",
        "command.type=idlegate",
        "--set",
        "command.refractory=3",
    ];

    [Fact]
    public void The_template_keeps_quiet_on_noise_and_still_gets_the_simulators_trials()
    {
        var random = new Random(0);
        var noise = TestSignal.Of(256, [.. TestSignal.Read("sim:ssvep,trials=1").Info.Names], 256 * 600, (_, _) =>
            random.NextDouble()
        );
        var graph = Graph.Load(Repo.File("graphs/templates/no-calibration.json"), BuiltInNodes.Catalog);

        Assert.InRange(
            graph.WithoutCues(0.25).Run<Decision>(noise).Items.Count(decision => decision.Label is not null),
            0,
            5
        );
        Assert.InRange(Commands("no-calibration", "-i", "sim:ssvep,strength=0", "--duration", "600"), 0, 5);
        Assert.InRange(Tool.Run("evaluate", "no-calibration", "--json").Accuracy(), 0.8, 1);
        Assert.InRange(Tool.Run("evaluate", "no-calibration", "--continuous", "0.25", "--json").Accuracy(), 0.8, 1);
    }

    [Theory, InlineData(1), InlineData(4)]
    public void A_learned_threshold_holds_its_rate_on_other_idle_data(double perMinute)
    {
        using var folder = new TempFolder();
        string[] rest = ["-i", "sim:ssvep,strength=0,seed=3", "--set", $"command.falsePerMinute={perMinute}"];
        Tool.Run([
                "train",
                .. Learned,
                .. rest,
                "--duration",
                "900",
                "--continuous",
                "0.25",
                "--model",
                folder["m.json"],
            ])
            .Succeeded();

        // The same simulated person, for 15 minutes that it has not seen. Both counts are Poisson.
        var all = Commands("--model", folder["m.json"], "-i", "sim:ssvep,strength=0,seed=3", "--duration", "1800");
        var seen = Commands("--model", folder["m.json"], "-i", "sim:ssvep,strength=0,seed=3", "--duration", "900");
        var expected = 15 * perMinute;
        Assert.InRange(seen, expected - 4, expected - 1);
        Assert.Equal(expected, all - seen, 3 * Math.Sqrt(2 * expected));
        Assert.Contains(
            "every 0.25 s",
            Tool.Run("run", "--model", folder["m.json"], "-i", "sim:ssvep", "--continuous", "1").Error
        );
    }

    [Fact]
    public void It_refuses_data_that_is_too_short_or_not_idle()
    {
        using var folder = new TempFolder();
        string[] train = ["train", .. Learned, "--model", folder["m.json"]];

        Tool.Run([.. train, "--continuous", "0.25", "--duration", "60"]).Refused("takes 2 minutes of idle data");
        Tool.Run(train).Refused("Name the idle class");
        Tool.Run([.. train, "--set", "command.idle=rest"]).Refused("No training trial is of class \"rest\"");
    }

    private static int Commands(params string[] arguments) =>
        Tool.Run(["run", .. arguments, "--continuous", "0.25", "--json"])
            .JsonLines()
            .Count(row => row["label"] is not null);
}
