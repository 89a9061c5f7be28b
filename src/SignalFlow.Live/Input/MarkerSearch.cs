using SignalFlow.Lsl;

namespace SignalFlow.Live;

/// <summary>
/// Decides which marker stream goes with a live signal, and connects to it: at once, or when it appears.
/// </summary>
internal sealed class MarkerSearch
{
    private readonly LslAddress address;
    private readonly LslStreamInfo signal;
    private readonly InputOptions options;
    private readonly WarningLog warnings;
    private readonly bool isGuess;
    private LslStreamInfo? found;
    private string? announced;

    private MarkerSearch(
        LslAddress address,
        LslStreamInfo signal,
        InputOptions options,
        WarningLog warnings,
        bool isGuess
    ) =>
        (this.address, this.signal, this.options, this.warnings, this.isGuess) = (
            address,
            signal,
            options,
            warnings,
            isGuess
        );

    public static bool IsNone(string? setting) => "none".Equals(setting, StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Null where no marker stream is wanted. Unless one is named, a replay brings its own, and a cue-locked graph
    /// takes the only one.
    /// </summary>
    public static MarkerSearch? Start(
        string? setting,
        LslStreamInfo signal,
        bool hasTrigger,
        LslNetwork network,
        InputOptions options,
        WarningLog warnings
    )
    {
        var isReplay = ReplayTag.Of(signal) is not null;
        if (IsNone(setting) || (setting is null && !isReplay && (hasTrigger || !options.WantsCues)))
            return null;
        var own = LslStreams.MarkersOf(signal);
        var address =
            setting is null && isReplay
                ? new LslAddress($"lsl:name={own.Name}", LslQuery.Property("source_id", own.SourceId))
                : LslAddress.Parse(setting ?? $"lsl:type={LslStreams.MarkerType}");
        var search = new MarkerSearch(address, signal, options, warnings, isGuess: setting is null && !isReplay);
        var matches = search.Candidates(network.Look(address.Query, LslNetwork.Settle, options.Cancellation));
        if (matches.Count == 0)
            matches = search.Candidates(
                network.Look(address.Query, 2 * LslNetwork.Settle, options.Cancellation, minimum: 1)
            );
        if (matches.Count > 1)
        {
            var reason = search.isGuess ? "The graph needs cues, so add --markers. " : "";
            throw new SignalFlowException(reason + LslNetwork.Several(address, matches));
        }
        search.found = matches.FirstOrDefault();
        if (search.found is null)
            warnings.Add(search.Missing(network));
        return search;
    }

    public void Connect(Subscription inlet, CancellationToken cancellation)
    {
        if (found is not null)
            inlet.Open(Use(found), cancellation);
        else
            inlet.OpenLater(address.Query, streams => ChooseLate(Candidates(streams)));
    }

    private LslStreamInfo? ChooseLate(List<LslStreamInfo> matches)
    {
        if (matches.Count > 1)
            warnings.Add(LslNetwork.Several(address, matches));
        return matches is [var only] ? Use(only) : null;
    }

    private LslStreamInfo Use(LslStreamInfo stream)
    {
        if ((isGuess || found is null) && announced != stream.Uid)
            options.Note?.Invoke(
                $"Taking markers from \"{stream.Name}\" on "
                    + $"{stream.HostName}.{(isGuess ? " To choose another stream, add --markers." : "")}"
            );
        announced = stream.Uid;
        return stream;
    }

    // The markers that a run publishes with its output would otherwise come back to it.
    private List<LslStreamInfo> Candidates(IReadOnlyList<LslStreamInfo> streams) =>
        streams.Where(stream => LslStreams.AreMarkersOf(stream, signal)).ToList() is [_, ..] own
            ? own
            :
            [
                .. streams.Where(stream =>
                    address.NamesOne || !stream.SourceId.StartsWith(LslStreams.OutputPrefix, StringComparison.Ordinal)
                ),
            ];

    private string Missing(LslNetwork network) =>
        isGuess
            ? "The graph decides at cues, and there is no stream of type Markers yet. Start the stimulus program, "
                + "name its stream with --markers lsl:name=NAME, or decide without cues with --continuous STEP."
            : $"The markers will be used once their stream appears. {network.NoMatch(address, options.Cancellation)}";
}
