using System.Net;

namespace SignalFlow.Lsl;

/// <summary>Where queries go in each scope, and so which groups outlets join.</summary>
internal sealed record ScopeAddresses
{
    private static readonly int[] Hops = [0, 1, 24, 32, 255];
    private static readonly string?[] IPv6Prefixes = [null, "FF02:", "FF05:", "FF08:", "FF0E:"];

    /// <summary>What each <see cref="LslScope"/> adds.</summary>
    public IPAddress[][] ByScope { get; init; } =
    [
        [IPAddress.Loopback],
        [IPAddress.Broadcast, IPAddress.Parse("224.0.0.1"), IPAddress.Parse("224.0.0.183")],
        [IPAddress.Parse("239.255.172.215")],
        [],
        [],
    ];

    public string IPv6Group { get; init; } = "113D:6FDD:2C17:A643:FFE2:1BD1:3CD2";

    public IPAddress[] Override { get; init; } = [];

    public int TtlOverride { get; init; } = -1;

    public IPAddress? Listen { get; init; }

    public int Ttl(LslScope scope) => TtlOverride >= 0 ? TtlOverride : Hops[(int)scope];

    public IEnumerable<IPAddress> For(LslScope scope) =>
        Override.Length > 0
            ? Override
            : Enumerable
                .Range(0, (int)scope + 1)
                .SelectMany(i =>
                    IPv6Prefixes[i] is { } prefix ? ByScope[i].Append(IPAddress.Parse(prefix + IPv6Group)) : ByScope[i]
                );
}
