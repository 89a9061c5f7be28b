using System.Reactive.Linq;
using SignalFlow.Dsp;

namespace SignalFlow;

/// <summary>
/// A running graph. Subscribe to the nodes that you want, then either <see cref="ReadAsync"/> a source or
/// <see cref="Push(ReadOnlyMemory{double})"/> samples and <see cref="Complete"/>. Feed it from one thread at a time;
/// nodes and observers run on that thread.
/// </summary>
public sealed class GraphRun : IDisposable
{
    /// <summary>Sources whose times are further apart than this cannot be on one clock.</summary>
    private const double UnrelatedSeconds = 3600;

    private readonly BoundGraph graph;
    private readonly Network network;
    private readonly SourceFeed[] feeds;
    private readonly OutputSet? ownOutputs;
    private readonly RunMetrics? metrics;
    private readonly SecondCore? secondCore;
    private readonly string? recording;
    private double progress;
    private bool ended;

    internal GraphRun(BoundGraph graph, RunOptions options)
    {
        this.graph = graph;
        recording = options.Recording;
        Clock = graph.Graph.SharesClock ? new SharedClock() : null;
        Watch = SignalWatch.For(graph);
        ownOutputs = options.Outputs is null ? new OutputSet(Warnings) : null;
        try
        {
            network = new Network(
                graph.Nodes,
                options with
                {
                    Outputs = options.Outputs ?? ownOutputs,
                    Clock = Clock,
                },
                Warnings,
                Watch
            );
        }
        catch
        {
            ownOutputs?.Dispose();
            throw;
        }
        Action<SourceFeed>? checkpoint = network.HasJoins || Watch is not null ? Checkpoint : null;
        feeds =
        [
            .. graph.Inputs.Select(input => new SourceFeed(
                input.Key,
                input.Value,
                network.Input<SignalBlock>(input.Key),
                checkpoint
            )),
        ];
        secondCore = options.UsesSecondCore && Environment.ProcessorCount > 1 ? new SecondCore() : null;
        metrics = options.MeasureTime && options.PublishesMetrics ? new RunMetrics(this) : null;
    }

    /// <summary>What the nodes lost or found wrong. A source keeps its own.</summary>
    public WarningLog Warnings { get; } = new();

    /// <summary>What each node has done so far.</summary>
    public IReadOnlyList<NodeCounters> Counters => [.. network.States.Select(state => state.Counters)];

    /// <summary>The samples fed so far; with several sources, to the first.</summary>
    public long SampleCount => feeds[0].SampleCount;

    internal SharedClock? Clock { get; }

    internal SignalWatch? Watch { get; }

    internal bool UsesSecondCore => secondCore is not null;

    /// <summary>True where one of several live sources failed, and the run went on without it.</summary>
    internal bool HasLostSource { get; private set; }

    /// <summary>The time of the latest sample of any source.</summary>
    internal double TimeReached
    {
        get
        {
            var latest = double.NegativeInfinity;
            foreach (var feed in feeds)
                latest = Math.Max(latest, feed.TimeReached);
            return latest;
        }
    }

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
            ? network.Output<T>(graph.Get(id).Id)
            : throw new SignalFlowException(
                $"\"{id}\" gives {Phrase.Kinds(graph[id].Kind)}, not {typeof(T).Name} items. "
                    + $"Observe it as {graph[id].GetType().BaseType!.GenericTypeArguments[0].Name}."
            );

    /// <summary>Feeds channel-interleaved samples that follow the last ones.</summary>
    public void Push(ReadOnlyMemory<double> samples) => Push(feeds[0], feeds[0].Timed(samples));

    /// <summary>
    /// Feeds samples with their own times and markers. The run keeps its own count of
    /// <see cref="SignalBlock.FirstSample"/>.
    /// </summary>
    public void Push(SignalBlock block) => Push(feeds[0], block);

    /// <summary>
    /// Feeds one of several sources. Their times must be on one clock, and a join gives up on a source that falls more
    /// than a minute behind. Windows are counted from the first sample that is pushed. The other ways to push, and
    /// <see cref="Mark"/> and <see cref="Gap"/>, are for the first.
    /// </summary>
    public void PushTo(string source, SignalBlock block) => Push(Feed(source), block);

    /// <summary>Adds a marker, which takes effect with the next push.</summary>
    /// <param name="text">What it says.</param>
    /// <param name="sample">Counted from 0; the next one if null. It may lie ahead, or up to ten seconds back.</param>
    public void Mark(string text, long? sample = null) => feeds[0].Mark(new Marker(sample ?? SampleCount, text));

    /// <summary>Says that samples were lost: filters restart at the next one, and no window spans the gap.</summary>
    public void Gap(double seconds = 0) => feeds[0].Gap(seconds);

    /// <summary>
    /// Ends the input: nodes give what they still hold, queues drain, observers complete and output files appear.
    /// </summary>
    public void Complete()
    {
        if (ended)
            return;
        Guarded(() =>
        {
            foreach (var feed in feeds)
                feed.End();
            ownOutputs?.Commit();
        });
        ended = true;
    }

