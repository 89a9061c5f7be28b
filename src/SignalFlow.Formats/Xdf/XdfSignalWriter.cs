namespace SignalFlow.Formats;

/// <summary>
/// Writes a signal as an EEG stream and a marker stream, in single precision where that loses nothing.
/// </summary>
internal sealed class XdfSignalWriter(string path, SignalInfo info, WarningLog warnings)
    : SpooledWriter(path, info, warnings)
{
    private readonly string name = Path.GetFileNameWithoutExtension(path);
    private bool needsDoubles;

    protected override void Observe(ReadOnlySpan<double> samples)
    {
        for (var i = 0; i < samples.Length && !needsDoubles; i++)
            needsDoubles = !samples[i].Equals((float)samples[i]);
    }

    protected override PartialRecording StartPartial() =>
        new PartialXdf(new GrowingFile(FilePath, Warnings), FilePath, Info);

    protected override void Finish(Stream stream, SampleSpool samples, Marker[] markers)
    {
        using var writer = new XdfWriter(stream, FilePath);
        var width = Info.Channels.Count;
        var signal = writer.AddStream(XdfSignalHeaders.Signal(name, "EEG", Info, needsDoubles));
        var events = writer.AddStream(XdfSignalHeaders.Markers($"{name} markers"));

        var perChunk = Math.Max(1, (1 << 14) / width);
        var (values, singles, stamps) = (
            new double[perChunk * width],
            new float[perChunk * width],
            new double[perChunk]
        );
        var (next, time) = (0, double.NegativeInfinity);
        for (var first = 0L; first < samples.Count; first += perChunk)
        {
            var count = (int)Math.Min(perChunk, samples.Count - first);
            for (var t = 0; t < count; t++)
            {
                samples.Next(out stamps[t]).CopyTo(values.AsSpan(t * width));
                // Live stamps may repeat, which would leave open which sample a marker means.
                time = stamps[t] = Math.Max(stamps[t], time + 1e-3 / Info.Rate);
            }
            for (var i = 0; i < count * width; i++)
                singles[i] = (float)values[i];
            if (first == 0)
            {
                writer.WriteClockOffset(signal, stamps[0], 0);
                writer.WriteClockOffset(events, stamps[0], 0);
            }
            if (needsDoubles)
                writer.WriteSamples<double>(signal, values.AsSpan(0, count * width), stamps.AsSpan(0, count));
            else
                writer.WriteSamples<float>(signal, singles.AsSpan(0, count * width), stamps.AsSpan(0, count));
            for (; next < markers.Length && markers[next].Sample < first + count; next++)
                writer.WriteStrings(events, [markers[next].Text], [stamps[markers[next].Sample - first]]);
            writer.WriteBoundary();
        }
        writer.Finish();
    }
}
