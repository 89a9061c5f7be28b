using System.Reactive.Subjects;

namespace SignalFlow;

/// <summary>The output of a running node.</summary>
internal abstract class Port
{
    public abstract void Fail(Exception error);
}

internal sealed class Port<T> : Port
{
    public Subject<T> Items { get; } = new();

    public override void Fail(Exception error) => Items.OnError(error);
}
