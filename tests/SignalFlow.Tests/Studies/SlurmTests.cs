using System.Text.Json.Nodes;

namespace SignalFlow.Tests;

public sealed class SlurmTests
{
    // A shell would run these, and Slurm would expand the %j.
    private const string Awkward = "it's \"$(touch ran)\" `touch ran`; %j é";

    [Fact]
    public void A_study_on_two_nodes_survives_a_killed_task_and_equals_the_local_run()
    {
        using var bench = new StudyBench(results: Awkward) { Plugins = [DocsTests.Built("Plugin")] };
        using var cluster = new SlurmCluster();
        bench.Record($"{Awkward}.edf", 1);
        bench.Record("b.edf", 2);
        bench.Folder.Write(
            "own.json",
            """{ "extends": "lda.json", "nodes": { "scores": { "type": "linelength" } } }"""
        );
        bench.Write(
            """
            "subjects": "{subject}.edf", "graphs": ["cca.json", "own.json"],
            "grid": { "trials.length": [1, 2] }, "split": ["trial", "subject"], "folds": 2
            """
        );
        var units = UnitRunner.Batches(bench.Plan().Units).SelectMany(batch => batch).ToList();
        Assert.Equal(16, units.Count);
        string[] slurm = ["--slurm", "--partition", "lab", "--time", "7", "--memory", "600M"];

        Study("--slurm", "--partition", "lab; touch ran").Refused("Slurm refused the job", "invalid partition");

        // The default partition starts nothing.
        Assert.Contains("an array of 2 tasks", Study("--slurm", "--tasks", "2").Succeeded().Error);
        var stranger = cluster
            .Run("sbatch", "--parsable", "--output=/dev/null", "--wrap=true")
            .Succeeded()
            .Output.Trim();
        Assert.Equal("0 of 16 units done, 16 queued.\n", Study("--slurm").Succeeded().Output);
        Assert.Equal("Cancelled 2 tasks.\n", Study("--cancel").Succeeded().Output);
        Assert.Equal([stranger], Queue("%i"));
        Assert.Equal("0 of 16 units done, 16 missing.\n", Study("--status").Succeeded().Output);
        cluster.Run("scancel", stranger).Succeeded();

        // The first two tasks cannot end while a unit of each is held, so one is certain to be killed in the middle.
        using (bench.Hold(units[1]))
        {
            using (bench.Hold(units[5]))
            {
                Assert.Contains($"an array of {SlurmCluster.ArrayLimit} tasks", Study(slurm).Succeeded().Error);
                cluster.Until("both nodes have done what they can", () => bench.UnitFiles.Length == 6);
                Assert.Equal(
                    ["one lab 7:00 600M", "two lab 7:00 600M"],
                    Queue("%N %P %l %m", "--states=RUNNING").Order()
                );
                Assert.Equal("6 of 16 units done, 2 running, 8 queued.\n", Study("--status").Succeeded().Output);
            }
            cluster
                .Run(
                    "scancel",
                    "--signal=KILL",
                    "--batch",
                    Queue("%i").Single(task => task.EndsWith("_0", StringComparison.Ordinal))
                )
                .Succeeded();
            cluster.Until("the other tasks have ended", () => Queue("%i").Length == 0);
        }
        var status = Study("--status", "--json").Json();
        Assert.Equal((15, 1), ((int)status["done"]!, (int)status["failed"]!));
        Assert.Contains("0.log", (string)Assert.Single(status["failures"]!.AsArray())!);

        Assert.Contains("Submitted 1 unit as job", Study([.. slurm, "--wait"]).Succeeded().Error);
        Assert.Equal(bench.Undisturbed(), StudyBench.Contents(bench.Results));
        Assert.Empty(Directory.GetFiles(bench.Folder.Root, "ran", SearchOption.AllDirectories));

        Outcome Study(params string[] more) => cluster.SignalFlow([.. bench.Command, .. more]);

        string[] Queue(string format, params string[] more) =>
            cluster.Run(["squeue", "--noheader", "--array", $"--format={format}", .. more]).Succeeded().Lines;
    }

    [Fact]
    public void Without_Slurm_the_user_is_sent_to_the_login_node()
    {
        using var bench = new StudyBench().Write(""" "subjects": { "a": "sim:ssvep" }, "graphs": "cca.json" """);
        using var process = Tool.Start([.. bench.Command, "--slurm"], new() { ["PATH"] = bench.Folder.Root });
        Child.Finish(process).Refused("scontrol cannot be started", "login node");
    }

    [Theory]
    [InlineData("MaxArraySize            = 1001\nMaxJobCount             = 10000\n", 1001)]
    [InlineData(
        "MaxArraySize            = 4000001\nSchedulerParameters     = bf_continue,max_array_tasks=500,defer\n",
        500
    )]
    public void The_array_limit_is_the_lower_of_the_two_that_a_site_can_set(string configuration, int limit) =>
        Assert.Equal(limit, SlurmClient.ArrayLimit(configuration));

    [Fact]
    public void A_site_without_arrays_is_told_what_to_do() =>
        Assert.Contains(
            "without --slurm",
            Assert.Throws<SignalFlowException>(() => SlurmClient.ArrayLimit("MaxArraySize = 0")).Message
        );

    [Fact]
    public void A_task_runs_the_graph_as_submitted_and_refuses_a_recording_that_has_changed_since()
    {
        using var bench = new StudyBench();
        bench.Record("a.edf", 1);
        bench.Record("b.edf", 2);
        var plan = bench.Write(""" "subjects": "{subject}.edf", "graphs": "lda.json", "folds": 2 """).Plan();
        var results = new StudyFolder(bench.Results);
        results.Prepare(plan.Study);
        SlurmTask.Save(bench.Folder["0.json"], plan.Units);
        bench.Folder.Write("lda.json", "being edited");
        bench.Record("b.edf", 3);

        Assert.Equal(1, Tool.Run("study", "--task", "--output", bench.Results, bench.Folder["0.json"]).ExitCode);
        Assert.Equal([true, true, false, false], plan.Units.Select(results.Has));
        Assert.Contains("b.edf changed after the job was submitted", results.Failure(plan.Units[2].Key));

        var task = JsonNode.Parse(File.ReadAllText(bench.Folder["0.json"]))!;
        task["software"] = "0.0.1";
        Tool.Run("study", "--task", "--output", bench.Results, bench.Folder.Write("0.json", task.ToJsonString()))
            .Refused("not written by this version");
    }
}
