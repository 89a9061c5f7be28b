using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace SignalFlow.Studio;

/// <summary>The last seconds of a signal, with its markers.</summary>
internal sealed class SignalProbe : Probe<SignalBlock>
{
    private const double Seconds = 12;
    private const double FastestShown = 6;
    private const int MaxMarks = 200;
    private const int MaxMarkLength = 80;

    private readonly SignalInfo signal;
    private readonly int capacity;
    private readonly float[] ring;
    private readonly Allowance allowance;
    private readonly Queue<Mark> marks = new(MaxMarks);
    private readonly Queue<Anchor> anchors = new(MaxMarks);
    private long written;
    private long unbrokenFrom;
    private bool skipped;

    public SignalProbe(SignalInfo signal, int maxValues)
        : base(signal)
    {
        this.signal = signal;
        capacity = (int)Math.Max(1, Math.Min(signal.Rate * Seconds, maxValues / signal.Size));
        ring = new float[capacity * signal.Size];
        allowance = new Allowance(capacity, signal.Rate * FastestShown);
    }

    public override void Take(SignalBlock item)
    {
        if (!TakesAll && !allowance.Spend(item.SampleCount))
        {
            skipped = true;
            return;
        }
        lock (Gate)
        {
            if (item.SampleCount > 0 && (written == 0 || skipped || item.StartsSegment))
                BeginStretch(item.Times.Span[0]);
            foreach (var marker in item.Markers.Span)
                Remember(marks, new Mark(written + marker.Sample - item.FirstSample, marker.Text));
            for (var samples = item.Samples.Span; !samples.IsEmpty; )
            {
                var room = ring.AsSpan((int)(written % capacity) * signal.Size);
                var count = Math.Min(room.Length, samples.Length);
                TensorPrimitives.ConvertTruncating(samples[..count], room);
                samples = samples[count..];
                written += count / signal.Size;
            }
        }
    }

    public override NodeOutput Look(long cursor, bool withSpectrum)
    {
        var (samples, end) = Copy(cursor, capacity);
        List<Mark> shown;
        List<Anchor> times;
        lock (Gate)
        {
            shown = [.. marks.Where(mark => mark.At > end - capacity)];
            times = [.. anchors.Skip(anchors.Count(anchor => anchor.At <= end - capacity) - 1)];
        }
        return Describe(cursor, end) with
        {
            Samples = MemoryMarshal.AsBytes(samples.AsSpan()).ToArray(),
            Anchors = times,
            Marks =
            [
                .. shown.Select(mark =>
                    mark.Text?.Length > MaxMarkLength ? mark with { Text = mark.Text[..MaxMarkLength] } : mark
                ),
            ],
            Spectrum = withSpectrum ? PowerDensity.Of(Recent(seconds: 4), signal, segmentSeconds: 2) : null,
        };
    }

    public IReadOnlyList<ChannelHealth>? Quality() => ChannelQuality.Judge(Recent(seconds: 2), signal);

    private double[] Recent(double seconds) =>
        Array.ConvertAll(
            Copy(Volatile.Read(ref unbrokenFrom), (int)Math.Min(capacity, signal.Rate * seconds)).Samples,
            value => (double)value
        );

    private (float[] Samples, long End) Copy(long from, int most)
    {
        lock (Gate)
        {
            var count = (int)Math.Min(written - Math.Clamp(from, 0, written), most);
            var samples = GC.AllocateUninitializedArray<float>(count * signal.Size);
            var tail = ring.AsSpan((int)((written - count) % capacity) * signal.Size);
            var first = Math.Min(tail.Length, samples.Length);
            tail[..first].CopyTo(samples);
            ring.AsSpan(0, samples.Length - first).CopyTo(samples.AsSpan(first));
            return (samples, written);
        }
    }

    private void BeginStretch(double time)
    {
        if (written > 0)
            Remember(marks, new Mark(written, null));
        Remember(anchors, new Anchor(written, time));
        unbrokenFrom = written;
        skipped = false;
    }

    private static void Remember<T>(Queue<T> recent, T item)
    {
        if (recent.Count == MaxMarks)
            recent.Dequeue();
        recent.Enqueue(item);
    }
}
