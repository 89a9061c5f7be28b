namespace SignalFlow;

internal sealed class SinkBinder(Func<SinkContext, Sink> open, string? target) : IStreamVisitor<Binding>
{
    public Binding Visit<T>(StreamInfo<T> stream)
        where T : struct, IStreamItem<T> => new SinkBinding<T>(stream, open, target);
}

/// <summary>A node that only writes.</summary>
/// <param name="target">Its file or address, if it has one.</param>
internal abstract class SinkBinding(string? target) : Binding(null)
{
    public string? Target => target;
}

/// <summary>Writes behind a queue, so that a slow disk does not hold up each decision.</summary>
internal sealed class SinkBinding<T>(StreamInfo stream, Func<SinkContext, Sink> open, string? target)
    : SinkBinding(target)
    where T : struct, IStreamItem<T>
{
    internal override Port? Connect(IReadOnlyList<Port> inputs, NodeState state)
    {
        var outputs = state.Options.Outputs!;
        var output = outputs.Open(state, Target, stream, open);
        var queue = new ItemQueue<T>(QueuePolicy.Wait(64), item => Write(output, item, outputs.IsLive), () => { })
        {
            DrainsWhenDisposed = () => outputs.IsLive && output.Sink.FilePath is not null,
        };
        state.Queues.Add(queue);
        var poster = new Poster(queue);
        ((Port<T>)inputs[0]).Items.Subscribe(
            new Listener<T>(item => state.Process(poster, item), () => state.Call(queue.Drain))
        );
        return null;
    }

    private static void Write(OpenSink output, T item, bool isLive)
    {
        try
        {
            item.WithStamp(item.Stamp.Revealed()).WriteTo(output.Sink);
            output.HasResults |= typeof(T) != typeof(SignalBlock) || !item.Numbers.IsEmpty;
            if (isLive && output.HasResults)
                output.Sink.SaveSoFar();
        }
        catch (Exception e) when (FileErrors.Is(e))
        {
            throw FileErrors.Writing(output.Name, e);
        }
    }

    private sealed class Poster(ItemQueue<T> queue) : Processor<T, T>
    {
        public override void Process(T item) => queue.Post(item);
    }
}
