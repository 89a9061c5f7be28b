namespace SignalFlow;

/// <summary>Pairs the items that several branches give for the same epoch.</summary>
internal sealed class Aligner<T>(int inputs, IObserver<IReadOnlyList<T>> output, NodeState state)
    where T : struct, IStreamItem<T>
{
    /// <summary>How much signal may pass before a branch is taken to have left an epoch out.</summary>
    private const double PatienceSeconds = 60;

    private readonly Dictionary<EpochKey, Set> waiting = [];
    private readonly Stack<Set> spare = [];
    private int completed;

    public void Add(int input, T item)
    {
        var stamp = item.Stamp;
        var key = stamp.Key;
        if (!waiting.TryGetValue(key, out var set))
        {
            waiting[key] = set = spare.TryPop(out var used) ? used : new Set(inputs);
            Array.Clear(set.Arrived);
        }
        (set.Items[input], set.Arrived[input], set.Time) = (item.CopyInto(set.Storage[input]), true, stamp.Time);
        if (set.Arrived.AsSpan().Contains(false))
            return;
        waiting.Remove(key);
        output.OnNext(set.Items);
        spare.Push(set);
    }

    public void Expire(double now)
    {
        foreach (var (key, set) in waiting)
        {
            if (Math.Abs(now - set.Time) <= PatienceSeconds)
                continue;
            waiting.Remove(key);
            spare.Push(set);
            state.Drop("Left out epochs that did not come through every branch.", "epoch");
        }
    }

    public void CompleteOne()
    {
        if (++completed < inputs)
            return;
        Expire(double.PositiveInfinity);
        output.OnCompleted();
    }

    private sealed class Set(int count)
    {
        public T[] Items { get; } = new T[count];

        public bool[] Arrived { get; } = new bool[count];

        public ItemStorage[] Storage { get; } = [.. Enumerable.Range(0, count).Select(_ => new ItemStorage())];

        public double Time { get; set; }
    }
}
