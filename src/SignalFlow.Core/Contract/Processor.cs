namespace SignalFlow;

/// <summary>
/// The running part of a node. Each run has its own, and calls it from one thread at a time. One that implements
/// <see cref="IDisposable"/> is disposed with the run, however that ends.
/// </summary>
public abstract class Processor<TIn, TOut>
{
    internal NodeState State { get; set; } = null!;

    internal IObserver<TOut> Output { get; set; } = null!;

    /// <summary>
    /// In a graph with several sources, the time of the run's first sample, from which windows are counted so that
    /// those of all sources line up. It is known from the first block with samples on, and null with one source.
    /// </summary>
    protected double? ClockStart => State.Options.Clock?.Start;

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

    /// <summary>Warns once, and shows how often it was called, counted in a unit such as <c>gap</c>.</summary>
    protected void Warn(string text, string unit) => State.Warn(text, unit);

    /// <summary>Counts an epoch that was left out, under a constant reason.</summary>
    protected void Drop(string reason) => State.Drop(reason, "epoch");
}