    /// <summary>Feeds the whole of a source, then completes the run.</summary>
    /// <param name="source">The input of a graph with one source.</param>
    /// <param name="blockSize">The most samples per block. It changes no result.</param>
    /// <param name="stop">Ends the input early, as if the source had ended.</param>
    public Task ReadAsync(SignalSource source, int? blockSize = null, CancellationToken stop = default) =>
        ReadSourcesAsync(SourceSet.Of(source), blockSize, stop);

    /// <summary>
    /// Feeds all sources to their ends, then completes the run. Recordings are read in the order of their times, and
    /// each live source as it arrives, so that none waits for another.
    /// </summary>
    /// <param name="sources">One for each source of the graph.</param>
    /// <param name="blockSize">The most samples per block. It changes no result.</param>
    /// <param name="stop">Ends the input early, as if the sources had ended.</param>
    public Task ReadSourcesAsync(SourceSet sources, int? blockSize = null, CancellationToken stop = default) =>
        Task.Factory.StartNew(
            () => Read(sources, new Reading { BlockSize = blockSize, ReadsAhead = true }, stop),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );

    /// <summary>
    /// The model that the run started from, with all that its adapting nodes have learned since. Call it between
    /// pushes, or after the last and before the run is disposed.
    /// </summary>
    /// <exception cref="SignalFlowException">No node of the graph adapts.</exception>
    public Model AdaptedModel()
    {
        var adapting = network.States.Where(state => state.Node.Node.Adapts).ToList();
        if (adapting.Count == 0)
            throw Model.NothingAdapts();
        return graph.Model!.Adapted(
            adapting.Select(state => (state.Node.Node, state.Snapshot())),
            recording,
            SampleCount
        );
    }

    /// <summary>
    /// Stops the run and disposes its processors. Unless it was completed or read a live source, no file appears.
    /// </summary>
    public void Dispose()
    {
        ended = true;
        network.Dispose();
        ownOutputs?.Dispose();
        metrics?.Dispose();
        secondCore?.Dispose();
    }

    internal void Read(SourceSet sources, Reading reading, CancellationToken stop)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(reading.BlockSize ?? 1, 1, "blockSize");
        if (sources.Ids.Count != feeds.Length)
            throw new SignalFlowException(
                $"The graph has {Phrase.Count(feeds.Length, "source")}. Read one input for each, from OpenInputs."
            );
        ownOutputs?.IsLive = sources.IsLive;
        List<ReadSource> read = [.. sources.Ids.Select(id => new ReadSource(this, Feed(id), sources[id], reading))];
        Guarded(() =>
        {
            if (read is [var only])
                only.ReadAll(stop);
            else if (sources.IsLive)
                HasLostSource = !new LiveMerge(read, Clock!).Run(stop);
            else
                RecordingMerge.Run(read, reading.Duration, stop);
        });
        Complete();
    }

    internal SourceFeed Feed(string source) =>
        Array.Find(feeds, feed => BySource.Names(source, feed.Id))
        ?? throw new SignalFlowException(
            $"The graph has no source \"{source}\". It has {Phrase.List(feeds.Select(feed => feed.Id))}."
        );

    internal void Push(SourceFeed feed, in SignalBlock block)
    {
        if (ended || feed.HasEnded)
            throw new InvalidOperationException("The run has ended. Start another from the bound graph.");
        if (block.Samples.Length != block.SampleCount * feed.Signal.Size)
        {
            throw new ArgumentException(
                $"{Phrase.Count(block.Samples.Length, "value")} are "
                    + $"not {Phrase.Count(block.SampleCount, "whole sample")} "
                    + $"of {Phrase.Count(feed.Signal.Size, "channel")}. Pass every channel of each sample.",
                nameof(block)
            );
        }
        if (Clock is not null && feed.SampleCount == 0 && block.SampleCount > 0)
            JoinClock(Clock, feed, block.Times.Span[0]);
        try
        {
            using var loan = SecondCore.Lend(secondCore);
            feed.Push(block);
        }
        catch (Exception e)
        {
            Fail(e);
            throw;
        }
    }

    internal void RestartCounters()
    {
        foreach (var state in network.States)
            state.RestartCounters();
    }

    internal IObservable<T> Borrow<T>(string id, QueuePolicy policy)
        where T : struct, IStreamItem<T>
    {
        var items = Borrow<T>(id);
        var state = network.States.First(each => each.Id == graph.Get(id).Id);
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

    // Counted in samples, by whichever source is moving, so that neither a stall nor a wrong clock can stop it.
    private void Checkpoint(SourceFeed feed)
    {
        progress = feed.Progress = Math.Max(progress, feed.Progress + SourceFeed.CheckpointSeconds);
        network.Expire(progress);
    }

    private void JoinClock(SharedClock clock, SourceFeed feed, double firstTime)
    {
        if (double.IsFinite(TimeReached) && Math.Abs(firstTime - TimeReached) > UnrelatedSeconds)
        {
            Warnings.Add(
                SourceSet.Attributed(
                    feed.Id,
                    "Its times are more than an hour from those of the other sources, "
                        + "so their epochs cannot be joined. "
                        + "Every sender must stamp with the LSL clock."
                )
            );
        }
        clock.Start ??= firstTime;
    }

    private void Guarded(Action work)
    {
        try
        {
            work();
        }
        catch (Exception e)
        {
            Fail(e);
            throw;
        }
    }

    private void Fail(Exception error)
    {
        ended = true;
        network.Fail(error);
    }
}
