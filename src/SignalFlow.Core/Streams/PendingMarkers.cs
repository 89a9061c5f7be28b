using System.Runtime.InteropServices;

namespace SignalFlow;

/// <summary>Holds markers that came early until their samples do.</summary>
public sealed class PendingMarkers
{
    private readonly List<Marker> waiting = [];
    private readonly Scratch<Marker> due = new();

    /// <summary>How many are waiting.</summary>
    public int Count => waiting.Count;

    /// <summary>Adds a marker after those of the same or an earlier sample.</summary>
    public void Add(Marker marker) => waiting.Insert(CountBefore(marker.Sample + 1), marker);

    /// <summary>Removes the markers before a sample. The result is valid until the next call.</summary>
    public ReadOnlyMemory<Marker> TakeBefore(long sample)
    {
        var taken = due.Hold(CollectionsMarshal.AsSpan(waiting)[..CountBefore(sample)]);
        waiting.RemoveRange(0, taken.Length);
        return taken;
    }

    private int CountBefore(long sample)
    {
        var count = waiting.Count;
        while (count > 0 && waiting[count - 1].Sample >= sample)
            count--;
        return count;
    }
}
