namespace SignalFlow;

/// <summary>
/// Pairs the items that several branches give for the same epoch. Within one source that is the epoch with the same
/// trial and place. Between sources it is the window at the same step of their clock, or the epoch at the same cue.
/// </summary>
internal sealed class Aligner<T>(IObserver<IReadOnlyList<T>> output, NodeState state)
    where T : struct, IStreamItem<T>
{
    /// <summary>
    /// How long a branch may lag, beyond the reach of its epochs, before it is taken to have left one out.
    /// </summary>
    private const double PatienceSeconds = 60;

    private readonly string[] reasons =
    [
        .. state.Inputs.Select(id =>
            state.Options.Clock is null
                ? "Left out epochs that did not come through every branch."
                : $"Left out epochs that \"{id}\" did not give. Its source may have started late, stalled or ended."
        ),
    ];
    private readonly double patience = PatienceSeconds + state.Node.Reach;

    // Cued epochs of several sources share a key, so each key has a chain of sets, oldest first.
    private readonly Dictionary<EpochKey, Set> waiting = [];
    private readonly Stack<Set> spare = [];
    private int completed;

    public void Add(int input, T item)
    {
        var stamp = item.Stamp;
        var key = stamp.Facts.CueTolerance > 0 ? stamp.Key with { Trial = 0 } : stamp.Key;
        var set = Find(key, stamp, input) ?? Append(key, stamp);
        set.Items[input] = item.CopyInto(set.Storage[input]);
        set.Arrived[input] = true;
        if (set.Arrived.AsSpan().Contains(false))
            return;
        Unlink(key, set);
        ShareFacts(set.Items);
        output.OnNext(set.Items);
        spare.Push(set);
    }

    /// <summary>Gives up on the epochs that have waited too long.</summary>
    /// <param name="now">The seconds of signal that the run has had.</param>
    public void Expire(double now)
    {
        foreach (var (key, first) in waiting)
        {
            for (var set = first; set is not null; set = set.Next)
            {
                set.Since ??= now;
                if (now - set.Since > patience)
                    GiveUp(key, set);
            }
        }
    }

    public void CompleteOne()
    {
        if (++completed < reasons.Length)
            return;
        foreach (var (key, first) in waiting)
        {
            for (var set = first; set is not null; set = set.Next)
                GiveUp(key, set);
        }
        output.OnCompleted();
    }

    // Whichever item the node takes its stamp from, the result covers the samples of all. One dead branch spoils joined
    // numbers, but a decision only abstains.
    private static void ShareFacts(T[] items)
    {
        var span = items[0].Stamp.Facts.Span;
        string? fault = null;
        var hasLiving = false;
        foreach (var item in items)
        {
            span = span.Union(item.Stamp.Facts.Span);
            fault ??= item.Stamp.Fault;
            hasLiving |= item.Stamp.Fault is null;
        }
        if (hasLiving && typeof(T) == typeof(Decision))
            fault = null;
        foreach (ref var item in items.AsSpan())
            item = item.WithStamp(item.Stamp with { Facts = item.Stamp.Facts with { Span = span, Fault = fault } });
    }

    private Set? Find(EpochKey key, in Stamp stamp, int input)
    {
        var first = waiting.GetValueOrDefault(key);
        if (stamp.Facts.CueTolerance == 0 || !stamp.IsCued)
            return first;
        Set? nearest = null;
        var least = double.PositiveInfinity;
        for (var set = first; set is not null; set = set.Next)
        {
            if (!set.Arrived[input] && set.First.CueDistance(stamp.Facts) is { } distance && distance < least)
            {
                nearest = set;
                least = distance;
            }
        }
        return nearest;
    }

    private Set Append(EpochKey key, in Stamp stamp)
    {
        var set = spare.TryPop(out var used) ? used : new Set(reasons.Length);
        set.Reset(stamp);
        if (waiting.TryAdd(key, set))
            return set;
        var last = waiting[key];
        while (last.Next is not null)
            last = last.Next;
        return last.Next = set;
    }

    private void GiveUp(EpochKey key, Set set)
    {
        Unlink(key, set);
        spare.Push(set);
        state.Drop(reasons[Array.IndexOf(set.Arrived, false)], "epoch");
    }

    private void Unlink(EpochKey key, Set set)
    {
        var before = waiting[key];
        if (before != set)
        {
            while (before.Next != set)
                before = before.Next!;
            before.Next = set.Next;
        }
        else if (set.Next is { } next)
            waiting[key] = next;
        else
            waiting.Remove(key);
    }

    /// <summary>What has arrived of one epoch.</summary>
    private sealed class Set(int count)
    {
        public T[] Items { get; } = new T[count];

        public bool[] Arrived { get; } = new bool[count];

        public ItemStorage[] Storage { get; } = [.. Enumerable.Range(0, count).Select(_ => new ItemStorage())];

        public EpochFacts First { get; private set; }

        /// <summary>When it was first found waiting.</summary>
        public double? Since { get; set; }

        public Set? Next { get; set; }

        public void Reset(in Stamp first)
        {
            Array.Clear(Arrived);
            First = first.Facts;
            Since = null;
            Next = null;
        }
    }
}
