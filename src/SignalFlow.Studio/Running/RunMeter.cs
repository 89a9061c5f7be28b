using SignalFlow.Lsl;

namespace SignalFlow.Studio;

/// <param name="PerSecond">Samples for a node that gives a signal, and items for any other.</param>
/// <param name="Latency">The mean seconds that a block or item spends in the node.</param>
internal sealed record NodeLoad(string Id, double PerSecond, double? Latency, long Dropped);

/// <param name="Seconds">Of signal so far.</param>
/// <param name="Elapsed">Seconds on the clock so far.</param>
/// <param name="Lag">
/// For live inputs, the age of the newest sample once every node has had it; of several, the largest.
/// </param>
internal sealed record RunProgress(double Seconds, double Elapsed, double? Lag, IReadOnlyList<NodeLoad> Nodes);

/// <summary>
/// Reads the run's counters between blocks, on its own thread, because they are not whole while a block is under way.
/// </summary>
internal sealed class RunMeter
{
    private const double Period = 0.5;
    private const int Remembered = 24;

    private readonly BoundGraph graph;
    private readonly GraphRun run;
    private readonly OrderedDictionary<string, SourceMeter> sources = [];
    private readonly SourceMeter[] sourceOfNode;
    private readonly Snapshot first;
    private readonly Queue<Snapshot> recent = [];
    private Snapshot resumed;
    private double due;

    public RunMeter(BoundGraph graph, GraphRun run, SourceSet inputs)
    {
        this.graph = graph;
        this.run = run;
        Playhead = new Playhead(inputs);
        foreach (var id in inputs.Ids)
            sources[id] = new SourceMeter(inputs[id]);
        sourceOfNode = [.. graph.Nodes.Select(node => sources[graph.Graph.UpTo([node.Id]).SourceIds.First()])];
        first = TakeSnapshot();
        resumed = first;
    }

    public Playhead Playhead { get; }

    public RunProgress? Latest { get; private set; }

    /// <summary>The ids of the live sources that have gone quiet. May be asked from any thread.</summary>
    public IReadOnlyList<string> Lost => [.. sources.Where(source => source.Value.IsLost).Select(source => source.Key)];

    public void Count(string source, in SignalBlock block)
    {
        if (block.SampleCount == 0)
            return;
        sources[source].Count(block);
        Playhead.Advance(source, block);
        if (LslClock.Now < due)
            return;
        due = LslClock.Now + Period;
        var since = recent.Count < Remembered ? resumed : recent.Dequeue();
        var lag = sources.Values.Where(each => !each.IsLost).Max(each => each.Lag);
        recent.Enqueue(Publish(since, lag));
    }

    /// <summary>Counts afresh, because a pause or a seek says nothing of the throughput.</summary>
    public void Resume()
    {
        recent.Clear();
        resumed = TakeSnapshot();
    }

    /// <summary>Leaves the figures of the whole run.</summary>
    public void Finish() => Publish(first, null);

    private Snapshot TakeSnapshot() =>
        new(LslClock.Now, [.. sourceOfNode.Select(source => source.Samples / source.Rate)], run.Counters);

    private Snapshot Publish(Snapshot since, double? lag)
    {
        var now = TakeSnapshot();
        var loads = Enumerable.Range(0, graph.Nodes.Count).Select(n => LoadOf(n, since, now));
        Latest = new RunProgress(Playhead.Seconds, now.Time - first.Time, lag, [.. loads]);
        return now;
    }

    private NodeLoad LoadOf(int n, Snapshot since, Snapshot now)
    {
        var node = graph.Nodes[n];
        var counters = now.Nodes[n];
        var before = since.Nodes[n];
        var taken = counters.In - before.In;
        var given = node.Binding.Output switch
        {
            SignalInfo signal => (now.SignalSeconds[n] - since.SignalSeconds[n]) * signal.Rate,
            null => taken,
            _ => counters.Out - before.Out,
        };
        double? latency = taken > 0 ? (counters.Time - before.Time).TotalSeconds / taken : null;
        var overflowed = sources.GetValueOrDefault(node.Id)?.Dropped ?? 0;
        return new NodeLoad(node.Id, given / (now.Time - since.Time), latency, counters.Dropped + overflowed);
    }

    /// <param name="SignalSeconds">For each node, what its source has given.</param>
    private sealed record Snapshot(double Time, double[] SignalSeconds, IReadOnlyList<NodeCounters> Nodes);
}
