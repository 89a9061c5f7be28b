using System.Net;
using System.Net.Sockets;

namespace SignalFlow.Lsl;

/// <summary>Measures one outlet's clock by waves of UDP probes.</summary>
internal sealed class ClockProbe : IDisposable
{
    // Time stamps travel with sixteen digits, so on a fast link a round trip can come out just below zero.
    private const double Rounding = 1e-5;

    private readonly Socket socket;
    private readonly IPEndPoint target;
    private readonly Tuning tuning;
    private readonly byte[] buffer = new byte[512];

    public ClockProbe(HostPorts host, Tuning tuning)
    {
        (target, this.tuning) = (new IPEndPoint(host.Address!, host.ServicePort), tuning);
        socket = new Socket(target.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { Blocking = false };
        socket.Bind(new IPEndPoint(Network.Local(target.AddressFamily, IPAddress.IsLoopback(target.Address)), 0));
    }

    /// <summary>The probe with the shortest round trip was delayed least, and so least unevenly.</summary>
    public static LslTimeCorrection Best(IEnumerable<TimeProbe> probes)
    {
        var best = probes.Select(probe => probe.Correction).MinBy(correction => correction.Uncertainty);
        return best with { Uncertainty = Math.Max(best.Uncertainty, 0) };
    }

    /// <summary>
    /// A first value, soon: each probe follows the reply to the last, any reply will do, and three unanswered probes
    /// end it.
    /// </summary>
    public LslTimeCorrection? MeasureQuickly(CancellationToken cancellation)
    {
        var (wave, replies) = (Random.Shared.Next(), new List<TimeProbe>());
        for (var sent = 0; sent < tuning.TimeProbeCount && sent - replies.Count < 3; sent++)
            Probe(wave, replies, tuning.TimeProbeMaxRtt, replies.Count + 1, cancellation);
        return replies.Count > 0 ? Best(replies) : null;
    }

    /// <summary>
    /// A wave spread over time, so that one burst of traffic cannot spoil it. Null if too few probes were answered.
    /// </summary>
    public LslTimeCorrection? Measure(CancellationToken cancellation)
    {
        var (wave, replies) = (Random.Shared.Next(), new List<TimeProbe>());
        for (var left = tuning.TimeProbeCount; left > 0; left--)
            Probe(
                wave,
                replies,
                tuning.TimeProbeInterval + (left == 1 ? tuning.TimeProbeMaxRtt : 0),
                tuning.TimeProbeCount,
                cancellation
            );
        return replies.Count >= Math.Min(tuning.TimeMinProbes, tuning.TimeProbeCount) ? Best(replies) : null;
    }

    public void Dispose() => socket.Dispose();

    private void Probe(int wave, List<TimeProbe> replies, double seconds, int enough, CancellationToken cancellation)
    {
        var deadline = Deadline.After(TimeSpan.FromSeconds(seconds));
        socket.TrySendTo(Datagrams.TimeRequest(wave, LslClock.Now), target);
        while (replies.Count < enough && !deadline.HasPassed)
        {
            cancellation.ThrowIfCancellationRequested();
            if (
                !socket.Poll(
                    deadline.Remaining < Connection.Tick ? deadline.Remaining : Connection.Tick,
                    SelectMode.SelectRead
                )
            )
                continue;
            var length = socket.Receive(buffer, SocketFlags.None, out var error);
            var received = LslClock.Now;
            if (
                error == SocketError.Success
                && Datagrams.ReadTimeReply(buffer.AsSpan(0, length), wave, received) is { } probe
                && probe.Correction is { Uncertainty: >= -Rounding } found
                && double.IsFinite(found.Offset + found.RemoteTime + found.Uncertainty)
            )
                replies.Add(probe);
        }
    }
}
