namespace SignalFlow.Formats;

/// <summary>
/// What stands under an output's name while a live run goes on: a valid file of its format, with the signal so far.
/// </summary>
internal abstract class PartialRecording(GrowingFile file) : IDisposable
{
    public GrowingFile File { get; protected set; } = file;

    /// <summary>Writes what has come since the last call, and publishes the file once it would open.</summary>
    /// <param name="markers">All so far, in the order in which they came.</param>
    public abstract void CatchUp(SampleSpool samples, IReadOnlyList<Marker> markers);

    public virtual void Dispose() => File.Dispose();
}
