using System.Reactive.Linq;
using System.Reactive.Subjects;

namespace SignalFlow;

/// <summary>The output of a running node, or an input of a network.</summary>
internal abstract class Port
{
    public static Port For(StreamInfo stream) => stream.Visit(new Maker());

    public abstract void Fail(Exception error);

    private sealed class Maker : IStreamVisitor<Port>
    {
        public Port Visit<T>(StreamInfo<T> stream)
            where T : struct, IStreamItem<T> => new Port<T>();
    }
}

internal sealed class Port<T> : Port
    where T : struct, IStreamItem<T>
{
    /// <summary>As nodes see them, without their truth.</summary>
    public Subject<T> Items { get; } = new();

    /// <summary>As those outside the graph see them.</summary>
    public IObservable<T> Revealed =>
        typeof(T) == typeof(SignalBlock)
            ? Items.AsObservable()
            : Items.Select(item => item.WithStamp(item.Stamp.Revealed()));

    /// <summary>Feeds an item that was observed earlier.</summary>
    public void Replay(T item) => Items.OnNext(item.WithStamp(item.Stamp.Under(item.Stamp.Facts)));

    public override void Fail(Exception error) => Items.OnError(error);
}
