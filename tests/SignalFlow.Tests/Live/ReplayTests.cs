using SignalFlow.Lsl;
using static SignalFlow.Tests.LiveLab;

namespace SignalFlow.Tests;

public sealed class ReplayTests : IDisposable
{
    private const string Live = "lsl:type=EEG";
    private const string Simulated = "sim:ssvep,trials=12";

    private readonly LiveLab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_run_gives_the_decisions_of_the_file_and_ends_with_the_replay_whichever_starts_first(bool runFirst)
    {
        string[] play = ["replay", Simulated, "--wait", "--speed", "500"];
        string[] decode =
        [
            "run",
            "ssvep-cca",
            "--input",
            Live + ",timeout=60",
            "--markers",
            "lsl:type=Markers",
            "--json",
        ];
        var first = lab.Start(runFirst ? decode : play);
        Hear(first, "Waiting");
        var second = lab.Start(runFirst ? play : decode);
        var live = Decisions(Child.Finish(runFirst ? first : second));
        Assert.Equal(12, live.Length);
        Assert.Equal(Decisions(Tool.Run("run", "ssvep-cca", "--input", Simulated, "--json")), live);
        Child.Finish(runFirst ? second : first).Succeeded();
    }

    [Fact]
    public void A_model_trained_on_one_exoskeleton_recording_decides_alike_on_another_from_the_file_and_over_LSL()
    {
        var files = Directory.GetFiles(Needs.Shared("data/exoskeleton/subject03"), "*.gdf").Order().ToArray();
        var (graph, model) = (Repo.File("graphs/datasets/exoskeleton-cca.json"), lab.Folder["model.json"]);
        Tool.Run("train", graph, "--set", "choice.type=lda", "--input", files[0], "--model", model).Succeeded();
        var expected = Decisions(Tool.Run("run", "--model", model, "--input", files[1], "--json"));
        lab.Start("replay", files[1], "--wait", "--speed", "10000");
        Assert.Equal(24, expected.Length);
        Assert.Equal(expected, Decisions(lab.Run("run", "--model", model, "--input", Live + ",timeout=60", "--json")));
    }

    [Fact]
    public void Evaluate_and_train_take_a_live_input_for_a_duration()
    {
        string[] evaluate = ["evaluate", "ssvep-lda", "--duration", "122", "--json", "--input"];
        lab.Start("replay", "sim:ssvep", "--wait", "--speed", "500", "--name", "A");
        lab.Start("replay", "sim:ssvep", "--wait", "--speed", "500", "--name", "B");
        var (file, live) = (
            Tool.Run([.. evaluate, "sim:ssvep"]).Json(),
            lab.Run([.. evaluate, "lsl:name=A,timeout=60"]).Json()
        );
        Assert.Equal((20, (int)file["correct"]!), ((int)live["total"]!, (int)live["correct"]!));

        Tool.Run("train", "ssvep-lda", "--duration", "122", "--model", lab.Folder["file.json"]).Succeeded();
        lab.Run(
                "train",
                "ssvep-lda",
                "--duration",
                "122",
                "--model",
                lab.Folder["live.json"],
                "--input",
                "lsl:name=B,timeout=60"
            )
            .Succeeded();
        string[] With(string model) =>
            Decisions(Tool.Run("run", "--model", lab.Folder[model], "--input", "sim:ssvep,seed=2,trials=4", "--json"));
        Assert.Equal(With("file.json"), With("live.json"));
    }

    [Fact]
    public async Task Every_bit_marker_gap_and_stored_trial_comes_through_to_a_slow_reader()
    {
        var expected = lab.Read(new Stored());
        using var replay = new Replay(new Stored(), new ReplayOptions { Speed = 1e6, Lsl = lab.Config });
        var source = lab.Open();
        var playing = Background.RunAsync(
            () =>
            {
                replay.Play(lab.Deadline);
                return replay.Sent;
            },
            lab.Deadline
        );
        Until(() => source.Status.Lag > 359);
        var blocks = lab.Read(source);
        Assert.Equal(new Stored().Info.Rate, source.Info.Rate);
        Assert.Equal(expected.Values(), blocks.Values());
        Assert.Equal(expected.Markers(), blocks.Markers());
        Assert.Equal(expected.Starts(), blocks.Starts());
        Assert.Equal(expected[^1].Times.Span[^1], blocks[^1].Times.Span[^1] - blocks[0].Times.Span[0], 1e-6);
        Assert.Contains("a gap of 0.02 s", Assert.Single(source.Warnings));
        Assert.Equal(Stored.Length, await playing);
    }

