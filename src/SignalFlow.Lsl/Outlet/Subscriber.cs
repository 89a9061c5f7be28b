using System.Net;
using System.Net.Sockets;

namespace SignalFlow.Lsl;

/// <summary>
/// One inlet as its outlet sees it. While the inlet keeps up, the pushing thread writes to the socket itself, without
/// blocking, which saves a thread switch. Once the socket is full, samples queue and the connection's own thread sends
/// them.
/// Everything but <see cref="Run"/> is called with the gate locked.
/// </summary>
internal sealed class Subscriber
{
    private const int WriteBytes = 64 << 10;

    private readonly Connection connection;
    private readonly FeedEncoding encoding;
    private readonly LslFormat format;
    private readonly Gate gate;
    private readonly SampleQueue queue;
    private readonly ByteBuffer wire = new();
    private readonly IPEndPoint endPoint;
    private readonly int maxSamples;
    private bool isBackedUp,
        hasFailed,
        sentPrevious;

    public Subscriber(Connection connection, FeedGrant grant, LslStreamInfo info, LslOutletOptions options, Gate gate)
    {
        (this.connection, encoding, format, this.gate) = (connection, grant.Encoding, info.Format, gate);
        endPoint = (IPEndPoint)connection.Socket.RemoteEndPoint!;
        queue = new SampleQueue(options.MaxBufferBytes);
        maxSamples = Math.Min(grant.MaxSamples, info.SamplesIn(options.MaxBuffer));
        wire.Write(grant.Greeting);
    }

    public long Dropped { get; private set; }

    public bool IsDrained => hasFailed || (queue.Count == 0 && wire.Length == 0);

    public LslConsumer Status => new(endPoint, queue.Count, Dropped);

    /// <summary>The size of strings is not known ahead, so for them only an empty queue is sure to have room.</summary>
    public bool HasRoom(int samples, int bytesEach) =>
        hasFailed || (format == LslFormat.String ? queue.Count == 0 : queue.HasRoom(samples, bytesEach, maxSamples));

    /// <param name="chunk">
    /// The size of the push. A limit in samples that is smaller does not make a chunk drop its own start.
    /// </param>
    public void Add(double time, bool isDeduced, ReadOnlySpan<byte> values, int chunk)
    {
        if (hasFailed)
            return;
        var limit = Math.Max(maxSamples, chunk);
        if (queue.Bytes >= WriteBytes || !queue.HasRoom(1, values.Length, limit))
            Flush();
        while (!queue.HasRoom(1, values.Length, limit))
        {
            queue.Remove();
            Dropped++;
            sentPrevious = false;
        }
        queue.Enqueue(time, isDeduced ? SampleEncoder.Deduced : SampleEncoder.Stamped, values);
    }

    public void Flush()
    {
        if (isBackedUp || hasFailed)
            return;
        Send();
        if (isBackedUp || hasFailed)
            gate.Pulse();
    }

    /// <summary>Sends any backlog until the inlet leaves or the outlet closes.</summary>
    public void Run(CancellationToken cancellation)
    {
        // An inlet sends nothing after its request, so a readable socket means that it has left or is not an inlet.
        while (!connection.Socket.Poll(0, SelectMode.SelectRead))
        {
            if (!gate.Wait(this, static self => self.isBackedUp || self.hasFailed, Connection.Tick, cancellation))
                continue;
            if (hasFailed)
                return;
            if (!connection.Socket.Poll(Connection.Tick, SelectMode.SelectWrite))
                continue;
            lock (gate)
            {
                Send();
                gate.Pulse();
            }
        }
    }

    private void Send()
    {
        try
        {
            do
            {
                while (queue.Count > 0 && wire.Length < WriteBytes)
                {
                    var values = queue.Peek(out var time, out var tag);
                    // An inlet can deduce a time only from a sample that it received.
                    SampleEncoder.Write(
                        wire,
                        encoding,
                        format,
                        tag == SampleEncoder.Deduced && sentPrevious ? null : time,
                        values
                    );
                    sentPrevious = true;
                    queue.Remove();
                }
                if (wire.Length > 0)
                    wire.Consume(connection.TrySend(wire.Bytes));
                isBackedUp = wire.Length > 0;
            } while (!isBackedUp && queue.Count > 0);
        }
        catch (SocketException)
        {
            hasFailed = true;
        }
    }
}
