using System.Diagnostics;

namespace SignalFlow.Evaluation;

internal static class Timing
{
    /// <summary>The median of nine batches that together last this long, after as long again to warm up.</summary>
    public static double SecondsPerCall(Action call, double seconds, CancellationToken cancellation)
    {
        return Enumerable.Range(0, 18).Select(_ => Batch()).ToList().Skip(9).Order().ElementAt(4);

        double Batch()
        {
            cancellation.ThrowIfCancellationRequested();
            var (clock, calls) = (Stopwatch.StartNew(), 0);
            for (; calls == 0 || clock.Elapsed.TotalSeconds < seconds / 9; calls += 10)
            {
                for (var i = 0; i < 10; i++)
                    call();
            }
            return clock.Elapsed.TotalSeconds / calls;
        }
    }
}
