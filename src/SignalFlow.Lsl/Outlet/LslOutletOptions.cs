using System.Net;

namespace SignalFlow.Lsl;

/// <summary>An outlet's network settings, and how much it keeps for slow consumers.</summary>
public sealed record LslOutletOptions
{
    /// <summary>Null for <see cref="LslConfig.Default"/>.</summary>
    public LslConfig? Config { get; init; }

    /// <summary>
    /// The longest backlog kept for one slow consumer, which may ask for less. Irregular streams count as 100 samples a
    /// second.
    /// </summary>
    public TimeSpan MaxBuffer { get; init; } = TimeSpan.FromSeconds(360);

    /// <summary>The same limit in bytes; the smaller one holds. Memory is taken only as a backlog grows.</summary>
    public long MaxBufferBytes { get; init; } = 64 << 20;
}

/// <summary>An inlet connected to an outlet.</summary>
/// <param name="SamplesWaiting">Samples queued because it does not keep up.</param>
/// <param name="SamplesDropped">Samples it will never get, because that queue was full.</param>
public readonly record struct LslConsumer(IPEndPoint EndPoint, int SamplesWaiting, long SamplesDropped);
