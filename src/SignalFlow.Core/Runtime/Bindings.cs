namespace SignalFlow;

/// <summary>Passes items on and leaves errors to the run, which gives them to each port itself.</summary>
internal sealed class Listener<T>(Action<T> next, Action completed) : IObserver<T>
{
    public void OnNext(T value) => next(value);

    public void OnCompleted() => completed();

    public void OnError(Exception error) { }
}

internal abstract class ProcessorBinding<TIn, TOut>(StreamInfo output, Func<Processor<TIn, TOut>> create)
    : Binding(output)
{
    internal sealed override Port Connect(IReadOnlyList<Port> inputs, NodeState state)
    {
        var port = new Port<TOut>();
        var processor = create();
        (processor.State, processor.Output) = (state, port.Items);
        Subscribe(
            inputs,
            state,
            new Listener<TIn>(
                item => state.Process(processor, item),
                () =>
                {
                    state.Call(processor.Complete);
                    port.Items.OnCompleted();
                }
            )
        );
        return port;
    }

    protected abstract void Subscribe(IReadOnlyList<Port> inputs, NodeState state, IObserver<TIn> processor);
}

internal sealed class ChainBinding<TIn, TOut>(StreamInfo output, Func<Processor<TIn, TOut>> create)
    : ProcessorBinding<TIn, TOut>(output, create)
{
    protected override void Subscribe(IReadOnlyList<Port> inputs, NodeState state, IObserver<TIn> processor) =>
        ((Port<TIn>)inputs[0]).Items.Subscribe(processor);
}

internal sealed class JoinBinding<TIn, TOut>(StreamInfo output, Func<Processor<IReadOnlyList<TIn>, TOut>> create)
    : ProcessorBinding<IReadOnlyList<TIn>, TOut>(output, create)
    where TIn : struct, IStreamItem<TIn>
{
    protected override void Subscribe(
        IReadOnlyList<Port> inputs,
        NodeState state,
        IObserver<IReadOnlyList<TIn>> processor
    )
    {
        var aligner = new Aligner<TIn>(inputs.Count, processor, state);
        state.AfterBlock = aligner.Expire;
        foreach (var (index, input) in inputs.Index())
            ((Port<TIn>)input).Items.Subscribe(
                new Listener<TIn>(item => aligner.Add(index, item), aligner.CompleteOne)
            );
    }
}

/// <summary>
/// A node that only writes. It does so behind a queue, so that a slow disk does not hold up each decision.
/// </summary>
internal sealed class SinkBinding<TIn>(string target, Func<NodeState, Action<TIn>> open) : Binding(null)
    where TIn : struct, IStreamItem<TIn>
{
    internal override Port? Connect(IReadOnlyList<Port> inputs, NodeState state)
    {
        var write = open(state);
        var queue = new ItemQueue<TIn>(QueuePolicy.Wait(64), item => Write(write, item), () => { });
        state.Queues.Add(queue);
        var poster = new Poster(queue);
        ((Port<TIn>)inputs[0]).Items.Subscribe(
            new Listener<TIn>(item => state.Process(poster, item), () => state.Call(queue.Drain))
        );
        return null;
    }

    private void Write(Action<TIn> write, TIn item)
    {
        try
        {
            write(item);
        }
        catch (Exception e) when (FileErrors.Is(e))
        {
            throw FileErrors.Writing(target, e);
        }
    }

    private sealed class Poster(ItemQueue<TIn> queue) : Processor<TIn, TIn>
    {
        public override void Process(TIn item) => queue.Post(item);
    }
}

internal sealed class UntrainedBinding(StreamInfo output) : Binding(output)
{
    internal override Port Connect(IReadOnlyList<Port> inputs, NodeState state) =>
        throw new InvalidOperationException("An untrained node cannot run.");
}
