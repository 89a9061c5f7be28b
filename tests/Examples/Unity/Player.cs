using System;
using System.Diagnostics;
using System.Threading;

/// <summary>Plays the script as Unity would: it cues twice a second, and prints the first three decisions.</summary>
internal static class Player
{
    private static void Main(string[] arguments)
    {
        if (arguments.Length > 0)
        {
            MonoTrials.Run(arguments[0]);
            // Mono can crash if it must abort a thread at exit, so those of closed inlets get time to end.
            Thread.Sleep(500);
            return;
        }
        var bci = new Bci();
        var decided = 0;
        bci.onDecision.AddListener(label =>
        {
            if (decided++ < 3)
                Console.WriteLine(label);
        });
        bci.SendMessage("OnEnable");
        var clock = Stopwatch.StartNew();
        for (var frame = 0; decided < 3 && clock.Elapsed.TotalSeconds < 120; frame++)
        {
            if (frame % 30 == 0)
                bci.Cue("15");
            bci.SendMessage("Update");
            Thread.Sleep(16);
        }
        bci.SendMessage("OnDisable");
    }
}
