namespace SignalFlow.Formats;

/// <summary>Adds a chunk for each block, and gives each marker the stamp of its sample however late it comes.</summary>
internal sealed class PartialXdf : PartialRecording
{
    private const double BoundarySeconds = 10;

    private readonly XdfWriter writer;
    private readonly XdfSignalStream signal;
    private readonly int events;
    private readonly double[] times;
    private readonly double[] values;
    private int markersWritten;
    private double boundaryDue;

    public PartialXdf(GrowingFile file, string path, SignalInfo info)
        : base(file)
    {
        var name = Path.GetFileNameWithoutExtension(path);
        writer = new XdfWriter(file.Pending, path);
        signal = new XdfSignalStream(writer, XdfSignalHeaders.Signal(name, "EEG", info, inDoubles: true), info);
        events = writer.AddStream(XdfSignalHeaders.Markers($"{name} markers"));
        times = new double[Math.Max(1, (1 << 12) / info.Size)];
        values = new double[times.Length * info.Size];
    }

    public override void CatchUp(SampleSpool samples, IReadOnlyList<Marker> markers)
    {
        samples.MoveTo(signal.Count);
        do
        {
            WriteChunk(samples);
            for (; markersWritten < markers.Count && markers[markersWritten].Sample < signal.Count; markersWritten++)
            {
                var marker = markers[markersWritten];
                if (marker.Sample >= 0)
                    writer.WriteStrings(events, [marker.Text], [signal.StampOf(marker.Sample)]);
            }
            if (signal.Count >= boundaryDue)
            {
                writer.WriteBoundary();
                boundaryDue = signal.Count + BoundarySeconds * signal.Rate;
            }
            File.Append();
        } while (signal.Count < samples.Count);
        File.Publish();
    }

    public override void Dispose()
    {
        writer.Dispose();
        base.Dispose();
    }

    private void WriteChunk(SampleSpool samples)
    {
        var width = values.Length / times.Length;
        var count = (int)Math.Min(times.Length, samples.Count - signal.Count);
        for (var t = 0; t < count; t++)
            samples.Next(out times[t]).CopyTo(values.AsSpan(t * width));
        if (signal.Count == 0)
            writer.WriteClockOffset(events, times[0], 0);
        signal.Write(new SignalBlock { Samples = values.AsMemory(0, count * width), Times = times.AsMemory(0, count) });
    }
}
