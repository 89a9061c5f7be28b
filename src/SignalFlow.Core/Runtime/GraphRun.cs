using System.Reactive.Linq;

namespace SignalFlow;

/// <summary>
/// A running graph. Subscribe to the nodes that you want, then either <see cref="ReadAsync"/> a source or
/// <see cref="Push(ReadOnlyMemory{double})"/>
/// samples and <see cref="Complete"/>. Feed it from one thread at a time; nodes and observers run on that thread.
/// </summary>
public sealed class GraphRun : IDisposable
{
    private readonly BoundGraph graph;
    private readonly Port<SignalBlock> input = new();
    private readonly Dictionary<string, Port> ports = [];
    private readonly OrderedDictionary<string, NodeState> states = [];
    private readonly Action<double>[] afterBlock;
    private readonly OutputSet? ownOutputs;
    private readonly RunMetrics? metrics;
    private readonly MarkerQueue markers = new();
    private readonly Scratch<double> times = new();
    private long sampleCount;
    private double skippedSeconds;
    private bool startsSegment = true;
    private bool ended;

    internal GraphRun(BoundGraph graph, RunOptions options)
    {
        this.graph = graph;
        options = options with { Outputs = options.Outputs ?? (ownOutputs = new OutputSet(Warnings)) };
        try
        {
            foreach (var node in graph.Nodes)
                Connect(node, states[node.Id] = new NodeState(node.Node, options, Warnings));
        }
        catch
        {
            Dispose();
            throw;
        }
        afterBlock = [.. states.Values.Select(state => state.AfterBlock).OfType<Action<double>>()];
        metrics = options.MeasureTime ? new RunMetrics(this) : null;
    }

    /// <summary>What the nodes lost or found wrong. A source keeps its own.</summary>
    public WarningLog Warnings { get; } = new();

    public IReadOnlyList<NodeCounters> Counters => [.. states.Values.Select(state => state.Counters)];

    /// <summary>The samples fed so far.</summary>
    public long SampleCount => sampleCount;

    /// <summary>The time of the last sample that every node has had.</summary>
    internal double TimeReached { get; private set; } = double.NegativeInfinity;

    /// <summary>A node's output, as copies that may be kept.</summary>
    /// <typeparam name="T">
    /// <see cref="SignalBlock"/>, <see cref="Epoch"/>, <see cref="FeatureVector"/> or <see cref="Decision"/>.
    /// </typeparam>
    public IObservable<T> Observe<T>(string id)
        where T : struct, IStreamItem<T> => Borrow<T>(id).Select(item => item.Copy());

    /// <summary>
    /// A node's output, as copies delivered on another thread through a bounded queue. For observers that may be slow.
    /// </summary>
    public IObservable<T> Observe<T>(string id, QueuePolicy policy)
        where T : struct, IStreamItem<T> => Borrow<T>(id, policy).Select(item => item.Copy());

    /// <summary>A node's output without copying. Each item is valid only during the call that delivers it.</summary>
    public IObservable<T> Borrow<T>(string id)
        where T : struct, IStreamItem<T> =>
        graph[id] is StreamInfo<T>
            ? ((Port<T>)ports[graph.Get(id).Id]).Items.AsObservable()
            : throw new SignalFlowException(
                $"\"{id}\" gives {Phrase.Kinds(graph[id].Kind)}, not {typeof(T).Name} items. "
                    + $"Observe it as {graph[id].GetType().BaseType!.GenericTypeArguments[0].Name}."
            );

    /// <summary>Feeds channel-interleaved samples that follow the last ones.</summary>
    public void Push(ReadOnlyMemory<double> samples)
    {
        var count = samples.Length / graph.Input.Size;
        var blockTimes = times.Take(count);
        var span = blockTimes.Span;
        for (var t = 0; t < count; t++)
            span[t] = skippedSeconds + (sampleCount + t) / graph.Input.Rate;
        Push(new SignalBlock { Samples = samples, Times = blockTimes });
    }

    /// <summary>
    /// Feeds samples with their own times and markers. The run keeps its own count of
    /// <see cref="SignalBlock.FirstSample"/>.
    /// </summary>
    public void Push(SignalBlock block)
    {
        if (ended)
            throw new InvalidOperationException("The run has ended. Start another from the bound graph.");
        if (block.Samples.Length != block.SampleCount * graph.Input.Size)
        {
            throw new ArgumentException(
                $"{Phrase.Count(block.Samples.Length, "value")} are "
                    + $"not {Phrase.Count(block.SampleCount, "whole sample")} "
                    + $"of {Phrase.Count(graph.Input.Size, "channel")}. Pass every channel of each sample.",
                nameof(block)
            );
        }
        foreach (var marker in block.Markers.Span)
            markers.Add(marker);
        var (first, isEmpty) = (sampleCount, block.SampleCount == 0);
        var starts = startsSegment || block.StartsSegment;
        sampleCount += block.SampleCount;
        startsSegment = starts && isEmpty;
        try
        {
            input.Items.OnNext(
                block with
                {
                    FirstSample = first,
                    StartsSegment = starts && !isEmpty,
                    Markers = markers.TakeBefore(sampleCount),
                }
            );
            TimeReached = isEmpty ? TimeReached : block.Times.Span[^1];
            foreach (var action in afterBlock)
                action(TimeReached);
        }
        catch (Exception e)
        {
            Fail(e);
            throw;
        }
    }

