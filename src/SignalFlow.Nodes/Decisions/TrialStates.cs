namespace SignalFlow.Nodes;

/// <summary>
/// What a node remembers about each trial whose epochs are still coming. There are several only where trials overlap.
/// States are reused.
/// </summary>
internal sealed class TrialStates<T>(Func<T> create)
    where T : class
{
    private readonly List<((string? Recording, int Trial) Trial, T State)> open = new(4);
    private readonly Stack<T> spare = new(4);

    /// <param name="isNew">
    /// True for a trial's first epoch, when the state still holds what an earlier trial left in it.
    /// </param>
    public T For(in Stamp stamp, out bool isNew)
    {
        isNew = false;
        foreach (var (trial, state) in open)
        {
            if (trial == (stamp.Recording, stamp.Trial))
                return state;
        }
        isNew = true;
        open.Add(((stamp.Recording, stamp.Trial), spare.TryPop(out var used) ? used : create()));
        return open[^1].State;
    }

    /// <summary>
    /// Forgets one trial that can have no epoch after this one, and gives its state. A null stamp ends them all.
    /// </summary>
    public T? TakeEnded(Stamp? latest)
    {
        for (var i = 0; i < open.Count; i++)
        {
            var (trial, state) = open[i];
            if (latest is { } stamp && trial.Recording == stamp.Recording && !Ends(stamp, trial.Trial))
                continue;
            open.RemoveAt(i);
            spare.Push(state);
            return state;
        }
        return null;
    }

    public void ForgetEnded(Stamp latest)
    {
        while (TakeEnded(latest) is not null) { }
    }

    // Trials are equally long, so they end in order. Without cues a trial is a segment, which ends when the next
    // begins.
    private static bool Ends(in Stamp stamp, int trial) =>
        stamp.IsCued ? stamp.EndsTrial && trial <= stamp.Trial : trial < stamp.Trial;
}
