using System.Diagnostics;
using SignalFlow.Learning;

namespace SignalFlow.Evaluation;

internal static class Work
{
    /// <summary>
    /// Runs jobs in parallel. Results come in order, and of several errors the first job's is thrown, whatever the
    /// thread count.
    /// </summary>
    public static T[] Map<T>(int count, WorkOptions options, Func<int, T> job, CancellationToken cancellation) =>
        OrderedLoop.Map(count, options.Threads ?? Environment.ProcessorCount, job, cancellation);
}

/// <summary>Reports a stage of work as "Fitting: 2 of 5 folds, about 30 s left".</summary>
internal sealed class WorkProgress
{
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly IProgress<string>? progress;
    private readonly string stage;
    private readonly string unit;
    private readonly int total;
    private readonly int threads;
    private int done;

    public WorkProgress(WorkOptions options, string stage, string unit, int total)
    {
        (progress, this.stage, this.unit, this.total) = (options.Progress, stage, unit, total);
        threads = Math.Max(1, options.Threads ?? Environment.ProcessorCount);
        Report(null);
    }

    /// <summary>The threads that each running job may use itself. It grows as the last jobs are left alone.</summary>
    public int ThreadsEach => threads / Math.Clamp(total - Volatile.Read(ref done), 1, threads);

    public T Done<T>(T result)
    {
        Interlocked.Increment(ref done);
        Report(null);
        return result;
    }

    public void Report(string? detail)
    {
        var elapsed = Stopwatch.GetElapsedTime(started).TotalSeconds;
        var left = done == 0 || done == total ? "" : $", about {Math.Ceiling(elapsed * (total - done) / done)} s left";
        progress?.Report(
            $"{stage}: {done} of {Phrase.Count(total, unit)} done{left}{(detail is null ? "" : $"; {detail}")}"
        );
    }
}