    [Fact]
    public void Waiting_does_not_hang_when_nobody_wants_the_markers_and_real_time_is_kept()
    {
        var replay = lab.Start("replay", "sim:ssvep", "--wait", "--duration", "1", "--name", "Sim");
        var (inlet, values, stamps, count) = (lab.Inlet("Sim"), new double[8], new double[1], 0);
        for (; count < 256 && inlet.Pull<double>(values, stamps, Patience, lab.Deadline).Count > 0; count++)
            Assert.True(stamps[0] < LslClock.Now + 1e-6, "A sample came before its time.");
        Assert.Equal(256, count);
        Assert.Contains("Played 256 samples", Child.Finish(replay).Succeeded().Error);
    }

    [Fact]
    public void Markers_from_this_clock_land_on_a_signal_from_another()
    {
        string[] shifted = ["--time", "--monotonic", "5000", "--fork", "--kill-child"];
        Assert.SkipUnless(
            Child.Run(Needs.Program("unshare"), [.. shifted, "true"]).ExitCode == 0,
            "Needs the right to make a time namespace."
        );
        string[] play =
        [
            "dotnet",
            typeof(Cli.App).Assembly.Location,
            "replay",
            "sim:ssvep,rate=50",
            "--wait",
            "--duration",
            "2",
        ];
        var replay = lab.Own(
            Child.Start("unshare", [.. shifted, .. play], environment: new() { ["LSLAPICFG"] = lab.Config.FilePath! })
        );
        try
        {
            var (cues, source) = (lab.Markers(), lab.Open(new Source { Markers = "lsl:name=Cues" }));
            var first = lab.Read(source, 1)[0].Times.Span[0];
            Assert.InRange(LslClock.Now - first, -0.01, Patience.TotalSeconds);
            cues.Push(["go"], first + 1);
            Assert.Equal([new Marker(50, "go")], lab.Read(source).Markers());
        }
        finally
        {
            replay.Kill();
        }
    }

    [Fact]
    public void A_killed_replay_is_waited_for_and_each_warning_is_shown_once()
    {
        var replay = lab.Start("replay", "sim:ssvep", "--wait", "--speed", "10");
        var run = lab.Start("run", "ssvep-cca", "--input", Live + ",timeout=60", "--json");
        Assert.NotNull(run.StandardOutput.ReadLine());
        replay.Kill();
        Hear(run, "Waiting for it to come back");
        lab.Start("replay", "sim:ssvep", "--wait", "--speed", "10", "--duration", "8");
        var outcome = Child.Finish(run).Succeeded();
        Assert.Single(outcome.Error.Split('\n'), line => line.Contains("resumes as a new segment"));
        Assert.DoesNotContain("Waiting for it to come back", outcome.Error);
        Assert.NotEmpty(outcome.Lines);
    }

    /// <summary>
    /// Stored trials, one short gap, a rate that has no short decimal form, and markers that share a sample.
    /// </summary>
    private sealed class Stored : SignalSource
    {
        public const int Length = 60_000;
        private long next;

        public override string Name => "stored";

        public override SignalInfo Info { get; } = new(100 + 1 / 3.0, ["Oz"]);

        public override long? SampleCount => Length;

        public override bool TryRead(int maxSamples, out SignalBlock block, CancellationToken cancellation = default)
        {
            long[] samples = [.. Enumerable.Range(0, next < Length ? 500 : 0).Select(t => next + t)];
            block = new SignalBlock
            {
                Samples = samples.Select(n => Math.Sin(n)).ToArray(),
                Times = samples.Select(n => (n + (n >= 3000 ? 2 : 0)) / Info.Rate).ToArray(),
                Markers = new Marker[] { new(next, "trial"), new(next, "µ ünï"), new(next + 499, "") },
                FirstSample = next,
                StartsSegment = next % 1000 == 0,
            };
            next += samples.Length;
            return samples.Length > 0;
        }
    }
}
