namespace SignalFlow.Formats;

/// <summary>Adds rows as they come, and writes the last ones again when a marker comes late for one of them.</summary>
internal sealed class PartialCsv : PartialRecording
{
    private const int PieceBytes = 1 << 24;

    private readonly CsvSignalRows rows;
    private readonly RecentSamples<long> rowStarts;
    private long written;
    private int markersSeen;

    public PartialCsv(GrowingFile file, SignalInfo info, char separator)
        : base(file)
    {
        rows = new CsvSignalRows(info, separator);
        rowStarts = new RecentSamples<long>(info.Rate);
        rows.WriteHeader(file.Pending);
    }

    public override void CatchUp(SampleSpool samples, IReadOnlyList<Marker> markers)
    {
        var first = written;
        for (; markersSeen < markers.Count; markersSeen++)
        {
            var marker = markers[markersSeen];
            rows.Add(marker);
            if (marker.Sample >= 0 && marker.Sample >= written - rowStarts.Capacity)
                first = Math.Min(first, marker.Sample);
        }
        var offset = first < written ? rowStarts[first] : File.Length;
        samples.MoveTo(first);
        for (written = first; written < samples.Count; written++)
        {
            rowStarts[written] = offset + File.Pending.Length;
            rows.Write(File.Pending, samples, written);
            if (File.Pending.Length < PieceBytes)
                continue;
            File.ReplaceFrom(offset);
            offset = File.Length;
        }
        File.ReplaceFrom(offset);
        // A reader needs two times to find the rate.
        if (written > 1)
            File.Publish();
    }
}
