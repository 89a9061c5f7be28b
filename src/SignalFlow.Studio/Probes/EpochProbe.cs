using System.Runtime.InteropServices;

namespace SignalFlow.Studio;

/// <summary>A recent epoch: the last, unless they come faster than anyone could look.</summary>
internal sealed class EpochProbe(EpochsInfo epochs) : Probe<Epoch>(epochs)
{
    private const int MaxValues = 1 << 20;

    private readonly Allowance allowance = new(capacity: 2, perSecond: 10);
    private readonly double[] samples = new double[
        Math.Clamp(MaxValues / epochs.Channels.Count, 1, epochs.Length) * epochs.Channels.Count
    ];
    private Stamp stamp;
    private long count;

    public override void Take(Epoch item)
    {
        if (!TakesAll && !allowance.Spend(1))
            return;
        lock (Gate)
        {
            item.Samples.Span[..samples.Length].CopyTo(samples);
            stamp = item.Stamp;
            count++;
        }
    }

    public override NodeOutput Look(long cursor, bool withSpectrum)
    {
        (double[] Samples, Stamp Stamp, long Count) last;
        lock (Gate)
            last = (count > 0 && (count > cursor || withSpectrum) ? [.. samples] : [], stamp, count);
        var isNew = last.Count > Math.Max(0, cursor);
        return Describe(cursor, last.Count) with
        {
            Samples = isNew
                ? MemoryMarshal.AsBytes(Array.ConvertAll(last.Samples, value => (float)value).AsSpan()).ToArray()
                : null,
            Anchors = [new Anchor(0, last.Stamp.Start - last.Stamp.Cue ?? 0)],
            Items = isNew ? [ViewOf(last.Stamp, null, [])] : null,
            Spectrum = withSpectrum ? PowerDensity.Of(last.Samples, epochs.Signal, segmentSeconds: 4) : null,
        };
    }
}
