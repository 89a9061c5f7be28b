namespace SignalFlow.Lsl;

/// <summary>What an inlet does to time stamps as they are pulled, in this order.</summary>
[Flags]
public enum LslProcessing
{
    /// <summary>Leaves them as the sender stamped them.</summary>
    None = 0,

    /// <summary>
    /// Moves them to <see cref="LslClock"/>. Chunks with no <see cref="LslChunk.Correction"/> stay on the sender's
    /// clock.
    /// </summary>
    ClockSync = 1,

    /// <summary>
    /// Smooths those of a regular stream by a running fit, which starts again after a gap of more than a second.
    /// </summary>
    Dejitter = 2,

    /// <summary>Never lets them step back within one connection.</summary>
    Monotonize = 4,

    /// <summary>All three, for smooth local times that never step back.</summary>
    All = ClockSync | Dejitter | Monotonize,
}

/// <summary>What an inlet does when its buffer is full.</summary>
public enum LslOverflow
{
    /// <summary>Drops the oldest samples and reports it in the next chunk.</summary>
    DropOldest,

    /// <summary>
    /// Stops reading, so that the backlog moves to the sender. Nothing is lost if the sender waits for room;
    /// a sender that drops instead cannot say so, and only the time stamps show it.
    /// </summary>
    Wait,
}

/// <summary>How an inlet connects, buffers and treats time stamps.</summary>
public sealed record LslInletOptions
{
    /// <summary>Null for <see cref="LslConfig.Default"/>.</summary>
    public LslConfig? Config { get; init; }

    /// <summary>
    /// The longest backlog kept, here and at the sender. Irregular streams count as 100 samples a second.
    /// </summary>
    public TimeSpan MaxBuffer { get; init; } = TimeSpan.FromSeconds(360);

    /// <summary>The same limit in bytes; the smaller one holds. Memory is taken only as a backlog grows.</summary>
    public long MaxBufferBytes { get; init; } = 64 << 20;

    /// <summary>What happens when the backlog reaches its limit; the oldest samples go unless set.</summary>
    public LslOverflow Overflow { get; init; }

    /// <summary>Whether a source that fails is waited for. That needs a stream with a source id.</summary>
    public bool Recover { get; init; } = true;

    /// <summary>What is done to time stamps; nothing unless set.</summary>
    public LslProcessing Processing { get; init; }

    /// <summary>How long one attempt to connect may take.</summary>
    public TimeSpan ConnectTimeout { get; init; } = TimeSpan.FromSeconds(10);
}
