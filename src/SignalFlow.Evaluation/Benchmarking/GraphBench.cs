using System.Diagnostics;

namespace SignalFlow.Evaluation;

/// <param name="RealTime">Seconds of signal per second of work.</param>
internal sealed record GraphTiming(SignalInfo Input, int BlockSize, double RealTime, IReadOnlyList<NodeCounters> Nodes)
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
        SignalSource source,
        int blockSize,
        double seconds,
        CancellationToken cancellation
    )
    {
        var bound = graph.Bind(source.Info, model);
        var signal = new LoopedSignal(source, blockSize, cancellation);
        using var run = bound.Start();
        FeedFor();
        // The whole is timed first, because timing each node slows the quick ones.
        var realTime = FeedFor();
        run.RestartCounters();
        FeedFor();
        return new GraphTiming(signal.Info, blockSize, realTime, run.Counters);

        double FeedFor()
        {
            var (clock, fed) = (Stopwatch.StartNew(), 0L);
            for (; fed == 0 || clock.Elapsed.TotalSeconds < seconds; fed += signal.Samples)
                signal.Feed(run, cancellation);
            return fed / signal.Info.Rate / clock.Elapsed.TotalSeconds;
        }
    }
}
