using System.Xml.Linq;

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

    protected override void Finish(Stream stream, Marker[] markers)
    {
        using var writer = new XdfWriter(stream, OutputPath);
        var width = Info.Channels.Count;
        // Each marker has the very stamp of its sample, so readers must not straighten the stamps.
        var description = new XElement(
            "desc",
            new XElement("channels", Info.Channels.Select(Describe)),
            new XElement("synchronization", new XElement("can_drop_samples", "true"))
        );
        var signal = writer.AddStream(
            Header(name, "EEG", width, Info.Rate, needsDoubles ? "double64" : "float32", description)
        );
        var events = writer.AddStream(Header(name + " markers", "Markers", 1, 0, "string", new XElement("desc")));

        var perChunk = Math.Max(1, (1 << 14) / width);
        var (values, singles, stamps) = (
            new double[perChunk * width],
            new float[perChunk * width],
            new double[perChunk]
        );
        var (next, time) = (0, double.NegativeInfinity);
        for (var first = 0L; first < SampleCount; first += perChunk)
        {
            var count = (int)Math.Min(perChunk, SampleCount - first);
            for (var t = 0; t < count; t++)
            {
                NextSample(out stamps[t]).CopyTo(values.AsSpan(t * width));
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

    private static XElement Describe(ChannelInfo channel) =>
        new(
            "channel",
            new XElement("label", Printable(channel.Name)),
            new XElement("unit", channel.Unit == Units.Microvolts ? "microvolts" : Printable(channel.Unit)),
            new XElement("type", channel.Kind.ToString().ToUpperInvariant()),
            channel.Position is { } at
                ? new XElement("location", new XElement("X", at.X), new XElement("Y", at.Y), new XElement("Z", at.Z))
                : null
        );

    private static string Header(
        string name,
        string type,
        int channels,
        double rate,
        string format,
        XElement description
    ) =>
        "<?xml version=\"1.0\"?>"
        + new XElement(
            "info",
            new XElement("name", Printable(name)),
            new XElement("type", type),
            new XElement("channel_count", channels),
            new XElement("nominal_srate", rate),
            new XElement("channel_format", format),
            description
        ).ToString(SaveOptions.DisableFormatting);

    private static string Printable(string text) =>
        string.Concat(
            text.EnumerateRunes().Select(rune => rune.Value is < ' ' or 0xFFFE or 0xFFFF ? " " : rune.ToString())
        );
}
