using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace SignalFlow.Evaluation;

internal static class Work
{
    /// <summary>
    /// Runs jobs in parallel. Results come in order, and of several errors the first job's is thrown, whatever the
    /// thread count.
    /// </summary>
    public static T[] Map<T>(int count, WorkOptions options, Func<int, T> job, CancellationToken cancellation)
    {
        var (results, errors) = (new T[count], new Exception?[count]);
        var (next, failed) = (-1, false);
        var threads = Math.Clamp(options.Threads ?? Environment.ProcessorCount, 1, Math.Max(1, count));
        var helpers = Enumerable
            .Range(1, threads - 1)
            .Select(_ =>
                Task.Factory.StartNew(
                    TakeJobs,
                    CancellationToken.None,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                )
            )
            .ToArray();
        TakeJobs();
        Task.WaitAll(helpers, CancellationToken.None);
        cancellation.ThrowIfCancellationRequested();
        if (errors.FirstOrDefault(error => error is not null) is { } first)
            ExceptionDispatchInfo.Throw(first);
        return results;

        void TakeJobs()
        {
            while (
                !Volatile.Read(ref failed)
                && !cancellation.IsCancellationRequested
                && Interlocked.Increment(ref next) is var index
                && index < count
            )
            {
                try
                {
                    results[index] = job(index);
                }
                catch (Exception e)
                {
                    errors[index] = e;
                    Volatile.Write(ref failed, true);
                }
            }
        }
    }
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
        var left =
            done == 0 || done == total
                ? ""
                : ", about "
                    + $"{Math.Ceiling(Stopwatch.GetElapsedTime(started).TotalSeconds * (total - done) / done)} s left";
        progress?.Report(
            $"{stage}: {done} of {Phrase.Count(total, unit)} done{left}{(detail is null ? "" : $"; {detail}")}"
        );
    }
}
