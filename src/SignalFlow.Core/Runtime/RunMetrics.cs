using System.Diagnostics.Metrics;

namespace SignalFlow;

/// <summary>
/// Publishes a run's counters as the meter "SignalFlow". Listeners poll them, so they cost the graph nothing.
/// </summary>
internal sealed class RunMetrics : IDisposable
{
    private static int runs;

    private readonly Meter meter = new("SignalFlow");
    private readonly WeakReference<GraphRun> run;
    private readonly int number = Interlocked.Increment(ref runs);

    public RunMetrics(GraphRun run)
    {
        // A meter lives until it is disposed, and must not keep a forgotten run alive.
        this.run = new(run);
        meter.CreateObservableCounter("signalflow.node.in", () => Each(node => node.In), "{item}", "Items received");
        meter.CreateObservableCounter("signalflow.node.out", () => Each(node => node.Out), "{item}", "Items given");
        meter.CreateObservableCounter(
            "signalflow.node.dropped",
            () => Each(node => node.Dropped),
            "{item}",
            "Items left out or dropped"
        );
        meter.CreateObservableCounter(
            "signalflow.node.time",
            () => Each(node => node.Time.TotalSeconds),
            "s",
            "Time in the node itself"
        );
        meter.CreateObservableCounter(
            "signalflow.node.allocated",
            () => Each(node => node.AllocatedBytes),
            "By",
            "Bytes that the node allocated"
        );
        meter.CreateObservableGauge(
            "signalflow.node.latency.p50",
            () => Each(node => node.Latency.Median),
            "s",
            "Median time per item"
        );
        meter.CreateObservableGauge(
            "signalflow.node.latency.p99",
            () => Each(node => node.Latency.P99),
            "s",
            "99th percentile of the time per item"
        );
        meter.CreateObservableGauge(
            "signalflow.node.latency.max",
            () => Each(node => node.Latency.Max),
            "s",
            "Longest time per item"
        );
    }

    public void Dispose() => meter.Dispose();

    private IEnumerable<Measurement<T>> Each<T>(Func<NodeCounters, T> value)
        where T : struct =>
        run.TryGetTarget(out var target)
            ? target.Counters.Select(node => new Measurement<T>(
                value(node),
                new("node", node.Node),
                new("run", number)
            ))
            : [];
}