    /// <summary>Adds a marker, which takes effect with the next push.</summary>
    /// <param name="sample">Counted from 0; the next one if null. It may lie ahead, or up to ten seconds back.</param>
    public void Mark(string text, long? sample = null) => markers.Add(new Marker(sample ?? sampleCount, text));

    /// <summary>Says that samples were lost: filters restart at the next one, and no window spans the gap.</summary>
    public void Gap(double seconds = 0)
    {
        startsSegment = true;
        skippedSeconds += seconds;
    }

    /// <summary>
    /// Ends the input: nodes give what they still hold, queues drain, observers complete and output files appear.
    /// </summary>
    public void Complete()
    {
        if (ended)
            return;
        if (markers.Count > 0)
            Push(default(SignalBlock));
        try
        {
            input.Items.OnCompleted();
            ownOutputs?.Commit();
            ended = true;
        }
        catch (Exception e)
        {
            Fail(e);
            throw;
        }
    }

    /// <summary>Feeds the whole of a source, then completes the run.</summary>
    /// <param name="blockSize">The most samples per block. It changes no result.</param>
    /// <param name="stop">Ends the input early, as if the source had ended.</param>
    public Task ReadAsync(SignalSource source, int? blockSize = null, CancellationToken stop = default) =>
        Task.Factory.StartNew(
            () => Read(source, blockSize, readAhead: !source.IsLive, long.MaxValue, stop),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    /// <summary>Stops the run. Unless it was completed, no output file appears.</summary>
    public void Dispose()
    {
        ended = true;
        foreach (var queue in states.Values.SelectMany(state => state.Queues))
            queue.Dispose();
        ownOutputs?.Dispose();
        metrics?.Dispose();
    }

    /// <param name="readAhead">
    /// Runs the graph on a second thread. A live source has its own thread and queue, and another would only add
    /// latency.
    /// </param>
    internal void Read(SignalSource source, int? blockSize, bool readAhead, long limit, CancellationToken stop)
    {
        // Blocks of 128 KB stay in the cache from node to node.
        var size = blockSize ?? Math.Clamp(16384 / graph.Input.Size, 32, 4096);
        ArgumentOutOfRangeException.ThrowIfLessThan(size, 1, nameof(blockSize));
        try
        {
            // A short recording is done sooner than a second thread gets going.
            var isShort = source.SampleCount * graph.Input.Size < 1 << 22;
            using var queue =
                readAhead && !isShort ? new ItemQueue<SignalBlock>(QueuePolicy.Wait(4), Push, () => { }) : null;
            Action<SignalBlock> feed = queue is null ? Push : queue.Post;
            for (
                var left = limit;
                left > 0 && source.TryReadUntil((int)Math.Min(size, left), out var block, stop);
                left -= block.SampleCount
            )
                feed(block);
            queue?.Drain();
        }
        catch (Exception e)
        {
            Fail(e);
            throw;
        }
        Complete();
    }

    internal void RestartCounters()
    {
        foreach (var state in states.Values)
            state.RestartCounters();
    }

    internal IObservable<T> Borrow<T>(string id, QueuePolicy policy)
        where T : struct, IStreamItem<T>
    {
        var (items, state) = (Borrow<T>(id), states[graph.Get(id).Id]);
        return Observable.Create<T>(observer =>
        {
            var queue = new ItemQueue<T>(policy, observer.OnNext, () =>
                state.Drop("A consumer fell behind, so its oldest items were dropped.", "item")
            );
            state.Queues.Add(queue);
            return items.Subscribe(
                queue.Post,
                error =>
                {
                    queue.Dispose();
                    observer.OnError(error);
                },
                () =>
                {
                    queue.Drain();
                    observer.OnCompleted();
                }
            );
        });
    }

    private void Connect(BoundNode node, NodeState state)
    {
        IReadOnlyList<Port> inputs = node.Node.Type!.IsSource ? [input] : [.. node.Node.Inputs.Select(id => ports[id])];
        state.Call(() =>
        {
            if (node.Binding.Connect(inputs, state) is { } port)
                ports[node.Id] = port;
        });
    }

    private void Fail(Exception error)
    {
        ended = true;
        foreach (var port in ports.Values)
        {
            try
            {
                port.Fail(error);
            }
            catch (Exception e) when (e == error)
            {
                // Rx rethrows for an observer without an error handler. The caller gets the error anyway, and the other
                // observers must too.
            }
        }
    }
}
