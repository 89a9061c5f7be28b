using System.Globalization;
using System.Text;
using System.Text.Unicode;

namespace SignalFlow.Formats;

/// <summary>
/// Adds short records as they fill. The header fixes each channel's range and the room for annotations, so both are
/// chosen with some to spare. When the signal outgrows them, a wider file is built beside this one and takes its place.
/// </summary>
internal sealed class PartialEdf : PartialRecording
{
    private const double RecordSeconds = 0.25;

    // A long file is rebuilt a part at a time, so that the run is never held up.
    private const int RebuiltValuesPerRecord = 1 << 20;

    private readonly Func<GrowingFile> create;
    private readonly SignalInfo info;
    private readonly int size;
    private readonly ValueRange[] seen;
    private readonly EdfRecordLength length;
    private int annotationBytes = 240;
    private Edition? current;
    private Edition? wider;

    /// <param name="seen">The range of each channel so far, which the caller keeps up to date.</param>
    public PartialEdf(Func<GrowingFile> create, SignalInfo info, int size, ValueRange[] seen)
        : base(create())
    {
        this.create = create;
        this.info = info;
        this.size = size;
        this.seen = seen;
        length = EdfRecordLength.UpTo(RecordSeconds, info).MinBy(each => (each.Error(info.Rate), -each.Samples));
    }

    public override void CatchUp(SampleSpool samples, IReadOnlyList<Marker> markers)
    {
        var records = samples.Count / length.Samples;
        var added = records - (current?.Records ?? 0);
        if (added == 0)
            return;
        current ??= new Edition(this, File);
        if (wider is null && current.IsOutgrown)
            wider = new Edition(this, create());
        // First, because the current file would have to clip what has outgrown it.
        if (wider is not null)
            Rebuild(wider, records, added, samples, markers);
        current.WriteUpTo(records, samples, markers);
        File.Publish();
    }

    public override void Dispose()
    {
        wider?.File.Dispose();
        base.Dispose();
    }

    private void Rebuild(Edition next, long records, long added, SampleSpool samples, IReadOnlyList<Marker> markers)
    {
        var step = 2 * added + RebuiltValuesPerRecord / (length.Samples * info.Size);
        next.WriteUpTo(Math.Min(records, next.Records + step), samples, markers);
        if (next.Records < records)
            return;
        File.GiveWayTo(next.File.Publish);
        File = next.File;
        current = next;
        wider = null;
    }

    // Four times as wide, which costs two bits. Whole numbers get no more than keeps them exact.
    private ValueRange WithRoom(ValueRange range)
    {
        if (range.Low > range.High)
            return range;
        var span = range.High - range.Low;
        var room = 1.5 * span;
        var exactRoom = Math.Floor((2.0 * EdfScale.Most(size) - span) / 2);
        if (!range.HasFractions)
            room = exactRoom >= 0 ? Math.Min(exactRoom, Math.Ceiling(room) + 255) : Math.Ceiling(room);
        return range with { Low = range.Low - room, High = range.High + room };
    }

    /// <summary>A file with one header.</summary>
    private sealed class Edition
    {
        private readonly PartialEdf owner;
        private readonly ValueRange[] ranges;
        private readonly int annotationBytes;
        private readonly EdfLayout layout;
        private int markersWritten;

        public Edition(PartialEdf owner, GrowingFile file)
        {
            this.owner = owner;
            File = file;
            ranges = [.. owner.seen.Select(owner.WithRoom)];
            annotationBytes = owner.annotationBytes;
            // The finished file says what the format could not keep.
            var unheard = new WarningLog();
            EdfScale[] scales =
            [
                .. owner.info.Channels.Select((channel, c) => EdfScale.Choose(channel, ranges[c], owner.size, unheard)),
            ];
            layout = new EdfLayout(owner.info, owner.size, scales, owner.length, annotationBytes / owner.size);
            file.Pending.Write(layout.Header(-1, unheard));
        }

        public GrowingFile File { get; }

        public long Records { get; private set; }

        public bool IsOutgrown
        {
            get
            {
                for (var c = 0; c < ranges.Length; c++)
                {
                    if (!ranges[c].Holds(owner.seen[c]))
                        return true;
                }
                return annotationBytes < owner.annotationBytes;
            }
        }

        public void WriteUpTo(long records, SampleSpool samples, IReadOnlyList<Marker> markers)
        {
            samples.MoveTo(Records * owner.length.Samples);
            for (; Records < records; Records++)
            {
                Annotate(layout.Fill(Records, samples), markers);
                File.Pending.Write(layout.Record);
                File.Append();
            }
            Span<byte> count = stackalloc byte[8];
            Utf8.TryWrite(count, CultureInfo.InvariantCulture, $"{Records, -8}", out var used);
            File.Overwrite(EdfLayout.RecordCountOffset, count[..used]);
        }

        // An annotation carries its own time, so a late one may stand in a later record.
        private void Annotate(Span<byte> room, IReadOnlyList<Marker> markers)
        {
            var end = (Records + 1) * owner.length.Samples;
            var missing = 0;
            for (var m = markersWritten; m < markers.Count && markers[m].Sample < end && missing < 1 << 20; m++)
            {
                var marker = markers[m];
                var text = marker.Sample < 0 ? "" : EdfLayout.Annotation(marker, owner.length.Rate);
                if (missing == 0 && Encoding.UTF8.TryGetBytes(text, room, out var used))
                {
                    room = room[used..];
                    markersWritten++;
                }
                else
                {
                    missing += Encoding.UTF8.GetByteCount(text);
                }
            }
            if (missing > 0)
                owner.annotationBytes = Math.Max(owner.annotationBytes, 2 * annotationBytes + missing);
        }
    }
}
