namespace SignalFlow.Studio;

/// <summary>Keeps the recent output of one node in bounded memory, for pages to look at from other threads.</summary>
internal abstract class Probe(StreamInfo stream)
{
    // Shared among a graph's signals, so that many branches cannot fill the memory.
    private const int ValuesPerGraph = 1 << 24;

    /// <summary>Set during a seek, so that what comes just before its end is not skipped.</summary>
    public bool TakesAll { get; set; }

    protected Lock Gate { get; } = new();

    /// <summary>A probe for each node that gives something, the source's first.</summary>
    public static OrderedDictionary<string, Probe> AttachAll(BoundGraph graph, GraphRun run)
    {
        var room = ValuesPerGraph / Math.Max(8, graph.Nodes.Count(node => node.Binding.Output is SignalInfo));
        var probes = new OrderedDictionary<string, Probe>();
        foreach (var node in graph.Nodes.Where(node => node.Binding.Output is not null))
        {
            probes[node.Id] = node.Binding.Output switch
            {
                SignalInfo signal => Attach<SignalBlock>(node.Id, new SignalProbe(signal, room)),
                EpochsInfo epochs => Attach<Epoch>(node.Id, new EpochProbe(epochs)),
                FeaturesInfo features => Attach<FeatureVector>(
                    node.Id,
                    new ItemProbe<FeatureVector>(features, _ => null)
                ),
                var decisions => Attach<Decision>(
                    node.Id,
                    new ItemProbe<Decision>(decisions!, decision => decision.Label)
                ),
            };
        }
        return probes;

        Probe Attach<T>(string id, Probe<T> probe)
            where T : struct, IStreamItem<T>
        {
            run.Borrow<T>(id).Subscribe(new Listener<T>(probe.Take, () => { }));
            return probe;
        }
    }

    public abstract NodeOutput Look(long cursor, bool withSpectrum);

    protected static ItemView ViewOf(Stamp stamp, string? label, double[] values) =>
        new(stamp.Cue ?? stamp.Start, stamp.Time, stamp.Truth == "" ? null : stamp.Truth, label, values);

    protected NodeOutput Describe(long from, long to)
    {
        var signal = stream as SignalInfo ?? (stream as EpochsInfo)?.Signal;
        return new NodeOutput(Phrase.KindNames(stream.Kind).First(), to, from == 0 ? stream.Names : null)
        {
            Rate = signal?.Rate,
            Unit = signal?.Channels[0].Unit,
        };
    }
}

internal abstract class Probe<T>(StreamInfo stream) : Probe(stream)
{
    /// <summary>Called on the graph's thread.</summary>
    public abstract void Take(T item);
}
