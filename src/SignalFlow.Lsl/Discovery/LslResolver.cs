namespace SignalFlow.Lsl;

/// <summary>Finds streams. It holds no sockets between calls and can be shared between threads.</summary>
/// <param name="config">Null for <see cref="LslConfig.Default"/>.</param>
public sealed class LslResolver(LslConfig? config = null)
{
    private readonly LslConfig config = config ?? LslConfig.Default;

    /// <summary>The matching streams, ordered by name; empty if there are none.</summary>
    /// <param name="timeout">How long to look. One second finds the streams of most networks.</param>
    /// <param name="minimum">Returns as soon as this many are found; 0 waits out the timeout.</param>
    public IReadOnlyList<LslStreamInfo> Resolve(
        LslQuery query,
        TimeSpan timeout,
        int minimum = 0,
        CancellationToken cancellationToken = default
    )
    {
        using var search = Start(query);
        search.Gate.Wait((search, minimum), HasEnough, timeout, cancellationToken);
        return search.Streams;
    }

    /// <inheritdoc cref="Resolve"/>
    public async Task<IReadOnlyList<LslStreamInfo>> ResolveAsync(
        LslQuery query,
        TimeSpan timeout,
        int minimum = 0,
        CancellationToken cancellationToken = default
    )
    {
        using var search = Start(query);
        await search.Gate.WaitAsync((search, minimum), HasEnough, timeout, cancellationToken).ConfigureAwait(false);
        return search.Streams;
    }

    /// <summary>Keeps looking in the background until the result is disposed.</summary>
    /// <param name="forgetAfter">How long a stream stays listed once it stops answering; five seconds if null.</param>
    public LslStreamWatcher Watch(LslQuery query, TimeSpan? forgetAfter = null)
    {
        var memory = forgetAfter == Timeout.InfiniteTimeSpan ? double.PositiveInfinity : forgetAfter?.TotalSeconds ?? 5;
        ArgumentOutOfRangeException.ThrowIfLessThan(memory, 0.1, nameof(forgetAfter));
        var period = Math.Min(config.Tuning.WavePeriod + config.Tuning.ContinuousPause, memory / 4);
        return new LslStreamWatcher(new Search(query.InSession(config.SessionId), config, period, memory));
    }

    /// <summary>Fetches a found stream's channels and other metadata without subscribing to its samples.</summary>
    /// <exception cref="LslException">
    /// The outlet is gone, does not answer within ten seconds, or sends an invalid description.
    /// </exception>
    public static LslStreamInfo GetFullInfo(LslStreamInfo stream, CancellationToken cancellationToken = default) =>
        FullInfo.Explained(stream, () => FullInfo.Of(stream, Deadline.After(Limits.Handshake), cancellationToken));

    /// <inheritdoc cref="GetFullInfo"/>
    public static Task<LslStreamInfo> GetFullInfoAsync(
        LslStreamInfo stream,
        CancellationToken cancellationToken = default
    ) => Background.RunAsync(() => GetFullInfo(stream, cancellationToken), cancellationToken);

    private static bool HasEnough((Search Search, int Minimum) state) =>
        state.Minimum > 0 && state.Search.Streams.Count >= state.Minimum;

    private Search Start(LslQuery query) => new(query.InSession(config.SessionId), config, config.Tuning.WavePeriod);
}

/// <summary>A continuous resolve, started by <see cref="LslResolver.Watch"/>.</summary>
public sealed class LslStreamWatcher : IDisposable
{
    private readonly Search search;

    internal LslStreamWatcher(Search search) => this.search = search;

    /// <summary>The streams that answer at present, ordered by name. It never waits.</summary>
    public IReadOnlyList<LslStreamInfo> Streams => search.Streams;

    /// <summary>Stops looking, and closes the sockets.</summary>
    public void Dispose() => search.Dispose();
}
