using System.Runtime.ExceptionServices;

namespace SignalFlow.Learning;

/// <summary>
/// Runs numbered jobs on several threads, the caller's among them. Jobs start in order and none starts after a
/// failure, so the error that is thrown is that of the first job to have one, whatever the thread count.
/// </summary>
internal static class OrderedLoop
{
    /// <summary>Each job's result, in order. Cancelling throws, and hides what the interrupted jobs threw.</summary>
    public static T[] Map<T>(int count, int threads, Func<int, T> job, CancellationToken cancellation)
    {
        var results = new T[count];
        var error = FirstError(count, threads, index => results[index] = job(index), cancellation);
        cancellation.ThrowIfCancellationRequested();
        error?.Throw();
        return results;
    }

    /// <summary>Runs the jobs. A stop ends the loop without an exception, so that their work can be kept.</summary>
    public static void Run(int count, int threads, Action<int> job, CancellationToken stop) =>
        FirstError(count, threads, job, stop)?.Throw();

    private static ExceptionDispatchInfo? FirstError(int count, int threads, Action<int> job, CancellationToken stop)
    {
        var errors = new ExceptionDispatchInfo?[count];
        var lastTaken = -1;
        var failed = false;

        // Threads of their own, because jobs are long and loops nest, which would starve the pool.
        var others = new Task[Math.Clamp(threads, 1, Math.Max(1, count)) - 1];
        for (var i = 0; i < others.Length; i++)
        {
            others[i] = Task.Factory.StartNew(
                TakeJobs,
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            );
        }
        TakeJobs();
        Task.WaitAll(others, CancellationToken.None);
        return Array.Find(errors, error => error is not null);

        void TakeJobs()
        {
            while (!Volatile.Read(ref failed) && !stop.IsCancellationRequested)
            {
                var index = Interlocked.Increment(ref lastTaken);
                if (index >= count)
                    return;
                try
                {
                    job(index);
                }
                catch (OperationCanceledException) when (stop.IsCancellationRequested)
                {
                    return;
                }
                catch (Exception e)
                {
                    errors[index] = ExceptionDispatchInfo.Capture(e);
                    Volatile.Write(ref failed, true);
                }
            }
        }
    }
}
