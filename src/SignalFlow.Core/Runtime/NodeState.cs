using System.Diagnostics;

namespace SignalFlow;

/// <summary>What a node has done so far.</summary>
public sealed record NodeCounters
{
    internal NodeCounters(string node) => Node = node;

    public string Node { get; }

    /// <summary>Items received: blocks, epochs, feature vectors or decisions.</summary>
    public long In { get; internal init; }

    public long Out { get; internal init; }

    /// <summary>Epochs that it left out, and items that its queues dropped.</summary>
    public long Dropped { get; internal init; }

    /// <summary>Time in the node itself, without those after it. Zero unless <see cref="RunOptions.MeasureTime"/> is set.</summary>
    public TimeSpan Time { get; internal init; }
}

/// <summary>The runtime's side of a running node: it counts, times and takes the blame, so that nodes need not.</summary>
internal sealed class NodeState(GraphNode node, RunOptions options, WarningLog warnings)
{
    private readonly string id = node.Id;
    private readonly Dictionary<string, string> texts = [];
    private readonly bool timed = options.MeasureTime;
    private long received;
    private long emitted;
    private long dropped;
    private long ticks;
    private bool isEmitting;

    public string Id => id;

    public IReadOnlyList<string> Inputs => node.Inputs;

    public RunOptions Options => options;

    public WarningLog Warnings => warnings;

    /// <summary>Called after each block of the source, with the time that it reached.</summary>
    public Action<double>? AfterBlock { get; set; }

    /// <summary>The queues to stop when the run is disposed.</summary>
    public List<IDisposable> Queues { get; } = [];

    public NodeCounters Counters => new(id) { In = received, Out = emitted, Dropped = dropped, Time = Stopwatch.GetElapsedTime(0, ticks) };

    public void Process<TIn, TOut>(Processor<TIn, TOut> processor, TIn item)
    {
        var started = Now();
        received++;
        try
        {
            processor.Process(item);
        }
        catch (Exception e) when (IsOwn(e))
        {
            throw Blame(e);
        }
        ticks += Now() - started;
    }

    /// <summary>Runs code of the node's own that is not on the hot path.</summary>
    public void Call(Action action)
    {
        var started = Now();
        try
        {
            action();
        }
        catch (Exception e) when (IsOwn(e))
        {
            throw Blame(e);
        }
        ticks += Now() - started;
    }

    public long BeginEmit()
    {
        emitted++;
        isEmitting = true;
        return Now();
    }

    public void EndEmit(long started)
    {
        isEmitting = false;
        ticks -= Now() - started;
    }

    public void Warn(string text, string? unit = null) => warnings.Add(WithId(text), unit);

    public void Drop(string reason, string unit)
    {
        Interlocked.Increment(ref dropped);
        Warn(reason, unit);
    }

    private long Now() => timed ? Stopwatch.GetTimestamp() : 0;

    // An exception that passes through Emit comes from a later node or an observer.
    private bool IsOwn(Exception e) => !isEmitting && e is not OperationCanceledException;

    private SignalFlowException Blame(Exception e) => e switch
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
