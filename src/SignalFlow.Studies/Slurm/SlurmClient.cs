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
    /// <summary>The most tasks that the site allows in one array.</summary>
    public static int ArrayLimit() => ArrayLimit(Run("scontrol", ["show", "config"]));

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
    public static string Submit(IEnumerable<string> arguments, string folder) =>
        Run("sbatch", ["--parsable", .. arguments], folder).Trim().Split('\n')[^1].Split(';')[0];

    public static List<QueuedTask> Queue(IEnumerable<string> jobNames) =>
        [
            .. jobNames
                .Chunk(500)
                .Select(names => $"--name={string.Join(',', names)}")
                .SelectMany(names =>
                    Run("squeue", ["--noheader", "--all", "--array", names, "--format=%j %F %K %T"]).Split('\n')
                )
                .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
                .Where(fields => fields.Length == 4 && fields[2].All(char.IsAsciiDigit))
                .Select(fields => new QueuedTask(
                    fields[0],
                    fields[1],
                    int.Parse(fields[2], CultureInfo.InvariantCulture),
                    fields[3] == "PENDING"
                )),
        ];

    public static void Cancel(string jobId) => Run("scancel", ["--quiet", jobId]);

    private static string Run(string program, IEnumerable<string> arguments, string? folder = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder,
        };
        // A user's defaults for these two would hide tasks from us, or wait for an answer. Those of sbatch are theirs
        // to set.
        foreach (var name in start.Environment.Keys.Where(name => name.Split('_')[0] is "SQUEUE" or "SCANCEL").ToList())
            start.Environment.Remove(name);
        try
        {
            using var process = Process.Start(start)!;
            var error = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            if (process.ExitCode == 0)
                return output;
            var said = (error.Result + output).Trim().ReplaceLineEndings(" ").TrimEnd('.');
            throw program == "sbatch"
                ? new SignalFlowException(
                    $"Slurm refused the job: {said}. "
                        + "Check --partition, --account, --time and --memory; "
                        + "if the site limits your jobs, lower --tasks."
                )
                : new RunFailedException(
                    $"{program} failed: {said}. Check that the cluster answers `sinfo`, and try again."
                );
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
}
