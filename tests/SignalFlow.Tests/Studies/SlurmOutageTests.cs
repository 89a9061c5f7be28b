namespace SignalFlow.Tests;

/// <summary>Slurm's commands are scripts here, which fail in the words of the real ones.</summary>
public sealed class SlurmOutageTests : IDisposable
{
    private const string TimedOut = "Socket timed out on send/recv operation";
    private const string SubmissionTimesOut =
        $"echo 'sbatch: error: Batch job submission failed: {TimedOut}' >&2; exit 1";

    private readonly StudyBench bench = new StudyBench().Write(
        $$""" "subjects": { "a": "{{StudyBench.Simulated(1)}}" }, "graphs": "lda.json", "folds": 2 """
    );

    private string[] Jobs => Directory.GetDirectories(Path.Combine(bench.Results, "slurm"));

    public void Dispose() => bench.Dispose();

    [Fact]
    public void The_wait_outlasts_a_controller_that_is_away()
    {
        // The task runs only once squeue has failed more often than one question is repeated.
        Command("sbatch", """while [ "$1" != task.sh ]; do shift; done; printf '%s\n' "$@" > command; echo 41""");
        Command(
            "squeue",
            $"""
            cd "$RESULTS"/slurm/signalflow-*; echo >> asked
            if [ "$(wc -l < asked)" -le 3 ]; then echo 'slurm_load_jobs error: {TimedOut}' >&2; exit 1; fi
            tr '\n' '\0' < command | SLURM_ARRAY_TASK_ID=0 xargs -0 sh >&2
            """
        );
        Assert.Contains("squeue does not answer", Study("--slurm", "--wait", "--tasks", "1").Succeeded().Error);
        Assert.Equal(bench.Undisturbed(), StudyBench.Contents(bench.Results));
    }

    [Fact]
    public void A_job_that_was_queued_although_sbatch_timed_out_is_found_by_its_name()
    {
        Command("sbatch", SubmissionTimesOut);
        Command("squeue", """name=$(basename "$RESULTS"/slurm/signalflow-*); echo "$name 41 0 REQUEUE_HOLD" """);
        var outcome = Study("--slurm", "--tasks", "1").Succeeded();
        Assert.Contains("as job 41", outcome.Error);
        Assert.Equal("0 of 2 units done, 2 queued.\n", outcome.Output);
    }

    [Theory, InlineData(SubmissionTimesOut), InlineData("kill -KILL $$")]
    public void A_job_that_may_be_queued_keeps_its_folder(string sbatch)
    {
        Command("sbatch", sbatch);
        Command("squeue", "");
        var outcome = Study("--slurm");
        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("may be queued", outcome.Error);
        Assert.True(File.Exists(Path.Combine(Assert.Single(Jobs), "0.json")));
        Assert.Equal("0 of 2 units done, 2 missing.\n", Study("--status").Succeeded().Output);
    }

    [Fact]
    public void A_job_that_was_refused_leaves_no_folder()
    {
        Command("sbatch", "echo 'sbatch: error: Batch job submission failed: Invalid account' >&2; exit 1");
        Command("squeue", "");
        Study("--slurm").Refused("Slurm refused the job", "Invalid account");
        Assert.Empty(Jobs);
    }

    [Fact]
    public void Sbatch_does_not_wait_and_its_cluster_is_the_one_that_is_asked()
    {
        Command("sbatch", """[ -z "$SBATCH_WAIT" ] && echo '41;far'""");
        Command(
            "squeue",
            """
            echo "CLUSTER: $SLURM_CLUSTERS"
            [ "$SLURM_CLUSTERS" = far ] && echo "$(basename "$RESULTS"/slurm/signalflow-*) 41 0 RUNNING"
            """
        );
        Assert.Equal("0 of 2 units done, 2 running.\n", Study("--slurm", "--tasks", "1").Succeeded().Output);
    }

    private void Command(string name, string script)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs a POSIX shell.");
        var path = bench.Folder.Write($"bin/{name}", $"#!/bin/sh\n{script}\n");
        Child.Run("chmod", ["+x", path]).Succeeded();
    }

    private Outcome Study(params string[] more)
    {
        Command("scontrol", "echo 'MaxArraySize = 1001'");
        using var process = Tool.Start(
            [.. bench.Command, .. more],
            new()
            {
                ["PATH"] = $"{bench.Folder["bin"]}:{Environment.GetEnvironmentVariable("PATH")}",
                ["RESULTS"] = bench.Results,
                ["SBATCH_WAIT"] = "1",
                ["SBATCH_CLUSTERS"] = "far",
            }
        );
        return Child.Finish(process);
    }
}
