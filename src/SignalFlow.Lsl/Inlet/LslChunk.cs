namespace SignalFlow.Lsl;

/// <summary>How an inlet stands with its source.</summary>
public enum LslInletState
{
    /// <summary>Samples arrive as the source sends them.</summary>
    Connected,

    /// <summary>The source has failed and is being looked for.</summary>
    Recovering,

    /// <summary>
    /// The source has failed for good, or the inlet is disposed. Samples that had arrived can still be pulled.
    /// </summary>
    Lost,
}

/// <summary>One measurement of a sender's clock against <see cref="LslClock"/>. All in seconds.</summary>
/// <param name="Offset">Add it to the sender's time stamps to get local time.</param>
/// <param name="RemoteTime">The sender's clock when it was measured.</param>
/// <param name="Uncertainty">The round trip of the probe. The offset is wrong by at most half of it.</param>
public readonly record struct LslTimeCorrection(double Offset, double RemoteTime, double Uncertainty);

/// <summary>What one pull gave. A chunk never spans a drop or a reconnect: those lie before its first sample.</summary>
public readonly record struct LslChunk
{
    /// <summary>The number of samples; 0 at a timeout or at the end.</summary>
    public int Count { get; init; }

    /// <summary>
    /// How many samples the inlet discarded just before this chunk, because its buffer was full or was flushed.
    /// </summary>
    public long Dropped { get; init; }

    /// <summary>
    /// Whether the connection was made anew just before this chunk. Samples may be missing, and the clock may be
    /// another.
    /// </summary>
    public bool Reconnected { get; init; }

    /// <summary>Whether the source is lost and every sample has been pulled. Such a chunk is empty.</summary>
    public bool IsEnd { get; init; }

    /// <summary>
    /// The outlet that sent these samples; null in an empty chunk. After a restart its uid, rate and metadata may
    /// differ.
    /// </summary>
    public LslStreamInfo? Source { get; init; }

    /// <summary>
    /// The latest measurement of the clock that stamped these samples, even if that sender is gone; null if it never
    /// answered a probe.
    /// </summary>
    public LslTimeCorrection? Correction { get; init; }
}
