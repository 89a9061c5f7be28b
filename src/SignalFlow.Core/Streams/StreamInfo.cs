namespace SignalFlow;

/// <summary>What a stream carries. A node may accept several kinds.</summary>
[Flags]
public enum StreamKinds
{
    /// <summary>No stream: what a source takes, and what a sink gives.</summary>
    None = 0,

    /// <summary>Continuous samples, as <see cref="SignalBlock"/> items.</summary>
    Signal = 1,

    /// <summary>Windows of a signal, as <see cref="Epoch"/> items.</summary>
    Epochs = 2,

    /// <summary>A <see cref="FeatureVector"/> per epoch.</summary>
    Features = 4,

    /// <summary>A <see cref="Decision"/> per epoch.</summary>
    Decisions = 8,
}

/// <summary>The description of a stream, known before any data flows.</summary>
public abstract class StreamInfo
{
    private protected StreamInfo() { }

    /// <summary>What it carries: always a single kind.</summary>
    public abstract StreamKinds Kind { get; }

    /// <summary>The most numbers that one item may hold, and that a node should keep in one buffer: 512 MB.</summary>
    public static int MaxSize => SizeBudget.MaxValues;

    /// <summary>How many numbers an item holds; for a signal, one sample.</summary>
    public abstract int Size { get; }

    /// <summary>The names of its channels, features or classes.</summary>
    public abstract IReadOnlyList<string> Names { get; }

    /// <summary>Calls code that is generic in the item type.</summary>
    internal abstract TResult Visit<TResult>(IStreamVisitor<TResult> visitor);
}

/// <summary>The description of a stream of <typeparamref name="TItem"/>.</summary>
public abstract class StreamInfo<TItem> : StreamInfo
    where TItem : struct, IStreamItem<TItem>
{
    private protected StreamInfo() { }

    internal override TResult Visit<TResult>(IStreamVisitor<TResult> visitor) => visitor.Visit(this);
}

internal interface IStreamVisitor<out TResult>
{
    TResult Visit<TItem>(StreamInfo<TItem> stream)
        where TItem : struct, IStreamItem<TItem>;
}

/// <summary>
/// An item of a stream. Its buffers are reused, so it is valid only during the call that delivers it.
/// </summary>
public interface IStreamItem<TSelf>
    where TSelf : struct, IStreamItem<TSelf>
{
    /// <summary>A copy that owns its buffers and may be kept.</summary>
    TSelf Copy();

    /// <summary>The samples, values or scores.</summary>
    internal ReadOnlyMemory<double> Numbers { get; }

    /// <summary>Blocks of a signal have the default stamp.</summary>
    internal Stamp Stamp { get; }

    /// <summary>A copy that lasts until the storage is used again.</summary>
    internal TSelf CopyInto(ItemStorage storage);

    internal TSelf WithStamp(in Stamp stamp);

    internal void WriteTo(Sink sink);
}
