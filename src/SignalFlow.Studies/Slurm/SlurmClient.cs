using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace SignalFlow.Studies;

/// <summary>A task of a job array that has not ended.</summary>
/// <param name="JobId">The array's number, as Slurm's commands take it.</param>
internal sealed record QueuedTask(string JobName, string JobId, int Index, bool IsWaiting);

/// <summary>Slurm's commands. They get their arguments as a list, so no shell ever reads a path or a name.</summary>
internal static partial class SlurmClient
{
    private const int Tries = 3;
    private const int KilledBySignal = 128;

    /// <summary>The most tasks that the site allows in one array.</summary>
    public static int ArrayLimit() => ArrayLimit(Ask("scontrol", ["show", "config"]));

    public static int ArrayLimit(string configuration)
    {
        var limits = Limits()
            .Matches(configuration)
            .Select(match => int.Parse(match.Groups["count"].Value, CultureInfo.InvariantCulture));
        // MaxArraySize is one more than the highest index, and ours start at 0.
        return limits.DefaultIfEmpty(1001).Min() is > 0 and var limit
            ? limit
            : throw new SignalFlowException(
                "This cluster allows no job arrays. Run the study without --slurm, inside a job of your own."
            );
    }

    /// <summary>Gives the job's number.</summary>
    /// <param name="folder">Where the tasks start.</param>
    /// <exception cref="RunFailedException">Slurm did not answer, so the job may or may not be queued.</exception>
    /// <exception cref="SignalFlowException">The job is not queued.</exception>
    public static string Submit(IEnumerable<string> arguments, string folder)
    {
        var reply = Run("sbatch", ["--parsable", .. arguments], folder);
        if (JobNumber().Matches(reply.Output) is [.., var last])
            return last.Groups["number"].Value;
        if (reply.ExitCode is 0 or > KilledBySignal || reply.Said == "" || NoAnswer().IsMatch(reply.Said))
            throw new RunFailedException(
                $"sbatch got no answer{(reply.Said == "" ? "" : $": {reply.Said}")}. "
                    + "The job may be queued all the same. "
                    + "Run this again once `squeue` answers; it submits only what is not."
            );
        throw new SignalFlowException(
            $"Slurm refused the job: {reply.Said}. "
                + "Check --partition, --account, --time and --memory; if the site limits your jobs, lower --tasks."
        );
    }

    public static List<QueuedTask> Queue(IEnumerable<string> jobNames) =>
        [
            .. jobNames
                .Chunk(500)
                .Select(names => $"--name={string.Join(',', names)}")
                .SelectMany(names =>
                    Ask("squeue", ["--noheader", "--all", "--array", names, "--format=%j %F %K %T"]).Split('\n')
                )
                .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
                .Where(fields => fields.Length == 4 && fields[2].All(char.IsAsciiDigit))
                // In a federation, --all also shows the copies of a job that another cluster has taken.
                .Where(fields => fields[3] != "REVOKED")
                .Select(fields => new QueuedTask(
                    fields[0],
                    fields[1],
                    int.Parse(fields[2], CultureInfo.InvariantCulture),
                    IsWaiting(fields[3])
                )),
        ];

    // With the name too, because another cluster may have given the same number to another job.
    public static void Cancel(QueuedTask task) => Ask("scancel", ["--quiet", $"--name={task.JobName}", task.JobId]);

    private static bool IsWaiting(string state) =>
        state
            is "PENDING"
                or "CONFIGURING"
                or "REQUEUED"
                or "REQUEUE_FED"
                or "REQUEUE_HOLD"
                or "RESV_DEL_HOLD"
                or "SPECIAL_EXIT";

    /// <summary>Runs a command that is safe to repeat, as a busy controller often needs.</summary>
    private static string Ask(string program, string[] arguments)
    {
        for (var attempt = 1; ; attempt++)
        {
            var reply = Run(program, arguments);
            if (reply.ExitCode == 0 && !NoAnswer().IsMatch(reply.Error))
                return reply.Output;
            if (attempt == Tries || reply.ExitCode > KilledBySignal)
                throw new RunFailedException(
                    $"{program} failed: {reply.Said}. Check that the cluster answers `sinfo`, and try again."
                );
            Thread.Sleep(TimeSpan.FromSeconds(0.5 * attempt));
        }
    }

    private static void SetDefaults(IDictionary<string, string?> environment, string program)
    {
        // A user's defaults for these two would hide tasks from us, or wait for an answer.
        foreach (var name in environment.Keys.Where(name => name.Split('_')[0] is "SQUEUE" or "SCANCEL").ToList())
            environment.Remove(name);
        // Those of sbatch are theirs to set, but for one that waits for the job and one that splits its log.
        environment.Remove("SBATCH_WAIT");
        environment.Remove("SBATCH_ERROR");
        // Only sbatch reads this, and the others must look where it sends the job.
        if (program is "squeue" or "scancel" && environment.TryGetValue("SBATCH_CLUSTERS", out var clusters))
            environment["SLURM_CLUSTERS"] = clusters;
    }

    private static Reply Run(string program, IEnumerable<string> arguments, string? folder = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };
        SetDefaults(start.Environment, program);
        try
        {
            using var process = Process.Start(start)!;
            var error = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new Reply(process.ExitCode, output, error.Result);
        }
        catch (Win32Exception e)
        {
            throw new SignalFlowException(
                $"Slurm's {program} cannot be started. "
                    + "Run this on the cluster's login node, with Slurm's commands on the PATH.",
                e
            );
        }
    }

    [GeneratedRegex(@"(^MaxArraySize\s*=\s*|\bmax_array_tasks=)(?<count>[0-9]{1,9})", RegexOptions.Multiline)]
    private static partial Regex Limits();

    [GeneratedRegex(@"^(?<number>[0-9]+)(;\S*)?\s*$", RegexOptions.Multiline)]
    private static partial Regex JobNumber();

    // Slurm's words for a message or its answer that was lost on the way.
    [GeneratedRegex(
        "timed out|Unable to contact|Zero Bytes|(connection|send|receive|shutdown) failure|Connection (reset|refused)"
            + "|Unexpected (message|missing socket)|Insane message|standby mode|Broken pipe|not connected",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NoAnswer();

    private sealed record Reply(int ExitCode, string Output, string Error)
    {
        public string Said => (Error + Output).Trim().ReplaceLineEndings(" ").TrimEnd('.');
    }
}
