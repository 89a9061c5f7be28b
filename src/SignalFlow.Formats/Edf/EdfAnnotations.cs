using System.Globalization;
using System.Text.Unicode;

namespace SignalFlow.Formats;

/// <summary>
/// Reads the time-stamped annotation lists of EDF+, which hold the markers and the start time of each record.
/// </summary>
internal sealed class EdfAnnotations(Recording recording, long perRecord, bool mayHaveGaps)
{
    public const byte EndOfText = 20;
    private const byte StartOfDuration = 21;

    private readonly List<double> segmentTimes = [0];
    private readonly List<long> segmentStarts = [0];
    private readonly List<double> onsets = [];
    private readonly List<double> durations = [];
    private readonly List<string> texts = [];

    public void Read(List<StoredChannel> signals, long start, long recordBytes, long records)
    {
        var bytes = new byte[signals.Max(signal => signal.Count * signal.Type.Size())];
        for (var record = 0L; record < records; record++)
        {
            for (var s = 0; s < signals.Count; s++)
            {
                var lists = bytes.AsSpan(0, (int)signals[s].Count * signals[s].Type.Size());
                recording.File.Read(start + record * recordBytes + signals[s].Start, lists);
                for (var keepsTime = s == 0; (lists = lists.TrimStart((byte)0)).Length > 0; keepsTime = false)
                {
                    var length = lists.IndexOf((byte)0) is >= 0 and var end ? end : lists.Length;
                    ReadList(lists[..length], keepsTime ? record : -1);
                    lists = lists[length..];
                }
            }
        }
        for (var m = 0; m < onsets.Count; m++)
        {
            var sample = SampleAt(onsets[m]);
            if (
                texts[m] == Boundary.Padding
                && sample > 0
                && recording.SampleCount - sample is > 0 and var padding
                && padding < perRecord
            )
                recording.SampleCount = (long)sample;
            else if (recording.BadSpan(PlaceOf(onsets[m]), PlaceOf(onsets[m] + durations[m]), texts[m]) is { } span)
                recording.Markers.Add(span);
            else
                recording.Mark(sample, texts[m]);
        }
    }

    private void ReadList(ReadOnlySpan<byte> list, long record)
    {
        var end = list.IndexOf(EndOfText);
        if (
            end < 0
            || !double.TryParse(
                list[..list.IndexOfAny(EndOfText, StartOfDuration)],
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out var onset
            )
        )
        {
            recording.Warnings.Add("Annotations without a readable time were dropped.", "annotation");
            return;
        }
        var duration = DurationOf(list[..end]);
        list = list[(end + 1)..];
        if (record >= 0 && list is [] or [EndOfText, ..])
            KeepTime(record * perRecord, onset);
        foreach (var range in list.Split(EndOfText))
        {
            var text = list[range];
            if (text.IsEmpty)
                continue;
            if (!Utf8.IsValid(text))
                recording.Warnings.Add("Some annotations are not UTF-8, and were read as Windows-1252.");
            onsets.Add(onset);
            durations.Add(duration);
            texts.Add(Decoding.Text(text));
        }
    }

    private double DurationOf(ReadOnlySpan<byte> times)
    {
        var mark = times.IndexOf(StartOfDuration);
        if (mark < 0 || mark + 1 == times.Length)
            return 0;
        if (double.TryParse(times[(mark + 1)..], NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds))
            return seconds;
        recording.Warnings.Add("Annotations without a readable duration were given none.", "annotation");
        return 0;
    }

    private void KeepTime(long sample, double time)
    {
        var gap = time - segmentTimes[^1] - (sample - segmentStarts[^1]) / recording.Rate;
        if (sample == 0)
        {
            segmentTimes[0] = time;
        }
        else if (mayHaveGaps && gap * recording.Rate > 0.5)
        {
            recording.Gaps[sample] = gap;
            segmentTimes.Add(time);
            segmentStarts.Add(sample);
        }
    }

    // Not rounded to a sample. A time in a gap is at the sample after it.
    private double PlaceOf(double time)
    {
        var index = segmentTimes.BinarySearch(time);
        var segment = Math.Max(0, index < 0 ? ~index - 1 : index);
        var place = segmentStarts[segment] + (time - segmentTimes[segment]) * recording.Rate;
        return segment + 1 < segmentStarts.Count ? Math.Min(place, segmentStarts[segment + 1]) : place;
    }

    // NaN in a gap.
    private double SampleAt(double time)
    {
        var index = segmentTimes.BinarySearch(time + 0.5 / recording.Rate);
        var segment = Math.Max(0, index < 0 ? ~index - 1 : index);
        // Rounding to microseconds first decides a time midway between two samples as MNE does.
        var sample = segmentStarts[segment] + Math.Round(Math.Round(time - segmentTimes[segment], 6) * recording.Rate);
        return segment + 1 < segmentStarts.Count && sample >= segmentStarts[segment + 1] ? double.NaN : sample;
    }
}
