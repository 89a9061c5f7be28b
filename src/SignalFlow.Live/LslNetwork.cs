using SignalFlow.Lsl;

namespace SignalFlow.Live;

/// <summary>Finds streams, and says why when it cannot.</summary>
internal sealed class LslNetwork(LslConfig? given = null)
{
    /// <summary>How long streams get to answer, so that the second of two is not missed.</summary>
    public static readonly TimeSpan Settle = TimeSpan.FromSeconds(0.5);

    private static readonly TimeSpan Round = TimeSpan.FromSeconds(2);

    public LslConfig Config { get; } = given ?? Explained(() => LslConfig.Default);

    public static T Explained<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (LslException e)
        {
            throw new SignalFlowException(e.Message, e);
        }
    }

    public static string List(IEnumerable<LslStreamInfo> streams) =>
        Phrase.List(
            streams.Select(stream =>
                $"\"{stream.Name}\" (type={stream.Type}, {Phrase.Count(stream.ChannelCount, "channel")}, "
                + $"{(stream.SourceId.Length > 0 ? $"source_id={stream.SourceId}, " : "")}hostname={stream.HostName})"
            ),
            12
        );

    public static string Several(LslAddress address, IReadOnlyList<LslStreamInfo> found)
    {
        (string Key, Func<LslStreamInfo, string> Of)[] properties =
        [
            ("name", s => s.Name),
            ("source_id", s => s.SourceId),
            ("hostname", s => s.HostName),
            ("uid", s => s.Uid),
        ];
        var (key, of) = properties.First(property =>
            found.Count(stream => property.Of(stream) == property.Of(found[0])) == 1
        );
        return $"{found.Count} LSL streams match {address}: {List(found)}. "
            + "A program may be running twice, or another lab shares the network. "
            + $"Close the others, or choose one, as in lsl:{key}={of(found[0])}.";
    }

    public IReadOnlyList<LslStreamInfo> Look(
        LslQuery query,
        TimeSpan time,
        CancellationToken cancellation,
        int minimum = 0
    ) => Explained(() => new LslResolver(Config).Resolve(query, time, minimum, cancellation));

    /// <summary>Waits until at least one stream matches, and gives all that do.</summary>
    public IReadOnlyList<LslStreamInfo> Await(LslAddress address, InputOptions options)
    {
        var (patience, started) = (address.Timeout ?? options.Patience, LslClock.Now);
        var limit = double.IsFinite(patience) ? $" up to {Phrase.Number(patience)} s" : "";
        for (var round = 0; LslClock.Now - started < patience; round++)
        {
            if (round == 1)
                options.Note?.Invoke($"Waiting{limit}. {NoMatch(address, options.Cancellation)}");
            var time = TimeSpan.FromSeconds(Math.Clamp(started + patience - LslClock.Now, 0.1, Round.TotalSeconds));
            if (Look(address.Query, time, options.Cancellation, minimum: 1) is [_, ..] first)
                return Look(address.Query, Settle, options.Cancellation) is [_, ..] all ? all : first;
        }
        throw new SignalFlowException(NoMatch(address, options.Cancellation));
    }

    public LslStreamInfo AwaitOne(LslAddress address, InputOptions options)
    {
        var found = Await(address, options);
        return found is [var only]
            ? Explained(() => LslResolver.GetFullInfo(only, options.Cancellation))
            : throw new SignalFlowException(Several(address, found));
    }

    public string NoMatch(LslAddress address, CancellationToken cancellation)
    {
        if (address == LslAddress.All)
            return $"No LSL stream was found. {UsualCauses}";
        return Look(LslQuery.All, Settle, cancellation) is [_, ..] others
            ? $"No LSL stream matches {address}. Found {List(others)}. "
                + $"Check the spelling and the case of letters. {UsualCauses}"
            : $"No LSL stream matches {address}, and no other was found. {UsualCauses}";
    }

    public LslOutlet Publish(LslStreamInfo info) =>
        Explained(() =>
            new LslOutlet(
                info,
                new() { Config = Config with { Tuning = Config.Tuning with { ForceDefaultTimestamps = false } } }
            )
        );

    private string UsualCauses =>
        "Usual causes: the sending program has not started its stream; "
        + $"a firewall blocks UDP {Config.MulticastPort} or ports {Config.BasePort} to "
        + $"{Config.BasePort + Config.PortRange - 1}; "
        + "the sender is on another network or a VPN (list it under KnownPeers in lsl_api.cfg); "
        + $"or its SessionID is not \"{Config.SessionId}\"."
        + (Config.Scope == LslScope.Machine ? " ResolveScope is set to this machine only." : "");
}
