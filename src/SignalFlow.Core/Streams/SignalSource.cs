namespace SignalFlow;

/// <summary>
/// Where samples come from: a recording, a live stream or the simulator. It is read once, from start to end.
/// </summary>
public abstract class SignalSource : IDisposable
{
    /// <summary>A source with warnings of its own.</summary>
    protected SignalSource()
        : this(new WarningLog()) { }

    private protected SignalSource(WarningLog warnings) => Warnings = warnings;

    /// <summary>The file or stream, as messages and results name it.</summary>
    public abstract string Name { get; }

    /// <summary>Its rate and channels, which are known before reading and never change.</summary>
    public abstract SignalInfo Info { get; }

    /// <summary>The number of samples, where it is known before reading.</summary>
    public virtual long? SampleCount => null;

    /// <summary>True when samples arrive in real time, whether or not anyone keeps up.</summary>
    public virtual bool IsLive => false;

    /// <summary>What was wrong with the source, or lost, so far.</summary>
    public WarningLog Warnings { get; }

    /// <summary>
    /// Gives the next block, of at most <paramref name="maxSamples"/> and valid until the next call; false at the end.
    /// </summary>
    /// <exception cref="SignalFlowException">The source is damaged.</exception>
    public abstract bool TryRead(int maxSamples, out SignalBlock block, CancellationToken cancellation = default);

    /// <summary>Closes the file or the connection.</summary>
    public void Dispose()
    {
        Dispose(disposing: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>The samples in a number of seconds; no limit for null.</summary>
    internal long SamplesIn(double? seconds) =>
        seconds is { } limit ? (long)Math.Round(limit * Info.Rate) : long.MaxValue;

    /// <summary>As <see cref="TryRead"/>, but a request to stop counts as the end.</summary>
    internal bool TryReadUntil(int maxSamples, out SignalBlock block, CancellationToken stop)
    {
        block = default;
        try
        {
            return !stop.IsCancellationRequested && TryRead(maxSamples, out block, stop);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return false;
        }
    }

    /// <summary>Override it to release what the source holds.</summary>
    protected virtual void Dispose(bool disposing) { }
}
