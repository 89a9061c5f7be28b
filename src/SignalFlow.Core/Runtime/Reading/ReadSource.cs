using SignalFlow.Dsp;

namespace SignalFlow;

/// <summary>How a run reads its sources.</summary>
internal sealed record Reading
{
    /// <summary>The most samples per block; if null, as many as stay in the cache.</summary>
    public int? BlockSize { get; init; }

    /// <summary>The seconds to read; all if null.</summary>
    public double? Duration { get; init; }

    /// <summary>Lets a long recording be read on one thread while the graph runs on another.</summary>
    public bool ReadsAhead { get; init; }

    /// <summary>
    /// Is given each block, with the id of its source, and gives the one to feed. It may wait, to set a pace.
    /// </summary>
    public Func<string, SignalBlock, SignalBlock>? Before { get; init; }

    /// <summary>Is given each block once every node has had it.</summary>
    public Action<string, SignalBlock>? After { get; init; }
}

/// <summary>A source that is being read into a run.</summary>
internal sealed class ReadSource(GraphRun run, SourceFeed feed, SignalSource source, Reading reading)
{
    // Blocks of 128 KB stay in the cache from node to node.
    private readonly int size = reading.BlockSize ?? Math.Clamp(16384 / source.Info.Size, 32, 4096);
    private long left = source.SamplesIn(reading.Duration);

    public SignalSource Source => source;

    /// <summary>True once it has given all samples of the duration.</summary>
    public bool IsFull => left <= 0;

    public bool TryRead(out SignalBlock block, CancellationToken stop)
    {
        block = default;
        if (IsFull || !source.TryReadUntil((int)Math.Min(size, left), out block, stop))
            return false;
        left -= block.SampleCount;
        return true;
    }

    public void Push(SignalBlock block)
    {
        block = reading.Before?.Invoke(feed.Id, block) ?? block;
        run.Push(feed, block);
        reading.After?.Invoke(feed.Id, block);
    }

    /// <summary>Lets the nodes that read only this source give what they still hold.</summary>
    public void End() => feed.End();

    /// <summary>For the only source of a run.</summary>
    public void ReadAll(CancellationToken stop)
    {
        // A short recording is done sooner than a second thread gets going. A live source has its own thread and queue,
        // and another would only add latency.
        var isShort = source.SampleCount * source.Info.Size < 1 << 22;
        var readsAhead = reading.ReadsAhead && !isShort && !source.IsLive;
        using var queue = readsAhead ? new ItemQueue<SignalBlock>(QueuePolicy.Wait(4), Push, () => { }) : null;
        Action<SignalBlock> pass = queue is null ? Push : queue.Post;
        // A format that is slow to read may share its work, as the nodes do.
        using var core = readsAhead && run.UsesSecondCore ? new SecondCore() : null;
        using var loan = SecondCore.Lend(core);
        while (TryRead(out var block, stop))
            pass(block);
        queue?.Drain();
    }
}
