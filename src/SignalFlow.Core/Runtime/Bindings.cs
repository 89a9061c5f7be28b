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
    where TOut : struct, IStreamItem<TOut>
{
    internal sealed override Port Connect(IReadOnlyList<Port> inputs, NodeState state)
    {
        var port = new Port<TOut>();
        var stamper = Output is SignalInfo ? null : new Stamper<TOut>(port.Items, state);
        var processor = create();
        state.Processor = processor;
        processor.State = state;
        processor.Output = (IObserver<TOut>?)stamper ?? port.Items;
        Subscribe(inputs, state, new Listener<TIn>(stamper is null ? Process : NoteAndProcess, Complete));
        return port;

        void Process(TIn item) => state.Process(processor, item);

        void NoteAndProcess(TIn item)
        {
            stamper.Latest = StampOf(item);
            state.Process(processor, item);
        }

        void Complete()
        {
            state.Call(processor.Complete);
            port.Items.OnCompleted();
        }
    }

    protected abstract Stamp StampOf(TIn item);

    protected abstract void Subscribe(IReadOnlyList<Port> inputs, NodeState state, IObserver<TIn> processor);
}

internal sealed class ChainBinding<TIn, TOut>(StreamInfo output, Func<Processor<TIn, TOut>> create)
    : ProcessorBinding<TIn, TOut>(output, create)
    where TIn : struct, IStreamItem<TIn>
    where TOut : struct, IStreamItem<TOut>
{
    protected override Stamp StampOf(TIn item) => item.Stamp;

    protected override void Subscribe(IReadOnlyList<Port> inputs, NodeState state, IObserver<TIn> processor) =>
        ((Port<TIn>)inputs[0]).Items.Subscribe(processor);
}

internal sealed class JoinBinding<TIn, TOut>(StreamInfo output, Func<Processor<IReadOnlyList<TIn>, TOut>> create)
    : ProcessorBinding<IReadOnlyList<TIn>, TOut>(output, create)
    where TIn : struct, IStreamItem<TIn>
    where TOut : struct, IStreamItem<TOut>
{
    protected override Stamp StampOf(IReadOnlyList<TIn> item) => item[0].Stamp;

    protected override void Subscribe(
        IReadOnlyList<Port> inputs,
        NodeState state,
        IObserver<IReadOnlyList<TIn>> processor
    )
    {
        var aligner = new Aligner<TIn>(processor, state);
        state.Expire = aligner.Expire;
        foreach (var (index, input) in inputs.Index())
            ((Port<TIn>)input).Items.Subscribe(
                new Listener<TIn>(item => aligner.Add(index, item), aligner.CompleteOne)
            );
    }
}

internal sealed class UntrainedBinding(StreamInfo output) : Binding(output)
{
    internal override Port Connect(IReadOnlyList<Port> inputs, NodeState state) =>
        throw new InvalidOperationException("An untrained node cannot run.");
}
