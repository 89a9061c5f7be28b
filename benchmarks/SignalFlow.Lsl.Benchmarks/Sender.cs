using System.Globalization;

namespace SignalFlow.Lsl.Benchmarks;

/// <summary>
/// The sending process. Each sample's first and last value is its number within the run, so that a receiver can prove
/// it got them all.
/// </summary>
internal static class Sender
{
    public const int Chunk = 32;

    /// <summary>Obeys the lines <c>burst SAMPLES</c> and <c>pace SAMPLES</c> until its input ends.</summary>
    public static void Obey(IPeerOutlet outlet, TextReader orders)
    {
        while (orders.ReadLine()?.Split(' ') is [var order, var count])
        {
            if (!outlet.WaitForConsumers(Peers.Patience))
                throw new TimeoutException("No inlet connected.");
            var samples = int.Parse(count, CultureInfo.InvariantCulture);
            if (order == "burst")
                Burst(outlet, samples);
            else
                Pace(outlet, samples);
        }
    }

    private static void Burst(IPeerOutlet outlet, int samples)
    {
        var values = new float[Chunk * Peers.Channels];
        for (var sent = 0; sent < samples; sent += Chunk)
        {
            Number(values, sent);
            outlet.Push(values, LslClock.Now);
        }
    }

    private static void Pace(IPeerOutlet outlet, int samples)
    {
        var (values, start) = (new float[Peers.Channels], LslClock.Now);
        for (var sent = 0; sent < samples; sent++)
        {
            // Thread.Sleep cannot keep 1 kHz, and spinning would take a core from the libraries.
            _ = LibLsl.usleep((uint)Math.Max(0, (start + (sent + 1.0) / Peers.Rate - LslClock.Now) * 1e6));
            Number(values, sent);
            outlet.Push(values, LslClock.Now);
        }
    }

    private static void Number(float[] values, int first)
    {
        for (var i = 0; i < values.Length / Peers.Channels; i++)
            values[i * Peers.Channels] = values[(i + 1) * Peers.Channels - 1] = first + i;
    }
}
