using System.Globalization;

namespace SignalFlow.Lsl.Benchmarks;

internal static class Program
{
    private const string Usage = $"""
        With no arguments, compares SignalFlow.Lsl with the liblsl whose path is in {LibLsl.PathVariable}.
        As a peer, with LIBRARY {Peers.Ours} or {Peers.Native}:
          send LIBRARY NAME CONFIG              obeys "burst SAMPLES" and "pace SAMPLES" on standard input
          serve LIBRARY NAME CONFIG SAMPLES     sends to its first consumer, then stays for a minute
          read LIBRARY NAME CONFIG SAMPLES WAIT checks the samples and prints the clock's offset and its uncertainty
        """;

    private static int Main(string[] args)
    {
        try
        {
            switch (args)
            {
                case [] when LibLsl.Path is not null:
                    Compare();
                    return 0;
                case ["send" or "serve" or "read", Peers.Ours or Peers.Native, _, _, ..]:
                    ActAsPeer(
                        args[0],
                        args[1],
                        args[2],
                        args[3],
                        [.. args[4..].Select(text => int.Parse(text, CultureInfo.InvariantCulture))]
                    );
                    return 0;
                default:
                    Console.Error.WriteLine(Usage);
                    return 2;
            }
        }
        catch (Exception e)
            when (e is LslException or TimeoutException or InvalidOperationException or DllNotFoundException)
        {
            Console.Error.WriteLine(e.Message);
            return 1;
        }
    }

    private static void Compare()
    {
        var file = Path.GetTempFileName();
        try
        {
            File.WriteAllText(file, LibLsl.LoopbackConfig($"benchmark-{Environment.ProcessId}", 17571));
            LibLsl.Load(file);
            Comparison.Run(LslConfig.FromFile(file));
        }
        finally
        {
            File.Delete(file);
        }
    }

    private static void ActAsPeer(string role, string library, string name, string configFile, int[] numbers)
    {
        var config = LslConfig.FromFile(configFile);
        if (library == Peers.Native)
            LibLsl.Load(configFile);
        if (role == "read" && numbers is [var samples, var wait])
        {
            using var inlet = Peers.Inlet(library, name, config, TimeSpan.FromSeconds(wait));
            for (var i = 0; i < samples; i++)
                Contender.Pull(inlet, new float[Peers.Channels], new double[1], i);
            var correction = inlet.Correction();
            Console.WriteLine($"{correction.Offset} {correction.Uncertainty}");
            return;
        }
        using var outlet = Peers.Outlet(library, name, config);
        if (role == "serve" && numbers is [var count])
        {
            Console.WriteLine("ready");
            Sender.Obey(outlet, new StringReader($"pace {count}"));
            Thread.Sleep(TimeSpan.FromMinutes(1));
        }
        else
        {
            Sender.Obey(outlet, Console.In);
        }
    }
}
