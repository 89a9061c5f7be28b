using System.Collections.Concurrent;
using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace SignalFlow;

/// <summary>
/// Reads several live sources into a run. Each has a thread, and they take turns at the graph, so one that stalls or
/// dies holds up no other. Nothing is queued here: while the graph is busy, samples wait in their source.
/// </summary>
internal sealed class LiveMerge(IReadOnlyList<ReadSource> sources, SharedClock clock)
{
    /// <summary>How long a silent source is waited for once another has given the whole duration.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    /// <summary>How long the first samples of one source wait for those of the others.</summary>
    private static readonly TimeSpan StartPatience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(0.1);

    private readonly Lock turn = new();
    private readonly ConcurrentBag<double> firstTimes = [];
    private long lastBlock = Stopwatch.GetTimestamp();
    private volatile ExceptionDispatchInfo? failure;
    private volatile bool hasLostSource;
    private bool isClosed;

    private bool IsOverdue =>
        sources.Any(source => source.IsFull) && Stopwatch.GetElapsedTime(Volatile.Read(ref lastBlock)) > Grace;

    /// <summary>False where a source failed.</summary>
    public bool Run(CancellationToken stop)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var token = ending.Token;
        var readers = Task.WhenAll(
            sources.Select(source =>
                Task.Factory.StartNew(
                    () => Read(source, token),
                    CancellationToken.None,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                )
            )
        );
        while (Task.WaitAny([readers], Tick) < 0 && failure is null && !stop.IsCancellationRequested && !IsOverdue) { }
        ending.Cancel();
        // A source that heeds no cancellation is left behind.
        Task.WaitAny([readers], Grace);
        lock (turn)
            isClosed = true;
        failure?.Throw();
        return !hasLostSource;
    }

    private void Read(ReadSource source, CancellationToken stop)
    {
        var hasStarted = false;
        while (TryRead(source, out var block, stop))
        {
            if (!hasStarted && block.SampleCount > 0)
            {
                hasStarted = true;
                StartClock(block.Times.Span[0], stop);
            }
            if (!TryTurn(source, block))
                return;
        }
        TryTurn(source, block: null);
    }

    // The clock starts at the earliest sample of any source, as it does in their recording, and not at the first to
    // arrive.
    private void StartClock(double firstTime, CancellationToken stop)
    {
        firstTimes.Add(firstTime);
        SpinWait.SpinUntil(
            () => firstTimes.Count == sources.Count || clock.Start is not null || stop.IsCancellationRequested,
            StartPatience
        );
        lock (turn)
            clock.Start ??= firstTimes.Min();
    }

    private bool TryRead(ReadSource source, out SignalBlock block, CancellationToken stop)
    {
        try
        {
            return source.TryRead(out block, stop);
        }
        catch (Exception e)
        {
            source.Source.Warnings.Add($"It failed, and the run goes on without it. {e.Message}");
            hasLostSource = true;
            block = default;
            return false;
        }
    }

    /// <param name="block">Null at the end of the source.</param>
    private bool TryTurn(ReadSource source, SignalBlock? block)
    {
        lock (turn)
        {
            if (isClosed || failure is not null)
                return false;
            try
            {
                if (block is { } samples)
                    source.Push(samples);
                else
                    source.End();
                Volatile.Write(ref lastBlock, Stopwatch.GetTimestamp());
                return true;
            }
            catch (Exception e)
            {
                failure = ExceptionDispatchInfo.Capture(e);
                return false;
            }
        }
    }
}
