using SignalFlow.Lsl;
using static SignalFlow.Tests.LiveLab;

namespace SignalFlow.Tests;

public sealed class LiveCommandTests : IDisposable
{
    private readonly LiveLab lab = new();

    public void Dispose() => lab.Dispose();

    [Fact]
    public void Streams_are_listed_and_no_match_or_several_say_what_was_found()
    {
        lab.Eeg("one");
        lab.Eeg("two");
        var listed = RunUntilBothAnswer("streams", "--json").Json().AsArray();
        Assert.Equal(
            ["Amp one 100", "Amp two 100"],
            listed.Select(stream => $"{stream!["name"]} {stream["sourceId"]} {stream["rate"]}")
        );
        RunUntilBothAnswer("run", "ssvep-cca", "--input", "lsl:type=eeg,timeout=0.2")
            .Refused("No LSL stream matches", "\"Amp\" (type=EEG", "firewall");
        RunUntilBothAnswer("run", "ssvep-cca", "--input", "lsl:type=EEG", "--duration", "0.5")
            .Refused("2 LSL streams match", "lsl:source_id=one");

        // Streams get half a second to answer, which a busy machine may miss.
        Outcome RunUntilBothAnswer(params string[] arguments)
        {
            for (var attempt = 1; ; attempt++)
            {
                var outcome = lab.Run(arguments);
                if (attempt == 3 || (outcome.Output + outcome.Error).Split("\"Amp\"").Length > 2)
                    return outcome;
            }
        }
    }

    [Theory]
    [InlineData("run ssvep-cca --input lsl:Amp", "lsl:name=Amp")]
    [InlineData("run ssvep-cca --input lsl:type=EEG --markers Cues", "lsl:name=Cues")]
    [InlineData("run ssvep-cca --input lsl:a]b=1", "not a stream property")]
    [InlineData("run ssvep-cca --markers lsl:type=Markers", "--markers is for a live input")]
    [InlineData("run ssvep-cca --output lsl:type=X", "lsl:name=NAME")]
    [InlineData("run ssvep-cca --tap trials --output lsl:name=X", "cannot carry epochs")]
    [InlineData("replay lsl:type=EEG", "live already")]
    [InlineData("record out.edf", ".xdf")]
    public void Mistakes_are_refused_with_their_cure(string command, string cure) =>
        Tool.Run(command.Split(' ')).Refused(cure);

    [Fact]
    public void Decisions_features_and_a_signal_are_published()
    {
        const string Simulated = "sim:ssvep,trials=2";
        var graph = lab.Folder.Write(
            "graph.json",
            $$"""
            { "extends": {{System.Text.Json.JsonSerializer.Serialize(Repo.File("graphs/ssvep-cca.json"))}}, "nodes": {
                "a": { "type": "output", "in": "band", "to": "lsl:name=Clean,type=Filtered" },
                "b": { "type": "output", "in": "scores", "to": "lsl:name=Cca" } } }
            """
        );
        var replay = lab.Own(
            new Replay(lab.Own(new Graph().OpenInput(Simulated)), new ReplayOptions { Speed = 100, Lsl = lab.Config })
        );
        var run = lab.Start(
            "run",
            graph,
            "--input",
            "lsl:type=EEG,timeout=60",
            "--tap",
            "choice",
            "--output",
            "lsl:name=Bci"
        );
        var (labels, scores, features) = (lab.Inlet("Bci"), lab.Inlet("Bci-scores"), lab.Inlet("Cca"));
        var (signal, cues) = (lab.Inlet("Clean"), lab.Inlet("Clean-markers"));
        replay.WaitForConsumer(lab.Deadline);
        replay.Play(lab.Deadline);
        Child.Finish(run).Succeeded();

        var expected = Tool.Run("run", "ssvep-cca", "--input", Simulated, "--json").JsonLines();
        var numbers = expected
            .SelectMany(line => line["scores"]!.AsObject().Select(score => (double)score.Value!))
            .ToArray();
        Assert.Equal(expected.Select(line => (string)line["label"]!), All<string>(labels, 2));
        Assert.Equal(expected.Select(line => (string)line["truth"]!), All<string>(cues, 2));
        Assert.Equal(numbers, All<double>(scores, 2));
        Assert.Equal(numbers, All<double>(features, 2));
        Assert.Equal(["8.57", "10", "12", "15"], scores.Info.Channels.Select(channel => channel.Label));
        Assert.Equal(
            ("Filtered", 256, "Oz"),
            (signal.Info.Type, signal.Info.NominalRate, signal.Info.Channels[0].Label)
        );
        Assert.Equal(8 * replay.Total, All<double>(signal, (int)replay.Total).Length);
    }

