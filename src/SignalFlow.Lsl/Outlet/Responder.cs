using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Text;
using System.Xml.Linq;

namespace SignalFlow.Lsl;

/// <summary>An outlet's UDP side: answers queries and clock probes.</summary>
internal sealed class Responder : IDisposable
{
    private static readonly List<Responder> InProcess = [];

    private readonly LslConfig config;
    private readonly QueryMatcher matcher;
    private readonly List<Socket> discovery = [];

    public Responder(LslStreamInfo info, LslConfig config)
    {
        (this.config, matcher) = (config, new QueryMatcher(info));
        ShortInfo = Encoding.UTF8.GetBytes(StreamXml.Write(info, new XElement("desc")));
        if (ShortInfo.Length > Limits.LineBytes)
            throw new LslException(
                $"The stream's name, type and source id do not fit in {Limits.LineBytes} bytes. Shorten them."
            );
    }

    public byte[] ShortInfo { get; }

    public bool Matches(string expression) => matcher.Matches(expression);

    /// <param name="service">The outlet's own sockets, which stay the caller's to close.</param>
    public void Start(IEnumerable<Socket> service)
    {
        foreach (var socket in service)
        {
            Network.Serve(socket, "LSL service", (datagram, sender) =>
            {
                var received = LslClock.Now;
                if (Datagrams.ReadTimeRequest(datagram) is { } request)
                    socket.TrySendTo(Datagrams.TimeReply(request.Wave, request.T0, received, LslClock.Now), sender);
                else if (Datagrams.ReadQuery(datagram) is { } query)
                    Answer(socket, query, sender);
            });
            ListenForDiscovery(socket.AddressFamily);
        }
        lock (InProcess)
            InProcess.Add(this);
        if (config.Scope == LslScope.Machine)
            return;
        JoinGroups(null, EventArgs.Empty);
        Network.Attempt(() => NetworkChange.NetworkAddressChanged += JoinGroups);
    }

    public void Dispose()
    {
        lock (InProcess)
            InProcess.Remove(this);
        if (config.Scope != LslScope.Machine)
            NetworkChange.NetworkAddressChanged -= JoinGroups;
        lock (discovery)
        {
            discovery.ForEach(socket => socket.Dispose());
            discovery.Clear();
        }
    }

    private void ListenForDiscovery(AddressFamily family)
    {
        var isLocal = config.Scope == LslScope.Machine;
        var address =
            !isLocal && config.Addresses.Listen is { } chosen && chosen.AddressFamily == family
                ? chosen
                : Network.Local(family, isLocal);
        var socket = Network.NewSocket(family, SocketType.Dgram);
        discovery.Add(socket);
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
        // If another program holds the port for itself, the outlet can still be found at its service port.
        if (!Network.Attempt(() => socket.Bind(new IPEndPoint(address, config.MulticastPort))))
            return;
        Network.Serve(socket, "LSL discovery", (datagram, sender) =>
        {
            if (Datagrams.ReadQuery(datagram) is not { } query)
                return;
            // A unicast reaches only one of the sockets on this port, so that one answers for its whole process.
            foreach (var responder in IPAddress.IsLoopback(sender.Address) ? Siblings() : [this])
                responder.Answer(socket, query, sender);
        });
    }

    private List<Responder> Siblings()
    {
        lock (InProcess)
            return InProcess.FindAll(other => other.config.MulticastPort == config.MulticastPort);
    }

    private void Answer(Socket socket, DiscoveryQuery query, IPEndPoint sender)
    {
        if (Matches(query.Expression))
            socket.TrySendTo(Datagrams.Reply(query.Id, ShortInfo), new IPEndPoint(sender.Address, query.ReturnPort));
    }

    // Runs again when an adapter comes up. Joining a group twice fails harmlessly.
    private void JoinGroups(object? sender, EventArgs e)
    {
        lock (discovery)
        {
            foreach (
                var (socket, adapter, group) in from socket in discovery
                from adapter in Network.Adapters(socket.AddressFamily, config)
                from address in config.Addresses.For(config.Scope)
                where address.AddressFamily == socket.AddressFamily && Network.IsMulticast(address)
                select (socket, adapter, address)
            )
            {
                var (level, membership) =
                    socket.AddressFamily == AddressFamily.InterNetwork
                        ? (SocketOptionLevel.IP, (object)new MulticastOption(group, adapter.Address))
                        : (SocketOptionLevel.IPv6, new IPv6MulticastOption(group, adapter.Index));
                Network.Attempt(() => socket.SetSocketOption(level, SocketOptionName.AddMembership, membership));
            }
        }
    }
}
