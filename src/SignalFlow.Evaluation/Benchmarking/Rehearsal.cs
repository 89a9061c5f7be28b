using SignalFlow.Nodes;

namespace SignalFlow.Evaluation;

/// <summary>
/// Runs a second copy of a graph on noise, in the background, while a live run waits for its first window. Without it
/// the first decision would wait for the compiler, and a graph that seldom decides would run slow code for minutes.
/// </summary>
internal sealed class Rehearsal : IDisposable
{
    private const double MostSeconds = 5;
    private const double BlockSeconds = 0.1;
    private const int BlocksPerCue = 10;
    private const double Microvolts = 20;

    // .NET escapes longer text for JSON with other code than a short label, and compiling that takes milliseconds.
    private const string RecordingName = "a rehearsal on simulated noise";

    private const long MostBytesLeftBehind = 16 << 20;

    // A light graph needs little of a core for this.
    private const int CuesPerPause = 20;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(20);

    private readonly CancellationTokenSource stop = new();
    private readonly Thread thread;

    /// <param name="watch">
    /// Subscribes to the copy what the real run has subscribed, so that this is compiled too.
    /// </param>
    public Rehearsal(BoundGraph graph, Action<BoundGraph, GraphRun>? watch = null)
    {
        thread = new Thread(() => TryRehearse(graph, watch)) { IsBackground = true, Name = "Rehearsal" };
        thread.Start();
    }

    /// <summary>The nodes that only compute. A sink or a plugin's node might act on what it is given.</summary>
    public static BoundGraph Harmless(BoundGraph graph)
    {
        var nodes = new List<BoundNode>();
        foreach (var node in graph.Nodes)
        {
            var hasItsInputs = node.Node.Inputs.All(id => nodes.Exists(kept => kept.Id == id));
            if (hasItsInputs && !node.Node.Type!.IsSink && IsBuiltIn(node.Node.Node!))
                nodes.Add(node);
        }
        return new BoundGraph(graph.Graph, graph.Inputs, nodes, graph.Model);
    }

    public void Dispose()
    {
        stop.Cancel();
        thread.Join();
        stop.Dispose();
    }

    private static bool IsBuiltIn(Node node) =>
        node.GetType().Assembly == typeof(BuiltInNodes).Assembly
        && SettingInfo.Of(node).Select(setting => setting.Get(node)).OfType<Node>().All(IsBuiltIn);

    private static double[] Noise(SignalInfo signal, Random random)
    {
        var samples = new double[(int)Math.Ceiling(BlockSeconds * signal.Rate) * signal.Size];
        for (var i = 0; i < samples.Length; i++)
            samples[i] = Microvolts * random.NextDouble() / (signal.Channels[i % signal.Size].MicrovoltsPerUnit() ?? 1);
        return samples;
    }

    private void TryRehearse(BoundGraph graph, Action<BoundGraph, GraphRun>? watch)
    {
        try
        {
            Rehearse(Harmless(graph), watch);
        }
        catch (Exception)
        {
            // Anything that left this thread would end the process. Whatever is truly wrong, the real run will say.
        }
        // A warm run allocates nothing, so no collection would ever free the buffers of a wide graph's copy.
        if (GC.GetAllocatedBytesForCurrentThread() > MostBytesLeftBehind && !stop.IsCancellationRequested)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    private void Rehearse(BoundGraph graph, Action<BoundGraph, GraphRun>? watch)
    {
        var random = new Random(0);
        double[][][] blocks =
        [
            .. Enumerable
                .Range(0, BlocksPerCue)
                .Select(_ => graph.Inputs.Values.Select(signal => Noise(signal, random)).ToArray()),
        ];
        string[] cues = [.. StandInSignal.CuesOf(graph.Graph).DefaultIfEmpty("cue")];
        var cued = 0;
        using var run = graph.Start(
            new RunOptions
            {
                Recording = RecordingName,
                MeasureTime = true,
                PublishesMetrics = false,
            }
        );
        watch?.Invoke(graph, run);
        SourceFeed[] feeds = [.. graph.Inputs.Keys.Select(run.Feed)];
        WarmUp.Repeat(Trial, MostSeconds, stop.Token);

        long Trial()
        {
            var before = GraphBench.FewestCalls(run);
            var cue = cues[cued++ % cues.Length];
            foreach (var feed in feeds)
                feed.Mark(new Marker(feed.SampleCount, cue));
            foreach (var block in blocks)
            {
                foreach (var (feed, samples) in feeds.Zip(block))
                    run.Push(feed, feed.Timed(samples));
                stop.Token.ThrowIfCancellationRequested();
            }
            if (cued % CuesPerPause == 0)
                stop.Token.WaitHandle.WaitOne(Pause);
            return GraphBench.FewestCalls(run) - before;
        }
    }
}
