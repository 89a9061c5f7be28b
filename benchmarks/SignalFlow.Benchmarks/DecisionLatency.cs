using System.Diagnostics;
using SignalFlow.Nodes;

namespace SignalFlow.Benchmarks;

/// <summary>
/// From the last sample of a window entering a 40-target FBCCA graph to its decision reaching an observer.
/// </summary>
internal static class DecisionLatency
{
    private const int Channels = 9;
    private const int WarmUp = 2000;
    private const int Decisions = 5000;

    public static object Measure()
    {
        var graph = new Graph()
            .Add("eeg", new Source())
            .Add("windows", new Window { Length = 2, Step = 0.1 }, "eeg")
            .Add(
                "bank",
                new FilterBank
                {
                    Bands = [.. Enumerable.Range(1, 5).Select(k => new double[] { 8 * k - 2, 90 })],
                    ZeroPhase = true,
                },
                "windows"
            )
            .Add(
                "scores",
                new Cca { Frequencies = [.. Enumerable.Range(0, 40).Select(k => 8 + 0.2 * k)], Harmonics = 5 },
                "bank"
            )
            .Add("choice", new Argmax(), "scores");
        using var run = graph.Bind(new SignalInfo(250, Enumerable.Range(1, Channels).Select(c => $"E{c}"))).Start();
        var (random, sample, seconds, entered) = (
            new Random(0),
            new double[Channels],
            new List<double>(WarmUp + Decisions),
            0L
        );
        run.Borrow<Decision>("choice")
            .Subscribe(_ => seconds.Add((double)(Stopwatch.GetTimestamp() - entered) / Stopwatch.Frequency));

        FeedUntil(WarmUp);
        var (collections, bytes) = (GC.CollectionCount(0), GC.GetAllocatedBytesForCurrentThread());
        FeedUntil(WarmUp + Decisions);
        (collections, bytes) = (GC.CollectionCount(0) - collections, GC.GetAllocatedBytesForCurrentThread() - bytes);
        var sorted = seconds.Skip(WarmUp).Order().ToList();
        return new
        {
            median = sorted[Decisions / 2],
            p99 = sorted[Decisions * 99 / 100],
            collections,
            bytes,
        };

        void FeedUntil(int count)
        {
            while (seconds.Count < count)
            {
                for (var c = 0; c < Channels; c++)
                    sample[c] = random.NextDouble() - 0.5;
                entered = Stopwatch.GetTimestamp();
                run.Push(sample);
            }
        }
    }
}
