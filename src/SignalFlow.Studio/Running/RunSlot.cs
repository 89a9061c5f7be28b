namespace SignalFlow.Studio;

/// <summary>The studio's one run, which all its tabs share and which outlives them.</summary>
internal sealed class RunSlot : IDisposable
{
    private readonly Lock gate = new();
    private volatile StudioRun? current;

    public StudioRun? Current => current;

    /// <summary>Ends the run before, and gives the new one's number.</summary>
    public object Start(RunPlan plan, PlayRequest? from = null)
    {
        lock (gate)
        {
            current?.Dispose();
            current = new StudioRun((current?.Number ?? 0) + 1, plan, from);
            return current.Number;
        }
    }

    /// <summary>Gives the number of the run, which is a new one where the recording had to start again.</summary>
    public object Play(PlayRequest request)
    {
        lock (gate)
        {
            if (current is not { IsRecording: true } run)
                throw new SignalFlowException(
                    "Only a recording or the simulator can be paused or moved. Run one first."
                );
            if (request.Position < 0)
                throw new SignalFlowException("That time is before the start. Choose one within the recording.");
            return run.TryPlay(request)
                ? run.Number
                : Start(run.Plan, request with { IsPaused = request.IsPaused ?? run.StandsStill });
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
