namespace SignalFlow.Lsl.Benchmarks;

/// <summary>Measures both libraries in turns, so that a change in the machine's load falls on both alike.</summary>
internal static class Comparison
{
    private const int Rounds = 9;

    public static void Run(LslConfig config)
    {
        using var ours = new Contender(Peers.Ours, config);
        using var theirs = new Contender(Peers.Native, config);
        var (rates, latencies) = (new List<double>[] { [], [] }, new List<double>[] { [], [] });
        // Round 0 is not counted: it lets the JIT and liblsl's sample pool warm up.
        for (var round = 0; round <= Rounds; round++)
        {
            foreach (var side in new[] { round % 2, 1 - round % 2 })
            {
                var contender = side == 0 ? ours : theirs;
                var (rate, delays) = (contender.Throughput(), contender.Latencies());
                if (round == 0)
                    continue;
                rates[side].Add(rate);
                latencies[side].AddRange(delays);
            }
        }

        var version = LibLsl.lsl_library_version();
        Console.WriteLine(
            $"{Peers.Channels} float32 channels, two processes, loopback, {Rounds} rounds, "
                + $"liblsl {version / 100}.{version % 100}"
        );
        Console.WriteLine($"{"", -48}{"SignalFlow", 12}{"liblsl", 12}{"ratio", 8}  target");
        Row($"Median throughput, chunks of {Sender.Chunk} (samples/s)", rates, 0.5, 1, "at least 1");
        Row("Median latency at 1 kHz (µs)", latencies, 0.5, 1e6, "at most 1.25");
        Row("99th percentile latency (µs)", latencies, 0.99, 1e6, "");
    }

    private static void Row(string title, List<double>[] sides, double quantile, double scale, string target)
    {
        var values = Array.ConvertAll(sides, side => side.Order().ElementAt((int)(quantile * side.Count)) * scale);
        Console.WriteLine($"{title, -48}{values[0], 12:N0}{values[1], 12:N0}{values[0] / values[1], 8:F2}  {target}");
    }
}
