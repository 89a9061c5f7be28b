using System.Diagnostics;
using SignalFlow.Cli;

namespace SignalFlow.Tests;

/// <summary>
/// A real Slurm with two nodes, its own key and its own folders. It lives in network and process namespaces of its own,
/// so it can reach no other cluster, and the kernel ends all of it when the pipe to its first process closes.
/// </summary>
internal sealed class SlurmCluster : IDisposable
{
    public const int ArrayLimit = 4;

    // Slurm's look-ups need an address that is not the loopback's.
    private const string Address = "10.79.0.1";

    private const string Boot = $"""
        set -e
        exec 3>&1 >boot.log 2>&1
        hostname head
        ip link set lo up
        ip link add lan type veth peer name end
        ip address add {Address}/24 dev lan
        ip link set lan up
        ip link set end up
        mkdir state one two
        mungekey --create --keyfile="$PWD/key"
        munged --force --origin={Address} --key-file="$PWD/key" --socket="$PWD/munge" \
            --pid-file="$PWD/munge.pid" --seed-file="$PWD/seed" --log-file="$PWD/munge.log" 3>&-
        slurmctld 3>&-
        slurmd -N one 3>&-
        slurmd -N two 3>&-
        echo started >&3
        read -r _
        """;

    private readonly TempFolder folder;
    private readonly Process first;

    public SlurmCluster()
    {
        foreach (
            var program in new[] { "slurmctld", "slurmd", "sbatch", "munged", "mungekey", "ip", "unshare", "nsenter" }
        )
            Needs.Program(program);
        string[] namespaces = ["--net", "--uts", "--pid", "--fork", "--kill-child", "--mount-proc"];
        Needs.That(
            Environment.IsPrivilegedProcess && Child.Run("unshare", [.. namespaces, "true"]).ExitCode == 0,
            "the right to make namespaces (root)"
        );
        folder = new TempFolder();
        folder.Write("slurm.conf", Configuration(folder.Root));
        first = Process.Start(
            new ProcessStartInfo("unshare", [.. namespaces, "sh", "-c", Boot])
            {
                WorkingDirectory = folder.Root,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                Environment = { ["SLURM_CONF"] = folder["slurm.conf"] },
            }
        )!;
        try
        {
            Assert.True(first.StandardOutput.ReadLine() == "started", Logs);
            Until("both nodes are idle", () =>
                Run("sinfo", "--noheader", "--Node", "--partition=lab", "--format=%T").Lines is ["idle", "idle"]
            );
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    private string Logs =>
        string.Join(
            '\n',
            Directory
                .EnumerateFiles(folder.Root, "*.log")
                .SelectMany(log => File.ReadLines(log).TakeLast(15).Prepend(log))
        );

    /// <summary>Runs a program on the cluster's login node.</summary>
    public Outcome Run(params string[] command) =>
        Child.Run(
            "nsenter",
            [
                $"--target={first.Id}",
                "--net",
                "--uts",
                "--mount",
                $"--pid=/proc/{first.Id}/ns/pid_for_children",
                "--",
                .. command,
            ],
            environment: new() { ["SLURM_CONF"] = folder["slurm.conf"], ["DOTNET_EnableDiagnostics"] = "0" }
        );

    public Outcome SignalFlow(params string[] arguments) =>
        Run(["dotnet", typeof(App).Assembly.Location, .. arguments]);

    public void Until(string what, Func<bool> holds)
    {
        for (var clock = Stopwatch.StartNew(); !holds(); Thread.Sleep(200))
        {
            if (clock.Elapsed.TotalMinutes > 3)
                Assert.Fail($"Waited in vain until {what}.\n{Logs}");
        }
    }

    public void Dispose()
    {
        first.StandardInput.Close();
        first.WaitForExit();
        first.Dispose();
        folder.Dispose();
    }

    private static string Configuration(string root) =>
        $"""
            ClusterName=test
            SlurmctldHost=head({Address})
            SlurmctldPort=16817
            SlurmUser=root
            AuthInfo=socket={root}/munge
            StateSaveLocation={root}/state
            SlurmctldPidFile={root}/controller.pid
            SlurmctldLogFile={root}/controller.log
            SlurmdSpoolDir={root}/%n
            SlurmdPidFile={root}/%n.pid
            SlurmdLogFile={root}/%n.log
            ProctrackType=proctrack/linuxproc
            TaskPlugin=task/none
            MpiDefault=none
            MailProg=/bin/true
            SelectType=select/cons_tres
            SelectTypeParameters=CR_CPU_Memory
            SlurmdParameters=config_overrides
            SchedulerParameters=batch_sched_delay=0,sched_min_interval=0,sched_interval=1
            MessageTimeout=60
            ReturnToService=2
            MaxArraySize={ArrayLimit}
            NodeName=one NodeHostname=head NodeAddr={Address} Port=16818 CPUs=1 RealMemory=1000
            NodeName=two NodeHostname=head NodeAddr={Address} Port=16819 CPUs=1 RealMemory=1000
            PartitionName=lab Nodes=one,two State=UP
            PartitionName=closed Nodes=one,two State=DOWN Default=YES

            """;
}
