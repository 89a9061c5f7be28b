namespace SignalFlow;

/// <summary>A kind of output that is not a file, such as a socket. <c>--output NAME:...</c> opens it.</summary>
public abstract class OutputScheme
{
    /// <summary>What stands before the colon: two or more letters.</summary>
    public abstract string Name { get; }

    /// <summary>True where someone follows it as it happens, so that <c>run</c> plays a file in real time.</summary>
    public virtual bool IsLive => false;

    /// <summary>Refuses an address or a stream that it cannot serve, before anything runs.</summary>
    /// <exception cref="SignalFlowException">With the cause and the cure.</exception>
    public virtual void Check(StreamAddress address, StreamInfo stream) { }

    /// <summary>Opens the output when a run starts.</summary>
    public abstract Sink Open(StreamAddress address, SinkContext context);
}
