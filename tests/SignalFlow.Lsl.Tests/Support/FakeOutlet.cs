using System.Net;
using System.Net.Sockets;

namespace SignalFlow.Lsl.Tests;

/// <summary>
/// An outlet that answers a feed request with given bytes and then keeps the connection open and silent.
/// </summary>
internal sealed class FakeOutlet : IDisposable
{
    private readonly Socket listener = Raw.Open(SocketType.Stream),
        service = Raw.Open(SocketType.Dgram);
    private readonly List<Socket> feeds = [];

    public FakeOutlet(LslStreamInfo stream, params byte[] response)
    {
        var origin = stream.Uid.Length > 0 ? stream.Origin : new StreamOrigin { Uid = "fake", CreatedAt = 1 };
        Info = stream.With(
            origin with
            {
                V4 = new HostPorts(IPAddress.Loopback, listener.Port(), service.Port()),
            },
            null
        );
        (Response, FullInfo) = (response, Info.Xml.Bytes());
        listener.Listen();
        Background.Run("fake outlet", Serve);
        Network.Serve(service, "fake clock", (datagram, sender) =>
        {
            if (Datagrams.ReadTimeRequest(datagram) is { } request && LslClock.Now + ClockAhead is { } now)
                service.TrySendTo(Datagrams.TimeReply(request.Wave, request.T0, now, now), sender);
        });
    }

    public LslStreamInfo Info { get; }

    public byte[] Response { get; set; }

    /// <summary>Null never answers.</summary>
    public byte[]? FullInfo { get; set; }

    /// <summary>Null ignores clock probes.</summary>
    public double? ClockAhead { get; set; } = 0;

    public bool ClosesFeed { get; set; }

    public string Request { get; private set; } = "";

    /// <summary>A fake that opens its feed properly and then sends these bytes.</summary>
    public static FakeOutlet Sending(LslStreamInfo stream, params byte[] samples)
    {
        var greeting = new ByteBuffer();
        greeting.Write("LSL/110 200 OK\r\nData-Protocol-Version: 110\r\n\r\n"u8);
        foreach (var pattern in TestPatterns.For(stream))
            SampleEncoder.Write(greeting, new FeedEncoding(110), stream.Format, TestPatterns.Time, pattern);
        return new FakeOutlet(stream, [.. greeting.Bytes, .. samples]);
    }

    public void StopListening() => listener.Dispose();

    public void Dispose()
    {
        listener.Dispose();
        service.Dispose();
        lock (feeds)
            feeds.ForEach(feed => feed.Dispose());
    }

    private void Serve()
    {
        while (true)
        {
            var client = listener.Accept();
            lock (feeds)
                feeds.Add(client);
            var request = client.ReadDatagram().Text();
            var isFeed = request.StartsWith("LSL:streamfeed", StringComparison.Ordinal);
            if (isFeed)
                Request = request;
            if ((isFeed ? Response : FullInfo) is not { } answer)
                continue;
            client.Send(answer, SocketFlags.None, out _);
            if (!isFeed || ClosesFeed)
                Network.Attempt(() => client.Shutdown(SocketShutdown.Send));
        }
    }
}
