using SignalFlow.Formats;
using SignalFlow.Lsl;

namespace SignalFlow.Live;

/// <summary>
/// Decides which marker streams go with a live signal, and connects to them: at once, or when they appear.
/// </summary>
internal sealed class MarkerSearch : IDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(0.1);

    // Null where none is named, and every marker stream is taken, as it is from a recording.
    private readonly LslAddress? address;
    private readonly LslStreamInfo signal;
    private readonly LslNetwork network;
    private readonly InputOptions options;
    private readonly WarningLog warnings;
    private readonly CancellationTokenSource stop = new();
    private readonly Lock gate = new();
    private readonly HashSet<string> judged = [];
    private List<LslStreamInfo> found = [];
    private volatile MarkerFeed[] feeds = [];
    private string? announced;

    private MarkerSearch(
        LslAddress? address,
        LslStreamInfo signal,
        LslNetwork network,
        InputOptions options,
        WarningLog warnings
    )
    {
        this.address = address;
        this.signal = signal;
        this.network = network;
        this.options = options;
        this.warnings = warnings;
    }

    /// <summary>Grows as streams appear.</summary>
    public ReadOnlySpan<MarkerFeed> Feeds => feeds;

    public static bool IsNone(string? setting) => "none".Equals(setting, StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Null where no marker stream is wanted. Unless one is named, a replay brings its own, and a cue-locked graph
    /// takes all that there are.
    /// </summary>
    public static MarkerSearch? Start(
        LslStreamInfo signal,
        bool hasTrigger,
        LslNetwork network,
        InputOptions options,
        WarningLog warnings
    )
    {
        var setting = options.Settings.Markers;
        var isReplay = ReplayTag.Of(signal) is not null;
        if (IsNone(setting) || (setting is null && !isReplay && !options.WantsCues))
            return null;
        var address = setting is null ? null : LslAddress.Parse(setting);
        if (address is null && isReplay)
        {
            var own = LslStreams.MarkersOf(signal);
            address = new LslAddress($"lsl:name={own.Name}", LslQuery.Property("source_id", own.SourceId));
        }
        var search = new MarkerSearch(address, signal, network, options, warnings);
        search.Look();
        if (search.found.Count == 0 && (address is not null || !hasTrigger))
            warnings.Add(search.Missing());
        return search;
    }

    public void Connect(CancellationToken cancellation)
    {
        foreach (var stream in found)
            Open(stream, cancellation);
        if (address is null)
        {
            Background.Run("LSL marker search", TakeLateStreams);
        }
        else if (found.Count == 0)
        {
            var inlet = NewInlet();
            Keep(inlet);
            inlet.OpenLater(address.Query, streams => ChooseLate(Candidates(streams)));
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            stop.Cancel();
            Array.ForEach(feeds, feed => feed.Dispose());
        }
    }

    private static StreamFacts FactsOf(LslStreamInfo stream) =>
        new(new XdfHeader(stream.Xml), stream.SourceId, stream.HostName);

    private void Look()
    {
        var query = address?.Query ?? LslQuery.All;
        found = Candidates(network.Look(query, LslNetwork.Settle, options.Cancellation));
        if (found.Count == 0 && address is not null)
            found = Candidates(network.Look(query, 2 * LslNetwork.Settle, options.Cancellation, minimum: 1));
        if (address is not null && found.Count > 1)
            throw new SignalFlowException(LslNetwork.Several(address, found));
        // Twins would give every cue twice.
        if (found.GroupBy(stream => stream.Name).FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            var named = LslAddress.All with { Text = $"lsl:name={twins.Key}" };
            throw new SignalFlowException(
                $"The graph needs cues, so add --markers. {LslNetwork.Several(named, [.. twins])}"
            );
        }
    }

    private Subscription NewInlet() => new(network, ReplayTag.OverflowFor(ReplayTag.Of(signal)));

    private void Keep(Subscription inlet)
    {
        lock (gate)
        {
            if (stop.IsCancellationRequested)
                inlet.Dispose();
            feeds = [.. feeds, new MarkerFeed(inlet, options.Settings.MarkerChannel, warnings)];
        }
    }

    private void Open(LslStreamInfo stream, CancellationToken cancellation)
    {
        var inlet = NewInlet();
        var opened = inlet.Open(stream, cancellation);
        Keep(inlet);
        // A wrong "markerChannel" shows now, and not at the first cue.
        if (opened.ChannelCount > 0)
            _ = new MarkerDecoder(new XdfHeader(opened.Xml), options.Settings.MarkerChannel, warnings);
        if (address is null)
            Announce(stream);
    }

    private void TakeLateStreams()
    {
        using var watcher = new LslResolver(network.Config).Watch(LslQuery.All, TimeSpan.FromSeconds(2));
        while (!stop.Token.WaitHandle.WaitOne(Tick))
        {
            foreach (var stream in Candidates([.. watcher.Streams.Where(stream => judged.Add(stream.Uid))]))
            {
                // A stream that restarts is taken up by the inlet that had it.
                if (feeds.Any(feed => Subscription.IsSameSource(feed.Stream!, stream)))
                    continue;
                try
                {
                    Open(stream, stop.Token);
                }
                catch (SignalFlowException e)
                {
                    warnings.Add($"The markers of \"{stream.Name}\" cannot be used. {e.Message}");
                }
            }
        }
    }

    private LslStreamInfo? ChooseLate(List<LslStreamInfo> matches)
    {
        if (matches.Count > 1)
            warnings.Add(LslNetwork.Several(address!, matches));
        if (matches is not [var only])
            return null;
        Announce(only);
        return only;
    }

    private void Announce(LslStreamInfo stream)
    {
        var choice = address is null ? " To choose another stream, add --markers." : "";
        if (announced != stream.Uid)
            options.Note?.Invoke($"Taking markers from \"{stream.Name}\" on {stream.HostName}.{choice}");
        announced = stream.Uid;
    }

    private List<LslStreamInfo> Candidates(IReadOnlyList<LslStreamInfo> streams)
    {
        if (address is null)
        {
            return
            [
                .. streams.Where(stream =>
                    stream.ChannelCount > 0
                    && !Subscription.IsSameSource(stream, signal)
                    && MarkerStreams.Serves(FactsOf(stream), FactsOf(signal))
                ),
            ];
        }
        // The markers that a run publishes with its output would otherwise come back to it.
        if (streams.Where(stream => LslStreams.AreMarkersOf(stream, signal)).ToList() is [_, ..] own)
            return own;
        return
        [
            .. streams.Where(stream =>
                address.NamesOne || !stream.SourceId.StartsWith(MarkerStreams.OutputPrefix, StringComparison.Ordinal)
            ),
        ];
    }

    private string Missing() =>
        address is null
            ? "The graph decides at cues, and there is no marker stream yet. Start the stimulus program, "
                + "name its stream with --markers lsl:name=NAME, or decide without cues with --continuous STEP."
            : $"The markers will be used once their stream appears. {network.NoMatch(address, options.Cancellation)}";
}
