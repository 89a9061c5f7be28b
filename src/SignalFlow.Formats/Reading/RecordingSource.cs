using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SignalFlow.Formats;

/// <summary>Cuts a recording of any format into blocks, with their times, segments and markers.</summary>
internal sealed class RecordingSource : SignalSource
{
    public const double MaxGap = 1e9;

    private readonly Recording recording;
    private readonly Marker[] markers;
    private readonly long[] starts;
    private readonly int trigger;
    private readonly List<Marker> found = [];
    private readonly TriggerCodes codes;
    private double[] samples = [];
    private double[] times = [];
    private Marker[] merged = [];
    private long position;
    private int nextMarker;
    private int nextStart;
    private double missing;

    public RecordingSource(Recording recording, MarkerChoice choice)
    {
        this.recording = recording;
        trigger = choice.Trigger;
        // A recorded stream must give what it gave live.
        var startsUnseen = recording.TriggerStartsUnseen || recording.StreamId is not null;
        codes = new TriggerCodes(recording.Rate, choice.PulseNames, startsUnseen, Warnings);
        Info = new SignalInfo(recording.Rate, recording.Channels);
        markers = [.. recording.Markers];
        starts = [0, .. recording.Gaps.Keys, recording.SampleCount];
        Array.Sort(starts);
        Warnings.AddAll(recording.Warnings);
        recording.Warnings.Added += text => Warnings.Add(text);
    }

    public override string Name => recording.File.Path;

    public override SignalInfo Info { get; }

    public override long? SampleCount => recording.SampleCount;

    public IReadOnlyList<string> SideFiles => recording.SideFiles;

    public uint? StreamId => recording.StreamId;

    /// <summary>The time of the first sample on the recorder's clock, where the file has one.</summary>
    public double? FirstStamp => recording.Clock?.First;

    /// <summary>If set, times are on the recorder's clock, counted from this.</summary>
    public double? ClockStart { get; set; }

    public override bool TryRead(int maxSamples, out SignalBlock block, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(maxSamples);
        cancellation.ThrowIfCancellationRequested();
        block = default;
        if (position == recording.SampleCount)
            return false;

        var startsSegment = position == starts[nextStart];
        if (startsSegment && nextStart++ > 0 && recording.Gaps[position] is > 0 and var gap)
            missing += Math.Min(gap, MaxGap);
        var width = Info.Channels.Count;
        var most = (int)Math.Min(Math.Min(maxSamples, SignalBlock.MostValues / width), recording.SampleCount);
        if (times.Length < most)
            (samples, times) = (new double[most * width], new double[most]);
        var count = (int)Math.Min(most, starts[nextStart] - position);
        try
        {
            recording.Reader!.Read(position, samples.AsSpan(0, count * width));
        }
        catch (Exception e) when (Recordings.Explain(recording.File, e) is { } error)
        {
            throw error;
        }
        if (ClockStart is { } start)
            recording.Clock!.CopyTo(position, times.AsSpan(0, count), start);
        else
            FillTimes(count);
        block = new SignalBlock
        {
            Samples = samples.AsMemory(0, count * width),
            Times = times.AsMemory(0, count),
            Markers = trigger < 0 ? StoredBefore(position + count) : WithTriggers(count, startsSegment),
            FirstSample = position,
            StartsSegment = startsSegment,
        };
        position += count;
        return true;
    }

    protected override void Dispose(bool disposing)
    {
        recording.Dispose();
        base.Dispose(disposing);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillTimes(int count)
    {
        var rate = recording.Rate;
        for (var t = 0; t < count; t++)
            times[t] = (position + t) / rate + missing;
    }

    private ReadOnlyMemory<Marker> StoredBefore(long end)
    {
        var first = nextMarker;
        while (nextMarker < markers.Length && markers[nextMarker].Sample < end)
            nextMarker++;
        return markers.AsMemory(first, nextMarker - first);
    }

    private ReadOnlyMemory<Marker> WithTriggers(int count, bool startsSegment)
    {
        found.Clear();
        var width = Info.Channels.Count;
        if (startsSegment && position > 0 && recording.Gaps[position] == 0)
            codes.StartTrial();
        for (var t = 0; t < count; t++)
        {
            if (codes.Next(samples[t * width + trigger]) is not { } text)
                continue;
            found.AddRange(StoredBefore(position + t).Span);
            // A converted file holds the same event as an annotation too, by its code or its name.
            var marker = new Marker(position + t, text);
            var isStored = false;
            foreach (var stored in StoredBefore(position + t + 1).Span)
            {
                var isSame = stored.Text == text || stored.Text == codes.Code;
                found.Add(isSame ? marker : stored);
                isStored |= isSame;
            }
            if (!isStored)
                found.Add(marker);
        }
        found.AddRange(StoredBefore(position + count).Span);
        if (merged.Length < found.Count)
            merged = new Marker[found.Capacity];
        CollectionsMarshal.AsSpan(found).CopyTo(merged);
        return merged.AsMemory(0, found.Count);
    }
}
