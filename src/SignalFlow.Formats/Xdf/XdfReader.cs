using System.Runtime.CompilerServices;

namespace SignalFlow.Formats;

/// <summary>Opens one sampled stream of an XDF file, with the markers of the others tied to its samples.</summary>
internal sealed class XdfReader : ISampleReader
{
    private readonly InputFile file;
    private readonly XdfStream stream;
    private readonly XdfChunks chunks;
    private readonly XdfSamples samples;

    // Damage to the chunks was reported by the first walk through the file.
    private XdfReader(InputFile file, XdfStream stream, WarningLog warnings) =>
        (this.file, this.stream, chunks, samples) = (
            file,
            stream,
            new XdfChunks(file, new WarningLog()),
            new XdfSamples(stream.Header, warnings)
        );

    public static IReadOnlyList<string> Describe(InputFile file) =>
        [.. XdfStream.FindAll(file, new WarningLog()).Select(stream => $"Stream {stream}")];

    public static void Open(Recording recording, ReadOptions options)
    {
        var file = recording.File;
        var streams = XdfStream.FindAll(file, recording.Warnings);
        var stream = Choose(file, streams, options.Stream);
        recording.CheckChannelCount(stream.Header.ChannelCount);
        recording.Channels.AddRange(stream.Header.Channels());
        recording.Rate =
            stream.Header.Rate > 0
                ? stream.Header.Rate
                : options.Rate
                    ?? throw file.Error(
                        $"gives no rate for stream \"{stream.Header.Name}\". Add the setting \"rate\"."
                    );
        var markerStreams = options.MarkerStreams is null
            ? streams.FindAll(s => s.SampleCount > 0 && MarkerStreams.Serves(s.Facts, stream.Facts))
            :
            [
                .. options
                    .MarkerStreams.SelectMany(name =>
                        XdfStream.Named(streams, name) is [_, ..] found
                            ? found
                            : throw NoSuch(file, streams, name, "markerStreams")
                    )
                    .Distinct(),
            ];

        var markers = new XdfMarkers(recording, stream, markerStreams, options);
        var counter = SampleCounter.Find(recording.Channels);
        var clockWarnings = new WarningLog();
        var clock = new StampClock(
            recording.Rate,
            $"\"{stream.Header.Name}\"",
            clockWarnings,
            isExact: stream.Header.CanDropSamples
        );
        ReadStamps(recording, stream, counter, clock, markers);
        clock.Finish(recording, options, new XdfReader(file, stream, new WarningLog()), counter);
        // Gaps that the file states were reported when it was made.
        if (!(stream.Header.CanDropSamples && markers.HasBoundaries))
            recording.Warnings.AddAll(clockWarnings);
        recording.StreamId = stream.Id;
        if (recording.SampleCount == 0)
            return;
        recording.Clock = new RecorderClock(clock.Times, stream.Anchors, options.Delay ?? 0);
        markers.Place(clock.Times);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(long first, Span<double> values)
    {
        var (type, width) = (stream.Header.Values!.Value, stream.Header.ChannelCount);
        for (; !values.IsEmpty; values = values[width..])
        {
            if (!MoveNext())
                throw file.Damaged("it changed while it was read");
            Numbers.Decode(type, samples.Values, type.Size(), values, 1, width);
        }
    }

    private static XdfStream Choose(InputFile file, List<XdfStream> streams, string? name)
    {
        var found =
            name is null ? streams
            : XdfStream.Named(streams, name) is [_, ..] named ? named
            : throw NoSuch(file, streams, name, "stream");
        found = found.FindAll(s =>
            s.Header.Values is not null && s.SampleCount > 0 && (name is not null || !s.IsMarkers)
        );
        foreach (var preferred in (Predicate<XdfStream>[])[s => s.IsEeg, s => s.Header.Rate > 0])
            found = found.Exists(preferred) ? found.FindAll(preferred) : found;
        return found switch
        {
            [var only] => only,
            [] => throw file.Error(
                $"holds no {(name is null ? "" : $"\"{name}\" ")}stream with numeric samples. "
                    + (
                        streams.Count == 0
                            ? "It is cut short or damaged before its first stream."
                            : $"Choose another file or \"stream\". It has {List(streams)}."
                    )
            ),
            _ => throw file.Error(
                $"has several streams of samples. Set \"stream\" to the name or id of one: {List(found)}."
            ),
        };
    }

    private static string List(List<XdfStream> streams) => Phrase.List(streams.Select(stream => stream.ToString()));

    private static SignalFlowException NoSuch(InputFile file, List<XdfStream> streams, string name, string setting) =>
        file.Error($"has no stream \"{name}\". Set \"{setting}\" to a name, type or id of {List(streams)}.");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadStamps(
        Recording recording,
        XdfStream stream,
        int? counter,
        StampClock clock,
        XdfMarkers markers
    )
    {
        var samples = new XdfSamples(stream.Header, recording.Warnings);
        var offsets = new XdfClock(stream.ClockOffsets);
        var type = stream.Header.Values!.Value;
        for (var chunks = new XdfChunks(recording.File, new WarningLog()); chunks.MoveNext(); )
        {
            if (chunks.Tag != XdfTag.Samples)
                continue;
            markers.Read(chunks);
            if (chunks.StreamId != stream.Id)
                continue;
            for (samples.Start(chunks); samples.MoveNext(); )
            {
                var time = stream.Anchors?.Move(samples.Stamp) ?? offsets.Correct(samples.Stamp);
                if (counter is { } channel)
                    clock.Add(time, Numbers.Read(type, samples.Values[(channel * type.Size())..]));
                else
                    clock.Add(time);
            }
        }
    }

    private bool MoveNext()
    {
        while (!samples.MoveNext())
        {
            if (!chunks.MoveNext())
                return false;
            if (chunks.Tag == XdfTag.Samples && chunks.StreamId == stream.Id)
                samples.Start(chunks);
        }
        return true;
    }
}
