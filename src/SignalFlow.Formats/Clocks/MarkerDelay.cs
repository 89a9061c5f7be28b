using System.Runtime.InteropServices;

namespace SignalFlow.Formats;

/// <summary>Applies a device's delay to a file whose markers are stored by sample, and not by time.</summary>
internal static class MarkerDelay
{
    /// <summary>Call it once the segments are known. A marker that leaves its segment is put outside.</summary>
    /// <param name="readsTrigger">Whether codes will also be read from a trigger channel.</param>
    public static void Apply(Recording recording, ReadOptions options, bool readsTrigger)
    {
        if (options.Delay is not ({ } delay and not 0) || recording.Clock is not null)
            return;
        var shift = (long)Math.Round(delay * recording.Rate);
        List<long> borders = [0, .. recording.Gaps.Keys.Order(), recording.SampleCount];
        var hasTrials = options.Labels is not null || recording.IsLabelled || recording.Gaps.ContainsValue(0);
        var hasMoved = false;
        var leavesLabels = false;
        foreach (ref var marker in CollectionsMarshal.AsSpan(recording.Markers))
        {
            if (Bookkeeping.Includes(marker))
                continue;
            var found = borders.BinarySearch(marker.Sample);
            if (found >= 0 && hasTrials)
            {
                leavesLabels = true;
                continue;
            }
            var segment = found >= 0 ? found : ~found - 1;
            var moved = marker.Sample + shift;
            marker = marker with { Sample = moved >= borders[segment] && moved < borders[segment + 1] ? moved : -1 };
            hasMoved = true;
        }
        if (readsTrigger)
            recording.Warnings.Add(
                "\"delay\" does not move the codes of a trigger channel, which come with the samples."
            );
        else if (leavesLabels)
            recording.Warnings.Add(
                "\"delay\" does not move the label at the start of a stored trial. Add it to the epoch's \"start\"."
            );
        else if (!hasMoved)
            recording.Warnings.Add("\"delay\" is not used, because the file has no markers to move.");
    }
}
