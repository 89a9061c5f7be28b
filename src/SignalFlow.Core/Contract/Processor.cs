namespace SignalFlow;

/// <summary>The running part of a node. Each run has its own, and calls it from one thread at a time.</summary>
public abstract class Processor<TIn, TOut>
{
    internal NodeState State { get; set; } = null!;

    internal IObserver<TOut> Output { get; set; } = null!;

    /// <summary>Handles one item, which must not be changed, nor kept after the call.</summary>
    public abstract void Process(TIn item);

    /// <summary>Called when the input ends, to emit whatever is still held.</summary>
    public virtual void Complete() { }

    /// <summary>Passes an item downstream. Its buffers may be reused as soon as this returns.</summary>
    protected void Emit(TOut item)
    {
        State.BeginEmit();
        Output.OnNext(item);
        State.EndEmit();
    }

    /// <summary>Warns once, however often it is called with the same text.</summary>
    protected void Warn(string text) => State.Warn(text);

    /// <summary>Counts an epoch that was left out, under a constant reason.</summary>
    protected void Drop(string reason) => State.Drop(reason, "epoch");
}
