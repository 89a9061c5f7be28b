using System.Diagnostics;

namespace SignalFlow.Evaluation;

/// <param name="RealTime">Seconds of signal per second of work.</param>
internal sealed record GraphTiming(
    IReadOnlyDictionary<string, SignalInfo> Inputs,
    int BlockSize,
    double RealTime,
    IReadOnlyList<NodeCounters> Nodes
)
{
    public string Bottleneck => Nodes.MaxBy(node => node.Time)!.Node;
}

/// <summary>Measures a graph on one thread, once it is warm.</summary>
internal static class GraphBench
{
    /// <param name="seconds">
    /// How long each stage lasts at least: warming up, timing the whole, and timing each node.
    /// </param>
    public static GraphTiming Measure(
        Graph graph,
        Model? model,
        SourceSet sources,
        int blockSize,
        double seconds,
        CancellationToken cancellation
    )
    {
        var bound = graph.BindSources(sources.Infos, model);
        var signal = new LoopedSignal(sources, blockSize, cancellation);
        using var run = bound.Start();
        FeedFor();
        // The whole is timed first, because timing each node slows the quick ones.
        var realTime = FeedFor();
        run.RestartCounters();
        FeedFor();
        return new GraphTiming(bound.Inputs, blockSize, realTime, run.Counters);

        double FeedFor()
        {
            var clock = Stopwatch.StartNew();
            var fed = 0.0;
            for (; fed == 0 || clock.Elapsed.TotalSeconds < seconds; fed += signal.Seconds)
                signal.Feed(run, cancellation);
            return fed / clock.Elapsed.TotalSeconds;
        }
    }
}
