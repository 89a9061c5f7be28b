using SignalFlow.Lsl;

namespace SignalFlow.Live;

/// <summary>
/// An inlet that never gives up: it waits for a stream that has not started yet, and for one that died without a source
/// id.
/// </summary>
internal sealed class Subscription(LslNetwork network, LslOverflow overflow = LslOverflow.DropOldest) : IDisposable
{
    private readonly CancellationTokenSource stop = new();
    private readonly ManualResetEventSlim opened = new();
    private readonly Lock gate = new();
    private volatile LslInlet? inlet;
    private bool hasEnded;

    public bool IsConnected => inlet?.State == LslInletState.Connected;

    /// <summary>Null until a stream has been opened.</summary>
    public LslStreamInfo? Info => inlet?.Info;

    public int Waiting => inlet?.SamplesWaiting ?? 0;

    public string? LastError => inlet?.LastError;

    public LslTimeCorrection? Correction => inlet?.TimeCorrection;

    /// <summary>A clock that cannot be told from ours is ours, and measuring it would only add noise.</summary>
    public static double OffsetOf(LslTimeCorrection? correction) =>
        correction is { } measured && Math.Abs(measured.Offset) > measured.Uncertainty ? measured.Offset : 0;

    /// <summary>Whether one stream could be the other, restarted.</summary>
    public static bool IsSameSource(LslStreamInfo a, LslStreamInfo b) =>
        LslQuery.Identity(a).SequenceEqual(LslQuery.Identity(b)) && (a.SourceId.Length > 0 || a.HostName == b.HostName);

    /// <returns>The stream's full description.</returns>
    public LslStreamInfo Open(LslStreamInfo stream, CancellationToken cancellation)
    {
        var next = LslNetwork.Explained(() =>
            LslInlet.Open(stream, new() { Config = network.Config, Overflow = overflow }, cancellation)
        );
        lock (gate)
        {
            inlet = next;
            if (stop.IsCancellationRequested)
                next.Dispose();
        }
        opened.Set();
        return next.Info;
    }

    /// <summary>Looks in the background, until <paramref name="choose"/> picks a stream that can be opened.</summary>
    public void OpenLater(LslQuery query, Func<IReadOnlyList<LslStreamInfo>, LslStreamInfo?> choose) =>
        Background.Run("LSL search", () =>
        {
            using var watcher = new LslResolver(network.Config).Watch(query, forgetAfter: TimeSpan.FromSeconds(1));
            while (!stop.Token.WaitHandle.WaitOne(50))
            {
                try
                {
                    if (choose(watcher.Streams) is not { } stream)
                        continue;
                    Open(stream, stop.Token);
                    return;
                }
                catch (SignalFlowException)
                {
                    // A stream that has just closed stays listed for a moment.
                }
            }
        });

    /// <summary>
    /// As <see cref="LslInlet.Pull"/>, but there is no end: while the stream is away, chunks are empty.
    /// </summary>
    public LslChunk Pull<T>(Span<T> values, Span<double> stamps, TimeSpan timeout, CancellationToken cancellation)
    {
        if (!opened.Wait(timeout, cancellation))
            return default;
        var chunk = inlet!.Pull(values, stamps, timeout, cancellation);
        if (chunk.IsEnd)
        {
            FindSuccessor(inlet.Info);
            return default;
        }
        if (hasEnded && chunk.Count > 0)
            (chunk, hasEnded) = (chunk with { Reconnected = true }, false);
        return chunk;
    }

    public void Dispose()
    {
        lock (gate)
        {
            stop.Cancel();
            inlet?.Dispose();
        }
    }

    // A twin that was there before is another device.
    private void FindSuccessor(LslStreamInfo lost)
    {
        hasEnded = true;
        opened.Reset();
        OpenLater(LslQuery.All, found =>
            found.Where(stream => IsSameSource(stream, lost) && stream.CreatedAt >= lost.CreatedAt).ToList()
                is [var only]
                ? only
                : null
        );
    }
}
