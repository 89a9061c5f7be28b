using System.Net;
using System.Net.Sockets;
using System.Text;

namespace SignalFlow.Lsl.Tests;

/// <summary>Plain loopback sockets, to play a peer byte by byte.</summary>
internal static class Raw
{
    public static byte[] Bytes(this string text) => Encoding.UTF8.GetBytes(text);

    public static string Text(this byte[] bytes) => Encoding.UTF8.GetString(bytes);

    public static Socket Open(SocketType type)
    {
        var socket = new Socket(AddressFamily.InterNetwork, type, ProtocolType.Unspecified)
        {
            ReceiveTimeout = (int)Lab.Patience.TotalMilliseconds,
        };
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return socket;
    }

    public static IPEndPoint Service(this LslOutlet outlet) =>
        new(IPAddress.Loopback, outlet.Info.Origin.V4.ServicePort);

    public static Socket Ask(LslOutlet outlet, byte[] request)
    {
        var socket = Open(SocketType.Stream);
        socket.Connect(IPAddress.Loopback, outlet.Info.Origin.V4.DataPort);
        socket.Send(request, SocketFlags.None, out _);
        return socket;
    }

    public static byte[] Exchange(LslOutlet outlet, byte[] request)
    {
        using var socket = Ask(outlet, request);
        return socket.ReadToEnd();
    }

    public static byte[] ReadToEnd(this Socket socket)
    {
        var (all, buffer) = (new MemoryStream(), new byte[65536]);
        SocketError error;
        int count;
        while ((count = socket.Receive(buffer, SocketFlags.None, out error)) > 0)
            all.Write(buffer, 0, count);
        Assert.NotEqual(SocketError.TimedOut, error);
        return all.ToArray();
    }

    public static byte[] ReadDatagram(this Socket socket)
    {
        var buffer = new byte[65536];
        return buffer[..socket.Receive(buffer)];
    }
}
