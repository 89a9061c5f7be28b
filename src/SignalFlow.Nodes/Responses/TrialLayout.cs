using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

/// <summary>Where an epoch node's epochs lie within a trial, so that they can be put together again.</summary>
internal sealed class TrialLayout
{
    private readonly EpochGrid grid;
    private readonly EpochsInfo epochs;

    /// <param name="decisions">How many epochs of a trial are decided on; all if null.</param>
    public TrialLayout(EpochNode cutter, EpochsInfo epochs, int? decisions)
    {
        this.epochs = epochs;
        grid = cutter.GridAt(epochs.Rate);
        Start = grid.OffsetOf(0) / epochs.Rate;
        var count = grid.CountUntil(cutter.End, epochs.Length);
        Samples = EndOf(count - 1);
        Decisions = Math.Min(count, decisions ?? count);
    }

    /// <summary>The seconds from the cue to the first sample.</summary>
    public double Start { get; }

    /// <summary>Of a whole trial.</summary>
    public int Samples { get; }

    public int Decisions { get; }

    public int DecidingSamples => EndOf(Decisions - 1);

    public int Channels => epochs.Channels.Count;

    public int[] DecidesAt() => [.. Enumerable.Range(0, Decisions).Select(EndOf)];

    /// <summary>Adds an epoch to the samples of its trial. False where one before it is missing.</summary>
    /// <param name="count">The samples so far.</param>
    public bool Append(in Epoch epoch, Span<double> trial, ref int count)
    {
        var end = EndOf(epoch.Stamp.Index);
        var first = end - epochs.Length;
        var followsLast = count > 0 && count == EndOf(epoch.Stamp.Index - 1);
        if (first > count && !followsLast)
            return false;
        var samples = epoch.Samples.Span;
        // Rounding can leave one sample out between epochs that abut, at the same places in every trial.
        if (first > count)
            samples[..Channels].CopyTo(trial[(count * Channels)..]);
        samples.CopyTo(trial[(first * Channels)..]);
        count = end;
        return true;
    }

    /// <summary>Each training trial, as far as its epochs reach without a gap.</summary>
    /// <param name="targets">The target of each of the context's classes.</param>
    public List<ResponseTrial> Trials(FitContext context, IReadOnlyList<Epoch> examples, IReadOnlyList<int> targets)
    {
        var trials = new List<ResponseTrial>();
        var samples = new double[Samples * Channels];
        foreach (var places in Enumerable.Range(0, examples.Count).GroupBy(place => context.Trials[place]))
        {
            var count = 0;
            foreach (var epoch in places.Select(place => examples[place]).OrderBy(epoch => epoch.Stamp.Index))
                Append(epoch, samples, ref count);
            if (count > 0)
                trials.Add(
                    new(targets[context.Labels[places.First()]], new(count, Channels, samples[..(count * Channels)]))
                );
        }
        return trials;
    }

    private int EndOf(int index) => (int)(grid.OffsetOf(index) - grid.OffsetOf(0)) + epochs.Length;
}
