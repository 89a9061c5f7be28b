namespace SignalFlow;

/// <summary>A kind of file that can be read as a recording, written as an output, or both.</summary>
public abstract class FileFormat
{
    /// <summary>How its files' names end, with the dot, such as <c>.eeg</c>. Letter case does not matter.</summary>
    public abstract IReadOnlyList<string> Extensions { get; }

    /// <summary>False for a format that is only written, whose files are then no recordings in a folder.</summary>
    public virtual bool Reads => true;

    /// <summary>The kinds of stream that <see cref="Create"/> takes.</summary>
    public virtual StreamKinds Writes => StreamKinds.None;

    /// <summary>Opens a recording.</summary>
    /// <exception cref="SignalFlowException">It is damaged, or a setting is missing.</exception>
    public virtual SignalSource Open(string path, InputOptions options) =>
        throw new SignalFlowException($"{path} is in a format that can only be written. Choose a recording.");

    /// <summary>
    /// Starts writing to a stream. The file gets its name once the sink is committed, and not before.
    /// </summary>
    public virtual Sink Create(Stream file, SinkContext context) =>
        throw new SignalFlowException("This format can only be read. Choose another for the output.");

    internal bool Names(string path) =>
        Extensions.Any(extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase));
}
