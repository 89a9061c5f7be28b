using System.Diagnostics;

namespace SignalFlow.Lsl.Benchmarks;

/// <summary>One library at both ends: a sending process, and an inlet in this one.</summary>
internal sealed class Contender : IDisposable
{
    // A burst fits in the 360 s that both libraries buffer, so neither can look faster by dropping.
    private const int BurstSamples = 10_000 * Sender.Chunk;
    private const int PacedSamples = 2 * Peers.Rate;

    private readonly Process sender;
    private readonly IPeerInlet inlet;

    public Contender(string library, LslConfig config)
    {
        string[] arguments = [typeof(Contender).Assembly.Location, "send", library, library, config.FilePath!];
        sender = Process.Start(new ProcessStartInfo("dotnet", arguments) { RedirectStandardInput = true })!;
        inlet = Peers.Inlet(library, library, config, Peers.Patience);
    }

    /// <summary>Samples a second, from the order to send until the last one is pulled.</summary>
    public double Throughput()
    {
        var (values, times) = (new float[Sender.Chunk * Peers.Channels], new double[Sender.Chunk]);
        var start = LslClock.Now;
        sender.StandardInput.WriteLine($"burst {BurstSamples}");
        for (var received = 0; received < BurstSamples; )
            received += Pull(inlet, values, times, received);
        return BurstSamples / (LslClock.Now - start);
    }

    /// <summary>For each sample, the seconds from just before its push to the return of its pull.</summary>
    public double[] Latencies()
    {
        var (values, time, latencies) = (new float[Peers.Channels], new double[1], new double[PacedSamples]);
        sender.StandardInput.WriteLine($"pace {PacedSamples}");
        for (var i = 0; i < latencies.Length; i++)
        {
            Pull(inlet, values, time, i);
            latencies[i] = LslClock.Now - time[0];
        }
        return latencies;
    }

    public static int Pull(IPeerInlet inlet, float[] values, double[] times, int first)
    {
        var count = inlet.Pull(values, times);
        for (var i = 0; i < count; i++)
        {
            if (values[i * Peers.Channels] != first + i || values[(i + 1) * Peers.Channels - 1] != first + i)
                throw new InvalidOperationException($"Sample {first + i} was lost or damaged.");
        }
        return count > 0 ? count : throw new TimeoutException($"Sample {first} never came.");
    }

    public void Dispose()
    {
        inlet.Dispose();
        sender.StandardInput.Close();
        if (!sender.WaitForExit(Peers.Patience))
            sender.Kill();
        sender.Dispose();
    }
}
