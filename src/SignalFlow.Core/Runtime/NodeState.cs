using System.Diagnostics;

namespace SignalFlow;

/// <summary>
/// The runtime's side of a running node: it counts, times and takes the blame, so that nodes need not.
/// </summary>
internal sealed class NodeState(BoundNode node, RunOptions options, WarningLog warnings) : IDisposable
{
    private readonly string id = node.Id;
    private readonly Dictionary<string, string> texts = [];
    private NodeMeter? meter = options.MeasureTime ? new() : null;
    private long received;
    private long emitted;
    private long dropped;
    private bool isEmitting;
    private bool isDisposed;

    public string Id => id;

    public BoundNode Node => node;

    public IReadOnlyList<string> Inputs => node.Node.Inputs;

    /// <summary>For a cutter whose epochs are checked for a dead signal.</summary>
    public EpochJudge? Judge { get; init; }

    /// <summary>Null for a sink.</summary>
    public object? Processor { get; set; }

    public RunOptions Options => options;

    public WarningLog Warnings => warnings;

    /// <summary>For a join: is told, every few seconds of signal, how many the run has had.</summary>
    public Action<double>? Expire { get; set; }

    /// <summary>The queues to stop when the run is disposed.</summary>
    public List<IDisposable> Queues { get; } = [];

    public NodeCounters Counters =>
        new(id)
        {
            In = received,
            Out = emitted,
            Dropped = dropped,
            Time = Stopwatch.GetElapsedTime(0, meter?.Ticks ?? 0),
            AllocatedBytes = meter?.Bytes ?? 0,
            Latency = meter?.Latencies.Summary ?? default,
        };

    /// <summary>Starts counting and timing afresh, as a benchmark does once the node is warm.</summary>
    public void RestartCounters() => (received, emitted, dropped, meter) = (0, 0, 0, new NodeMeter());

    public void Process<TIn, TOut>(Processor<TIn, TOut> processor, TIn item)
    {
        received++;
        meter?.Enter();
        try
        {
            processor.Process(item);
        }
        catch (Exception e) when (IsOwn(e))
        {
            throw Blame(id, e);
        }
        meter?.Leave();
    }

    /// <summary>Runs code of the node's own that is not on the hot path.</summary>
    public void Call(Action action)
    {
        meter?.Resume();
        try
        {
            action();
        }
        catch (Exception e) when (IsOwn(e))
        {
            throw Blame(id, e);
        }
        meter?.Pause();
    }

    public void BeginEmit()
    {
        emitted++;
        isEmitting = true;
        meter?.Pause();
    }

    public void EndEmit()
    {
        isEmitting = false;
        meter?.Resume();
    }

    public void Warn(string text, string? unit = null) => warnings.Add(WithId(text), unit);

    public void Drop(string reason, string unit)
    {
        Interlocked.Increment(ref dropped);
        Warn(reason, unit);
    }

    /// <summary>What an adapting node has learned so far.</summary>
    public object Snapshot()
    {
        if (Processor is not IAdaptive<object> adaptive)
            throw new SignalFlowException(
                $"node \"{id}\" adapts, but cannot say what it has learned. Implement IAdaptive in its processor."
            );
        object? model = null;
        Call(() => model = adaptive.Snapshot());
        return model!;
    }

    public void Dispose()
    {
        Queues.ForEach(queue => queue.Dispose());
        if (!isDisposed && Processor is IDisposable processor)
            Release(id, processor, warnings);
        isDisposed = true;
    }

    /// <summary>A failure to let go must neither hide why the run ended nor keep other nodes from letting go.</summary>
    public static void Release(string id, IDisposable resource, WarningLog warnings)
    {
        try
        {
            resource.Dispose();
        }
        catch (Exception e)
        {
            warnings.Add($"node \"{id}\" could not be closed: {e.Message}");
        }
    }

    // An exception that passes through Emit comes from a later node or an observer.
    private bool IsOwn(Exception e) => !isEmitting && e is not OperationCanceledException;

    public static SignalFlowException Blame(string id, Exception e) =>
        e switch
        {
            RunFailedException => new RunFailedException($"node \"{id}\": {e.Message}", e),
            SignalFlowException => new SignalFlowException($"node \"{id}\": {e.Message}", e),
            _ => new RunFailedException($"node \"{id}\" failed with {e.GetType().Name}: {e.Message}", e),
        };

    private string WithId(string text)
    {
        if (texts.TryGetValue(text, out var full))
            return full;
        full = $"node \"{id}\": {text}";
        // A node whose texts are not constant must not grow this without end.
        if (texts.Count < 100)
            texts[text] = full;
        return full;
    }
}
