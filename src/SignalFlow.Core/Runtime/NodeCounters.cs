namespace SignalFlow;

/// <summary>
/// What a node has done so far. Times and allocation are zero unless <see cref="RunOptions.MeasureTime"/> is set.
/// </summary>
public sealed record NodeCounters
{
    internal NodeCounters(string node) => Node = node;

    /// <summary>The node's id.</summary>
    public string Node { get; }

    /// <summary>Items received: blocks, epochs, feature vectors or decisions.</summary>
    public long In { get; internal init; }

    /// <summary>Items given.</summary>
    public long Out { get; internal init; }

    /// <summary>Epochs that it left out, and items that its queues dropped.</summary>
    public long Dropped { get; internal init; }

    /// <summary>Time in the node itself, without those after it.</summary>
    public TimeSpan Time { get; internal init; }

    /// <summary>Bytes that the node itself allocated.</summary>
    public long AllocatedBytes { get; internal init; }

    /// <summary>Seconds per item received.</summary>
    internal Latency Latency { get; init; }
}
