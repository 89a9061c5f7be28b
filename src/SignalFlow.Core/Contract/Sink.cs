namespace SignalFlow;

/// <summary>
/// Where the items of a stream end: a file, a socket or a device. Override the <c>Write</c> for each kind of stream
/// that it takes. In a graph it is called from a thread of its own, behind a queue, and may get several recordings in a
/// row.
/// An item is valid only during the call.
/// </summary>
public abstract class Sink : IDisposable
{
    /// <summary>The file that committing would replace, for the sinks that SignalFlow itself opens.</summary>
    internal virtual string? FilePath => null;

    /// <summary>Takes the next samples of a signal.</summary>
    public virtual void Write(SignalBlock block) => throw Refusal(StreamKinds.Signal);

    /// <summary>Takes the next epoch.</summary>
    public virtual void Write(Epoch epoch) => throw Refusal(StreamKinds.Epochs);

    /// <summary>Takes the next feature vector.</summary>
    public virtual void Write(FeatureVector features) => throw Refusal(StreamKinds.Features);

    /// <summary>Takes the next decision.</summary>
    public virtual void Write(Decision decision) => throw Refusal(StreamKinds.Decisions);

    /// <summary>Called once after the last item, unless the run failed. A file is finished only now.</summary>
    public virtual void Commit() { }

    /// <summary>Lets go of what it holds, whether or not it was committed.</summary>
    public void Dispose()
    {
        Dispose(disposing: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Called after each item of a live run: what was written must now outlast a kill.</summary>
    internal virtual void SaveSoFar() { }

    /// <summary>Override it to close what the sink opened.</summary>
    protected virtual void Dispose(bool disposing) { }

    private static SignalFlowException Refusal(StreamKinds kind) =>
        new($"This output cannot take {Phrase.Kinds(kind)}. Let it read another node.");
}

/// <summary>What a sink is told when it is opened.</summary>
public sealed class SinkContext
{
    internal SinkContext(StreamInfo stream, string inputId, string? recording, WarningLog warnings)
    {
        Stream = stream;
        InputId = inputId;
        Recording = recording;
        Warnings = warnings;
    }

    /// <summary>What it will be given.</summary>
    public StreamInfo Stream { get; }

    /// <summary>The id of the node that gives it.</summary>
    public string InputId { get; }

    /// <summary>The name of the first recording, where the run has one.</summary>
    public string? Recording { get; }

    /// <summary>For what it loses or cannot hold.</summary>
    public WarningLog Warnings { get; }
}
