using SignalFlow.Live;
using SignalFlow.Lsl;

namespace SignalFlow.Studio;

/// <param name="PerSecond">Samples for a node that gives a signal, and items for any other.</param>
/// <param name="Latency">The mean seconds that a block or item spends in the node.</param>
internal sealed record NodeLoad(string Id, double PerSecond, double? Latency, long Dropped);

/// <param name="Seconds">Of signal so far.</param>
/// <param name="Elapsed">Seconds on the clock so far.</param>
/// <param name="Lag">For a live input, the age of the newest sample once every node has had it.</param>
internal sealed record RunProgress(double Seconds, double Elapsed, double? Lag, IReadOnlyList<NodeLoad> Nodes);

/// <summary>
/// Reads the run's counters between blocks, on its own thread, because they are not whole while a block is under way.
/// </summary>
internal sealed class RunMeter(BoundGraph graph, GraphRun run, SignalSource source)
{
    private const double Period = 0.5;
    private const int Remembered = 24;

    private readonly Reading first = new(LslClock.Now, 0, run.Counters);
    private readonly Queue<Reading> recent = [];
    private double due;

    public RunProgress? Latest { get; private set; }

    public double LastArrival { get; private set; } = LslClock.Now;

    public void Count(in SignalBlock block)
    {
        if (block.SampleCount == 0)
            return;
        LastArrival = LslClock.Now;
        if (LastArrival < due)
            return;
        due = LastArrival + Period;
        recent.Enqueue(
            Publish(
                recent.Count < Remembered ? first : recent.Dequeue(),
                source.IsLive ? LastArrival - run.TimeReached : null
            )
        );
    }

    /// <summary>Leaves the figures of the whole run.</summary>
    public void Finish() => Publish(first, null);

    private Reading Publish(Reading since, double? lag)
    {
        var now = new Reading(LslClock.Now, run.SampleCount, run.Counters);
        var seconds = now.Time - since.Time;
        var nodes = graph.Nodes.Select(
            (node, n) =>
            {
                var (counters, before) = (now.Nodes[n], since.Nodes[n]);
                var given = node.Binding.Output switch
                {
                    SignalInfo signal => (now.Samples - since.Samples) * signal.Rate / graph.Input.Rate,
                    null => counters.In - before.In,
                    _ => counters.Out - before.Out,
                };
                var latency =
                    counters.In > before.In
                        ? (counters.Time - before.Time).TotalSeconds / (counters.In - before.In)
                        : (double?)null;
                var overflowed = n == 0 && source is LslSource stream ? stream.Status.Dropped : 0;
                return new NodeLoad(node.Id, given / seconds, latency, counters.Dropped + overflowed);
            }
        );
        Latest = new RunProgress(now.Samples / graph.Input.Rate, now.Time - first.Time, lag, [.. nodes]);
        return now;
    }

    private sealed record Reading(double Time, long Samples, IReadOnlyList<NodeCounters> Nodes);
}
