namespace SignalFlow.Studio;

/// <summary>The last feature vectors or decisions.</summary>
internal sealed class ItemProbe<T>(StreamInfo stream, Func<T, string?> labelOf) : Probe<T>(stream)
    where T : struct, IStreamItem<T>
{
    private const int MaxValues = 2048;
    private const int HistoryValues = 1 << 15;
    private const int MaxItems = 256;

    private readonly (Stamp Stamp, string? Label, double[] Values)[] ring =
    [
        .. Enumerable
            .Range(0, Math.Min(MaxItems, HistoryValues / Math.Clamp(stream.Size, 1, MaxValues)))
            .Select(_ => (default(Stamp), default(string), new double[Math.Min(stream.Size, MaxValues)])),
    ];

    private long count;

    public override void Take(T item)
    {
        lock (Gate)
        {
            ref var slot = ref ring[count++ % ring.Length];
            (slot.Stamp, slot.Label) = (item.Stamp, labelOf(item));
            item.Numbers.Span[..slot.Values.Length].CopyTo(slot.Values);
        }
    }

    public override NodeOutput Look(long cursor, bool withSpectrum)
    {
        var items = new List<ItemView>();
        long end;
        lock (Gate)
        {
            for (var index = Math.Max(Math.Max(0, cursor), (end = count) - ring.Length); index < end; index++)
            {
                var (stamp, label, values) = ring[index % ring.Length];
                items.Add(ViewOf(stamp, label, [.. values]));
            }
        }
        return Describe(cursor, end) with { Items = items };
    }
}
