namespace SignalFlow.Studio;

/// <summary>The studio's one run, which all its tabs share and which outlives them.</summary>
internal sealed class RunSlot : IDisposable
{
    private readonly Lock gate = new();
    private volatile StudioRun? current;

    public StudioRun? Current => current;

    /// <summary>Ends the run before, and gives the new one's number.</summary>
    public object Start(RunPlan plan)
    {
        lock (gate)
        {
            current?.Dispose();
            current = new StudioRun((current?.Number ?? 0) + 1, plan);
            return current.Number;
        }
    }

    /// <summary>Returns once the run's files are written.</summary>
    public RunView? Stop()
    {
        lock (gate)
        {
            current?.Dispose();
            return current?.View(new ViewRequest());
        }
    }

    public void Dispose() => Stop();

    public object? Cue(Cue cue)
    {
        (current ?? throw StudioRun.NotListening()).Add(cue);
        return null;
    }
}
