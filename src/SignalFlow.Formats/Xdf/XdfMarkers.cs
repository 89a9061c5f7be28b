namespace SignalFlow.Formats;

/// <summary>Gathers the markers that go with one sampled stream of an XDF file, and ties them to its samples.</summary>
internal sealed class XdfMarkers
{
    private readonly Recording recording;
    private readonly XdfStream signal;
    private readonly ReadOptions options;
    private readonly Dictionary<uint, Walk> walks;
    private readonly List<(double Time, string Text, XdfStream Stream)> found = [];

    public XdfMarkers(Recording recording, XdfStream signal, IEnumerable<XdfStream> streams, ReadOptions options)
    {
        this.recording = recording;
        this.signal = signal;
        this.options = options;
        walks = streams
            .Where(stream => stream != signal)
            .ToDictionary(
                stream => stream.Id,
                stream => new Walk(
                    stream,
                    new XdfSamples(stream.Header, recording.Warnings),
                    new XdfClock(stream.ClockOffsets),
                    new MarkerDecoder(stream.Header, options.MarkerChannel, recording.Warnings)
                )
            );
    }

    /// <summary>Whether the file states its own gaps, as those that we write do.</summary>
    public bool HasBoundaries => found.Exists(marker => IsBoundary(marker.Text));

    /// <summary>Reads a chunk of samples, if it is of a marker stream.</summary>
    public void Read(XdfChunks chunks)
    {
        if (!walks.TryGetValue(chunks.StreamId, out var walk))
            return;
        for (walk.Samples.Start(chunks); walk.Samples.MoveNext(); )
        {
            if (walk.Decoder.Decode(walk.Samples.Stamp, walk.Samples.Texts()) is not { } text)
                continue;
            var delay = IsBoundary(text) ? 0 : options.Delay ?? 0;
            found.Add((OnSignalClock(walk) + delay, text, walk.Stream));
        }
    }

    public void Place(SampleTimes times)
    {
        var placer = new MarkerPlacer(times, signal.Header.Name, recording.Markers.Add, recording.Warnings);
        foreach (var (time, text, stream) in found.OrderBy(marker => marker.Time))
            placer.Add(time, text, stream.Header.Name);
        placer.Finish(grace: 0);

        var sources = found.Where(marker => !IsBoundary(marker.Text)).CountBy(marker => marker.Stream).ToList();
        foreach (var (stream, count) in sources)
            WarnOfClocks(stream, count);
        var cues = found.Where(marker => !Bookkeeping.Includes(SpanText.Read(new Marker(0, marker.Text))));
        var cueStreams = cues.Select(cue => cue.Stream).Distinct().ToList();
        if (options.MarkerStreams is null && cueStreams.Count > 0)
            SayWhich([.. cueStreams.Select(stream => stream.Header.Name)]);
    }

    private static bool IsBoundary(string text) => Boundary.TryParse(text, out _);

    private double OnSignalClock(Walk walk)
    {
        var stamp = walk.Samples.Stamp;
        var own = walk.Stream.Anchors;
        if (ClockKinds.AreShared(signal.ClockKind, walk.Stream.ClockKind))
            return signal.Anchors!.MoveAt(stamp, own!.ToRecorder(own.Move(stamp)));
        var time = own is { Kind: ClockKind.Unix } ? own.ToRecorder(own.Move(stamp)) : walk.Clock.Correct(stamp);
        return signal.Anchors?.FromRecorder(time) ?? time;
    }

    private void WarnOfClocks(XdfStream stream, int markers)
    {
        if (signal.ClockKind == ClockKind.Own && stream.ClockKind != ClockKind.Own)
            recording.Warnings.Add(ClockKinds.TiedByArrival(signal.Header.Name));
        XdfStream[] pair = [signal, stream];
        var lacking = Array.FindAll(pair, each => each.ClockOffsets.Count == 0 && each.Anchors is null);
        // Streams of one machine share a clock, and need no offsets as long as neither has any.
        if (lacking.Length == 0 || (lacking.Length == 2 && signal.Facts.Host == stream.Facts.Host))
            return;
        recording.Warnings.Add(
            $"The file has no clock offsets for {MarkerStreams.Quoted(lacking.Select(each => each.Header.Name))}, "
                + $"so the markers of \"{stream.Header.Name}\" are misplaced if it ran on another machine than "
                + $"\"{signal.Header.Name}\". The source's \"delay\" can move them.",
            "marker",
            markers
        );
    }

    private void SayWhich(string[] names)
    {
        if (names.Length > 1)
            recording.Warnings.Add(
                $"The markers come from {MarkerStreams.Quoted(names)}. To choose, set the source's \"markerStreams\"."
            );
        var isSettled = options.Trigger is not null || options.Labels?.Count > 1;
        if (!isSettled && recording.Channels.Find(c => c.Kind == ChannelKind.Trigger) is { } trigger)
        {
            // Our own files hold a trigger's codes as markers too.
            if (!signal.Header.CanDropSamples)
                recording.Warnings.Add(MarkerStreams.TriggerPassedOver(names, trigger.Name));
        }
    }

    private sealed record Walk(XdfStream Stream, XdfSamples Samples, XdfClock Clock, MarkerDecoder Decoder);
}
