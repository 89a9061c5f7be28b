using System.Diagnostics;
using System.Text.Json.Nodes;
using SignalFlow.Lsl;
using static SignalFlow.Tests.LiveLab;

namespace SignalFlow.Tests;

/// <summary>
/// Kills each command at seeded moments. Loss is counted in seconds of signal, and the sender never gets more than one
/// ahead of what it has seen in the files, so a slow machine changes nothing and a writer that holds back more hangs.
/// </summary>
public sealed class KillTests : IDisposable
{
    private const int Second = (int)Rate;

    private readonly LiveLab lab = new();

    public void Dispose() => lab.Dispose();

    [Theory, InlineData(1, "KILL"), InlineData(2, "KILL"), InlineData(3, "HUP")]
    public void A_live_run_loses_at_most_a_second_in_any_format(int seed, string signal)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows() && signal != "KILL", "Needs POSIX signals.");
        string[] files = [.. Written.Formats.Select(format => lab.Folder.Write($"out.{format}", "old"))];
        var outputs = Written.Formats.Select(format =>
            $$""" "{{format}}": { "type": "output", "in": "eeg", "to": "out.{{format}}" }"""
        );
        var graph = lab.Folder.Write(
            "graph.json",
            $$"""
            { "nodes": { "eeg": { "type": "source" }, {{string.Join(',', outputs)}},
              "cut": { "type": "window", "in": "eeg", "length": 0.1, "step": 0.1 } } }
            """
        );
        var rows = lab.Folder["rows.csv"];
        var eeg = lab.Eeg();
        var run = lab.Start("run", graph, "--input", "lsl:type=EEG,timeout=60", "--tap", "cut", "--output", rows);

        var sent = SendAndKill(eeg, run, signal, new Random(seed), () => Math.Min(files.Min(Count), Rows(rows)));
        foreach (var file in files)
            AssertKept(file, sent);
        Assert.InRange(Rows(rows), sent - Second, sent);
    }

    [Theory, InlineData(4, false), InlineData(5, true)]
    public void A_recording_loses_at_most_a_second(int seed, bool hasOldFile)
    {
        var path = hasOldFile ? lab.Folder.Write("session.xdf", "old") : lab.Folder["session.xdf"];
        var eeg = lab.Eeg();
        var record = lab.Start("record", path, "--input", "lsl:name=Amp,timeout=60", "--overwrite");
        AssertKept(path, SendAndKill(eeg, record, "KILL", new Random(seed), () => Count(path)));
    }

    [Fact]
    public void A_recording_without_a_sample_leaves_the_old_file()
    {
        var path = lab.Folder.Write("session.xdf", "old");
        lab.Eeg();
        var outcome = lab.Run("record", path, "--input", "lsl:name=Amp,timeout=60", "--overwrite", "--duration", "0.5");
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("was left as it was", outcome.Error);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(lab.Folder.Root, "session*"))));
    }

    [Fact]
    public void A_full_disk_ends_a_live_run_with_an_error_and_whole_rows()
    {
        var path = lab.Folder["out.jsonl"];
        var graph = lab.Folder.Write("graph.json", """{ "nodes": { "eeg": { "type": "source" } } }""");
        var eeg = lab.Eeg();
        using var run = StartLimited("run", graph, "-i", "lsl:type=EEG,timeout=60", "--duration", "60", "-o", path);
        Assert.True(eeg.WaitForConsumers(Patience, lab.Deadline));
        var start = LslClock.Now;
        Send(eeg, 0, 60, start);
        Until(() => Count(path) >= 30);
        for (var sent = 60; sent < 60 * Second && !run.WaitForExit(10); sent += 5)
            Send(eeg, sent, 5, start);

        Child.Finish(run).Failed("out.jsonl cannot be written", "holds the results up to the failure");
        Assert.InRange(new FileInfo(path).Length, 1, Tool.FileLimit);
        Assert.EndsWith("}\n", File.ReadAllText(path));
        Written.Read(path).AssertStartOf(Signal, path);
    }

    [Fact]
    public void A_recording_that_reaches_the_largest_file_size_says_so_and_opens()
    {
        var path = lab.Folder["session.xdf"];
        var eeg = lab.Eeg();
        using var record = StartLimited("record", path, "--input", "lsl:name=Amp,timeout=60", "--duration", "60");
        Assert.True(eeg.WaitForConsumers(Patience, lab.Deadline));
        var start = LslClock.Now;
        Send(eeg, 0, 60, start);
        Until(() => Count(path) >= 30);
        Send(eeg, 60, 10 * Second, start);

        Child.Finish(record).Failed("session.xdf cannot be written: it has reached the largest size");
        Assert.InRange(Count(path), 30, Tool.FileLimit);
    }

    [Theory, InlineData("m.json", "train", "--model"), InlineData("a.html", "evaluate", "--report")]
    public void A_whole_file_that_reaches_the_largest_size_leaves_the_old_one(string name, string verb, string option)
    {
        var path = lab.Folder.Write(name, "old");
        using var process = StartLimited(verb, "calibrated-speller", "-i", "sim:ssvep,trials=20", option, path);

        Child.Finish(process).Failed($"{name} cannot be written: it has reached the largest size");
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(lab.Folder.Root, name + "*"))));
    }

    [Theory, InlineData("results.jsonl", "it has reached the largest size"), InlineData("/dev/full", "has room")]
    public void Standard_output_that_is_full_is_named_with_a_cure(string name, string mention)
    {
        var path = Path.Combine(lab.Folder.Root, name);
        using var process = Tool.StartLimited(["run", "ssvep-cca", "--json"], redirection: $"> '{path}'");
        Child.Finish(process).Failed("Standard output cannot be written", mention);
    }

    [Theory, InlineData("ssvep-cca", 0), InlineData("no-such-graph", 2)]
    public void A_log_that_is_full_changes_no_exit_code(string graph, int exitCode)
    {
        var log = lab.Folder.Write("log", new string('.', Tool.FileLimit));
        using var process = Tool.StartLimited(["run", graph, "--stats"], redirection: $"2>> '{log}'");
        Assert.Equal(exitCode, Child.Finish(process).ExitCode);
    }

    [Fact]
    public void Training_leaves_the_old_model_or_the_whole_new_one()
    {
        var random = new Random(6);
        var path = lab.Folder["model.json"];
        string[] train = ["train", "ssvep-lda", "--input", StudyBench.Simulated(1), "--model", path];
        var clock = Stopwatch.StartNew();
        lab.Run(train).Succeeded();
        var whole = clock.Elapsed;
        var learned = Learned();
        for (var round = 0; round < 3; round++)
        {
            File.WriteAllText(path, "old");
            var process = lab.Start(train);
            // The last round ends as the model is being written, which chance would seldom hit.
            if (round < 2)
                process.WaitForExit(whole * (0.4 + 0.6 * random.NextDouble()));
            else
                Until(() => process.HasExited || IsWriting());
            Kill(process, "KILL");
            if (File.ReadAllText(path) != "old")
                Assert.Equal(learned, Learned());
        }

        bool IsWriting() =>
            new DirectoryInfo(lab.Folder.Root)
                .EnumerateFiles("model.json*")
                .Any(file => file is { Exists: true, Length: > 3 });

        string Learned()
        {
            Model.Load(path);
            return JsonNode.Parse(File.ReadAllText(path))!["learned"]!.ToJsonString();
        }
    }

    [Fact]
    public void A_study_keeps_every_finished_unit_and_resumes_to_the_same_results()
    {
        var random = new Random(7);
        using var bench = new StudyBench();
        bench.Record("a.edf", 1);
        bench.Write(""" "subjects": "{subject}.edf", "graphs": "lda.json", "seeds": [0, 1, 2, 3, 4, 5] """);
        var units = bench.Plan().Units;
        for (var round = 0; round < 3; round++)
        {
            var goal = Math.Min(units.Count, bench.UnitFiles.Length + random.Next(1, 5));
            var process = lab.Start([.. bench.Command, "--threads", "1"]);
            Until(() => bench.UnitFiles.Length >= goal);
            var finished = bench.UnitFiles.ToDictionary(file => file, File.ReadAllText);
            Thread.Sleep(random.Next(5));
            Kill(process, "KILL");
            Assert.All(finished, unit => Assert.Equal(unit.Value, File.ReadAllText(unit.Key)));
            Assert.Equal(bench.UnitFiles.Length, (int)bench.Run("--status", "--json").Json()["done"]!);
        }
        bench.Run().Succeeded();
        Assert.Equal(bench.Undisturbed(), StudyBench.Contents(bench.Results));
    }

    private static double Signal(int n) => 30 * Math.Sin(0.7 * n) + 11 * Math.Sin(0.013 * n * n);

    private static void Send(LslOutlet eeg, int first, int count, double start) =>
        eeg.Push<double>(
            [.. Enumerable.Range(first, count).Select(Signal)],
            [.. Enumerable.Range(first, count).Select(n => start + n / Rate)]
        );

    private static int Count(string path)
    {
        try
        {
            return Written.Read(path).Values.Length;
        }
        catch (Exception e) when (e is SignalFlowException or IOException)
        {
            return 0;
        }
    }

    private static int Rows(string path)
    {
        if (!File.Exists(path))
            return 0;
        using var file = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        return file.ReadToEnd().Count('\n') - 1;
    }

    private static void AssertKept(string path, int sent)
    {
        var written = Written.Read(path);
        Assert.InRange(written.Values.Length, sent - Second, sent);
        written.AssertStartOf(Signal, path);
    }

    private static void Kill(Process process, string signal)
    {
        if (signal == "KILL")
            process.Kill();
        else
            Child.Run("sh", ["-c", $"kill -{signal} {process.Id}"]).Succeeded();
        // Where the tests run under nohup, a hang-up is ignored.
        if (!process.WaitForExit(Patience))
            process.Kill();
        process.WaitForExit();
    }

    private Process StartLimited(params string[] arguments) =>
        Tool.StartLimited(arguments, new() { ["LSLAPICFG"] = lab.Config.FilePath! });

    private int SendAndKill(LslOutlet eeg, Process process, string signal, Random random, Func<int> saved)
    {
        Assert.True(eeg.WaitForConsumers(Patience, lab.Deadline));
        var start = LslClock.Now;
        var sent = random.Next(2 * Second, 5 * Second);
        Send(eeg, 0, sent, start);
        Until(() => saved() >= sent - Second / 2);
        for (var bursts = random.Next(1, 11); bursts > 0; bursts--)
        {
            var count = random.Next(1, 6);
            Send(eeg, sent, count, start);
            sent += count;
            Thread.Sleep(random.Next(10));
        }
        Kill(process, signal);
        return sent;
    }
}
