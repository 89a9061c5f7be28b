namespace SignalFlow.Testing;

internal static class Allocation
{
    /// <summary>
    /// The fewest bytes that work allocates in several attempts. The runtime's compiling, or a collection on another
    /// thread, can add to any one of them.
    /// </summary>
    public static long Least(Action work, int attempts = 3)
    {
        var least = long.MaxValue;
        for (var attempt = 0; attempt < attempts; attempt++)
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            work();
            least = Math.Min(least, GC.GetAllocatedBytesForCurrentThread() - before);
        }
        return least;
    }
}
