namespace SignalFlow.Tests;

/// <summary>Records all streams of a lab while a test goes on.</summary>
internal sealed class LabRecording : IDisposable
{
    private readonly string path;
    private readonly CancellationTokenSource stop;
    private readonly Recorder recorder;
    private readonly Task running;

    public LabRecording(LiveLab lab)
    {
        path = lab.Folder["live.xdf"];
        stop = CancellationTokenSource.CreateLinkedTokenSource(lab.Deadline);
        recorder = new Recorder(path, new() { Lsl = lab.Config }, new() { Cancellation = stop.Token });
        running = Task.Factory.StartNew(
            recorder.Run,
            lab.Deadline,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
    }

    /// <summary>Ends it once it holds this many samples and markers, and gives its path.</summary>
    public async Task<string> FinishAt(int samples)
    {
        LiveLab.Until(() => recorder.Streams.Sum(stream => stream.Samples) == samples);
        await stop.CancelAsync();
        await running;
        return path;
    }

    public void Dispose()
    {
        stop.Cancel();
        recorder.Dispose();
        stop.Dispose();
    }
}
