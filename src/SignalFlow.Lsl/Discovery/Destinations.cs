using System.Net;
using System.Net.Sockets;

namespace SignalFlow.Lsl;

/// <summary>Sends a wave of one query to every place that the config names.</summary>
internal sealed class Destinations(LslConfig config)
{
    // Names are looked up in the background, so that one that does not resolve holds up nothing else.
    private readonly Task<IPAddress[]>[] peers = [.. config.KnownPeers.Select(LookUp)];

    public bool IsLoopbackOnly { get; } =
        config.Scope == LslScope.Machine
        && config.KnownPeers.All(IsThisMachine)
        && config.Addresses.For(config.Scope).All(IPAddress.IsLoopback);

    public static bool IsThisMachine(string peer) =>
        peer == "localhost" || (IPAddress.TryParse(peer, out var address) && IPAddress.IsLoopback(address));

    public void Send(Socket socket, byte[] query)
    {
        var family = socket.AddressFamily;
        var addresses = config
            .Addresses.For(config.Scope)
            .Where(address => address.AddressFamily == family)
            .ToLookup(Network.IsMulticast);
        foreach (var address in addresses[false].Where(address => !address.Equals(IPAddress.Broadcast)))
            socket.TrySendTo(query, new IPEndPoint(address, config.MulticastPort));
        var everyAdapter = addresses[true].Concat(addresses[false].Where(IPAddress.Broadcast.Equals)).ToList();
        if (everyAdapter.Count > 0)
            SendOnEveryAdapter(socket, query, everyAdapter);

        // Only one of the outlets that share the discovery port gets a unicast to it, so each is also asked at its own
        // port.
        foreach (
            var host in KnownHosts()
                .Prepend(Network.Local(family, loopback: true))
                .Where(host => host.AddressFamily == family)
                .Distinct()
        )
        {
            foreach (var port in config.Ports.Append(config.MulticastPort))
                socket.TrySendTo(query, new IPEndPoint(host, port));
        }
    }

    private static async Task<IPAddress[]> LookUp(string peer)
    {
        try
        {
            return IPAddress.TryParse(peer, out var address)
                ? [address]
                : await Dns.GetHostAddressesAsync(peer).ConfigureAwait(false);
        }
        catch (Exception e) when (e is SocketException or ArgumentException)
        {
            return [];
        }
    }

    private IEnumerable<IPAddress> KnownHosts()
    {
        for (var i = 0; i < peers.Length; i++)
        {
            if (!peers[i].IsCompletedSuccessfully)
                continue;
            var addresses = peers[i].Result;
            if (addresses.Length == 0)
                peers[i] = LookUp(config.KnownPeers[i]);
            foreach (var address in addresses)
                yield return address;
        }
    }

    private void SendOnEveryAdapter(Socket socket, byte[] query, List<IPAddress> groups)
    {
        var isV4 = socket.AddressFamily == AddressFamily.InterNetwork;
        var level = isV4 ? SocketOptionLevel.IP : SocketOptionLevel.IPv6;
        foreach (var adapter in Network.Adapters(socket.AddressFamily, config))
        {
            Network.Attempt(() =>
            {
                socket.SetSocketOption(level, SocketOptionName.MulticastTimeToLive, config.Addresses.Ttl(config.Scope));
                if (isV4)
                    socket.SetSocketOption(
                        level,
                        SocketOptionName.MulticastInterface,
                        adapter.Address.GetAddressBytes()
                    );
                else
                    socket.SetSocketOption(level, SocketOptionName.MulticastInterface, adapter.Index);
                foreach (var group in groups)
                    socket.TrySendTo(query, new IPEndPoint(group, config.MulticastPort));
            });
        }
    }
}
