using System.Net;
using System.Net.Sockets;
using System.Text;

namespace SignalFlow.Lsl;

/// <summary>
/// An outlet's sockets. Each TCP client gets a thread, and whatever it sends can end only that thread.
/// </summary>
internal sealed class OutletServer : IDisposable
{
    private readonly List<Socket> listeners = [],
        services = [];
    private readonly CancellationTokenSource stop = new();
    private readonly Responder? responder;
    private readonly byte[] fullInfo;
    private int connections;

    public OutletServer(LslStreamInfo stream, LslConfig config)
    {
        var origin = new StreamOrigin
        {
            Version = config.Tuning.ProtocolVersion,
            CreatedAt = LslClock.Now,
            Uid = Guid.NewGuid().ToString(),
            SessionId = config.SessionId,
            HostName = Dns.GetHostName(),
        };
        try
        {
            Network.ForEachFamily(config, family =>
            {
                var address = Network.Local(family, loopback: config.Scope == LslScope.Machine);
                listeners.Add(Network.BindInRange(address, SocketType.Stream, config));
                services.Add(Network.BindInRange(address, SocketType.Dgram, config));
                var ports = new HostPorts(null, listeners[^1].Port(), services[^1].Port());
                origin = family == AddressFamily.InterNetwork ? origin with { V4 = ports } : origin with { V6 = ports };
            });
            // Reading it back refuses here what every inlet would refuse later.
            Info = StreamXml.Read(stream.With(origin, null).Xml);
            fullInfo = Encoding.UTF8.GetBytes(Info.Xml);
            responder = new Responder(Info, config);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public LslStreamInfo Info { get; }

    /// <param name="feed">Serves one subscriber until it leaves.</param>
    public void Start(Action<Connection, FeedGrant, CancellationToken> feed)
    {
        responder!.Start(services);
        foreach (var listener in listeners)
            Background.Run("LSL accept", () => Accept(listener, feed));
    }

    public void Dispose()
    {
        stop.Cancel();
        responder?.Dispose();
        foreach (var socket in services.Concat(listeners))
            socket.Dispose();
    }

    private void Accept(Socket listener, Action<Connection, FeedGrant, CancellationToken> feed)
    {
        while (true)
        {
            Socket? client = null;
            if (!Network.Attempt(() => client = listener.Accept()))
            {
                Background.Sleep(Connection.Tick, stop.Token);
            }
            else if (Interlocked.Increment(ref connections) > Limits.Connections)
            {
                Release(client!);
            }
            else
            {
                Background.Run("LSL client", () =>
                {
                    try
                    {
                        Serve(new Connection(client!, Deadline.After(Limits.Handshake), stop.Token), feed);
                    }
                    finally
                    {
                        Release(client!);
                    }
                });
            }
        }
    }

    private void Release(Socket client)
    {
        Interlocked.Decrement(ref connections);
        // After a shutdown, the system still delivers what it has been given.
        Network.Attempt(() => client.Shutdown(SocketShutdown.Send));
        client.Dispose();
    }

    private void Serve(Connection connection, Action<Connection, FeedGrant, CancellationToken> feed)
    {
        var line = connection.ReadLine().Trim();
        if (line == "LSL:fullinfo")
        {
            connection.Write(fullInfo);
        }
        else if (line == "LSL:shortinfo")
        {
            if (responder!.Matches(connection.ReadLine().Trim()))
                connection.Write(responder.ShortInfo);
        }
        else if (line == Handshake.Feed || line.StartsWith(Handshake.Feed + "/", StringComparison.Ordinal))
        {
            var grant = Handshake.Answer(connection, line, Info, responder!.ShortInfo);
            if (grant.MaxSamples > 0)
                feed(connection, grant, stop.Token);
            else
                connection.Write(grant.Greeting);
        }
    }
}