    [Fact]
    public void A_recorded_replay_gives_the_decisions_of_its_source_and_is_not_overwritten()
    {
        const string Simulated = "sim:ssvep,trials=6";
        var path = lab.Folder["session.xdf"];
        Hear(lab.Start("replay", Simulated, "--wait", "--speed", "50"), "Waiting");
        lab.Run("record", path).Succeeded();
        string[] From(string input) => Decisions(Tool.Run("run", "ssvep-cca", "--input", input, "--json"));
        Assert.Equal(From(Simulated), From(path));

        var bytes = File.ReadAllBytes(path);
        Tool.Run("record", path).Refused("already exists", "--overwrite");
        Assert.Equal(bytes, File.ReadAllBytes(path));

        Needs.That(File.Exists("/usr/include/xdf.h"), "libxdf");
        Child
            .Run(
                Needs.Program("g++"),
                [Repo.File("tests/SignalFlow.Formats.Tests/Peers/libxdf.cpp"), "-o", lab.Folder["peer"], "-lxdf"]
            )
            .Succeeded();
        var lines = Child
            .Run(lab.Folder["peer"], [path, lab.Folder.Root])
            .Succeeded()
            .Lines.Select(line => line.Split('\t'))
            .ToList();
        Assert.Equal(6, lines.Count(line => line[0] == "marker"));
        var stream = Assert.Single(lines, line => line is ["stream", _, "EEG", "double64", "256", "Oz", ..]);
        Assert.Equal(38 * 256 * 8 * sizeof(double), new FileInfo(lab.Folder[$"{stream[1]}.values"]).Length);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_recording_that_is_killed_or_stopped_keeps_the_chosen_streams(bool killed)
    {
        var (eeg, other, path, start) = (lab.Eeg(), lab.Eeg("other", "Other"), lab.Folder["session.xdf"], LslClock.Now);
        var record = lab.Start("record", path, "--input", "lsl:name=Amp", "--markers", "lsl:type=Markers");
        Assert.True(eeg.WaitForConsumers(Patience, lab.Deadline));
        var cues = lab.Markers(LslFormat.Int32);
        Hear(record, "Recording Cues");
        cues.Push([33025], start + 1);
        Push(eeg, 0, 300, n => start + n / Rate);
        Until(() => Tool.Run("info", path, "--json").Output.Contains("33025") && (int)Info(path)["samples"]! == 300);
        Assert.Equal(0, other.ConsumerCount);
        if (killed)
            record.Kill();
        else
            Interrupt(record);
        Assert.Equal(killed, Child.Finish(record).ExitCode != 0);
        Assert.Equal((300, 100), ((int)Info(path)["samples"]!, (int)Info(path)["markers"]![0]!["sample"]!));
    }

    [Fact]
    public void A_live_run_shows_its_status_and_stops_cleanly()
    {
        lab.Start("replay", "sim:ssvep");
        var run = lab.Start("run", "ssvep-cca", "--input", "lsl:type=EEG,timeout=60", "--continuous", "0.5", "--json");
        Assert.NotNull(run.StandardOutput.ReadLine());
        Assert.Matches(@"^SimulatedSSVEP: rate \d+\.\d Hz, lag \d+ ms, 0 dropped$", Hear(run, " lag "));
        Interrupt(run);
        Assert.Contains("Stopped.", Child.Finish(run).Succeeded().Error);
    }

    private T[] All<T>(LslInlet inlet, int samples)
    {
        Until(() => inlet.SamplesWaiting >= samples);
        var values = new T[inlet.SamplesWaiting * inlet.Info.ChannelCount];
        inlet.Pull<T>(values, [], Patience, lab.Deadline);
        return values;
    }
}
