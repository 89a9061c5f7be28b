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
        // What a graph published while this was recorded is no cue.
        var markerStreams = options.MarkerStreams is null
            ? streams.FindAll(s => s != stream && s.IsMarkers && s.SampleCount > 0 && s.Header.Type != "Decisions")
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

        var scan = new StampScan(recording.Rate);
        var markers = ReadStampsAndMarkers(recording, stream, markerStreams, scan);
        scan.Finish(recording);
        recording.SampleCount = scan.Count;
        recording.Clock = scan.Segments;
        recording.StreamId = stream.Id;
        scan.WarnOfWrongRate(recording);
        if (stream.Header.CanDropSamples)
            new XdfReader(file, stream, new WarningLog()).MarkByOwnStamps(recording, markers);
        else
            markers.ForEach(marker => recording.Mark(scan.SampleAt(marker.Time), marker.Text));
        if (
            markers.Count > 0
            && scan.Count > 0
            && recording.Markers.TrueForAll(marker => marker.Sample < 0)
            && Math.Abs(markers[0].Time - scan.Segments[0].TimeOf(0)) > 3600
        )
        {
            recording.Warnings.Add(
                "The markers are on another clock than the samples, such as Unix time. "
                    + "Their sender must stamp them with the LSL clock."
            );
        }
        recording.Reader = new XdfReader(file, stream, new WarningLog());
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

    private static List<(double Time, string Text)> ReadStampsAndMarkers(
        Recording recording,
        XdfStream sampled,
        List<XdfStream> markerStreams,
        StampScan scan
    )
    {
        var markers = new List<(double Time, string Text)>();
        var walks = markerStreams
            .Append(sampled)
            .Distinct()
            .ToDictionary(
                s => s.Id,
                s =>
                    (
                        Stream: s,
                        Samples: new XdfSamples(s.Header, recording.Warnings),
                        Clock: new XdfClock(s.ClockOffsets)
                    )
            );
        var levels = new Dictionary<uint, string>();
        for (var chunks = new XdfChunks(recording.File, new WarningLog()); chunks.MoveNext(); )
        {
            if (chunks.Tag != XdfTag.Samples || !walks.TryGetValue(chunks.StreamId, out var walk))
                continue;
            for (walk.Samples.Start(chunks); walk.Samples.MoveNext(); )
            {
                var time = walk.Clock.Correct(walk.Samples.Stamp);
                if (walk.Stream == sampled)
                {
                    scan.Add(time);
                    continue;
                }
                // Numbers at a regular rate are a trigger line, which only marks its changes.
                var text = walk.Samples.Text();
                var isLine = walk.Stream.Header is { Rate: > 0, Values: not null };
                if (text.Length > 0 && !(isLine && (text == "0" || text == levels.GetValueOrDefault(chunks.StreamId))))
                    markers.Add((time, text));
                levels[chunks.StreamId] = text;
            }
        }
        return [.. markers.OrderBy(marker => marker.Time)];
    }

    private void MarkByOwnStamps(Recording recording, List<(double Time, string Text)> markers)
    {
        var clock = new XdfClock(stream.ClockOffsets);
        var (next, before, period) = (0, double.NegativeInfinity, 1 / recording.Rate);
        for (var sample = 0L; next < markers.Count; sample++)
        {
            var after = MoveNext() ? clock.Correct(samples.Stamp) : double.PositiveInfinity;
            for (; next < markers.Count && !(markers[next].Time > after); next++)
            {
                var (time, text) = markers[next];
                var isInside = sample > 0 && sample < recording.SampleCount && !recording.Gaps.ContainsKey(sample);
                var nearest = time - before < after - time ? sample - 1 : sample;
                recording.Mark(
                    isInside || Math.Min(time - before, after - time) <= period / 2 ? nearest : double.NaN,
                    text
                );
            }
            before = after;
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
