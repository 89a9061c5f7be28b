namespace SignalFlow;

/// <summary>What a stream carries. A node may accept several kinds.</summary>
[Flags]
public enum StreamKinds
{
    None = 0,
    Signal = 1,
    Epochs = 2,
    Features = 4,
    Decisions = 8,
}

/// <summary>The description of a stream, known before any data flows.</summary>
public abstract class StreamInfo
{
    private protected StreamInfo()
    {
    }

    public abstract StreamKinds Kind { get; }
}

/// <summary>The description of a stream of <typeparamref name="TItem"/>.</summary>
public abstract class StreamInfo<TItem> : StreamInfo
    where TItem : struct, IStreamItem<TItem>
{
    private protected StreamInfo()
    {
    }
}

/// <summary>An item of a stream. Its buffers are reused, so it is valid only during the call that delivers it.</summary>
public interface IStreamItem<TSelf>
    where TSelf : struct, IStreamItem<TSelf>
{
    /// <summary>A copy that owns its buffers and may be kept.</summary>
    TSelf Copy();

    /// <summary>How many numbers the item holds.</summary>
    internal int Size { get; }
}
