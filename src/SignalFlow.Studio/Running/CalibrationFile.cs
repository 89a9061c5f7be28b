using System.Collections.Concurrent;
using SignalFlow.Formats;
using SignalFlow.Lsl;

namespace SignalFlow.Studio;

/// <summary>
/// Writes a calibration to XDF as it goes: a stream for each source, and one of cues that they share. Each block is
/// flushed, so a studio that is killed loses nothing that its graph has had.
/// </summary>
internal sealed class CalibrationFile : IDisposable
{
    private const double BoundarySeconds = 10;

    private readonly XdfWriter file;
    private readonly Dictionary<string, XdfSignalStream> streams = [];
    private readonly ConcurrentQueue<(double Time, string Text)> cues = [];
    private readonly int markerStream;
    private double boundaryDue;

    public CalibrationFile(string path, StreamNames names, IReadOnlyDictionary<string, SignalInfo> signals)
    {
        Path = path;
        file = XdfWriter.Create(path);
        var stem = System.IO.Path.GetFileNameWithoutExtension(path);
        foreach (var (id, signal) in signals)
        {
            var type = signal.Channels.Any(channel => channel.Kind == ChannelKind.Eeg) ? "EEG" : "Signal";
            var header = XdfSignalHeaders.Signal(names.StreamOf(id) ?? stem, type, signal, inDoubles: true);
            streams[id] = new XdfSignalStream(file, header, signal);
        }
        markerStream = file.AddStream(XdfSignalHeaders.Markers(names.MarkerStream ?? $"{stem} markers"));
        file.WriteClockOffset(markerStream, LslClock.Now, 0);
    }

    public string Path { get; }

    /// <summary>From any thread.</summary>
    public void AddCue(double time, string text)
    {
        if (streams.Count > 1)
            cues.Enqueue((time, text));
    }

    public void Write(string source, in SignalBlock block)
    {
        var stream = streams[source];
        var gap = block.StartsSegment ? stream.GapBefore(block) : null;
        var first = stream.Count;
        stream.Write(block);
        if (streams.Count == 1)
            WriteOwnMarkers(stream, block, first, gap);
        else if (block.SampleCount > 0)
            WriteCuesUpTo(block.Times.Span[^1] + 0.5 / stream.Rate);
        if (LslClock.Now >= boundaryDue)
        {
            file.WriteBoundary();
            boundaryDue = LslClock.Now + BoundarySeconds;
        }
        file.Flush();
    }

    public void Finish() => file.Finish();

    public void Discard()
    {
        file.Dispose();
        File.Delete(Path);
    }

    public void Dispose() => file.Dispose();

    // Each marker has the very stamp of its sample, and even the shortest break is named.
    private void WriteOwnMarkers(XdfSignalStream stream, in SignalBlock block, long first, double? gap)
    {
        if (gap is { } seconds)
            WriteMarker(stream.StampOf(first), Boundary.Text(seconds));
        foreach (var marker in block.Markers.Span)
            WriteMarker(stream.StampOf(marker.Sample), SpanText.Of(marker));
    }

    // Every source reads every marker of the file. So a cue is written once, at its own time, and the breaks of one
    // source are left to show in its stamps.
    private void WriteCuesUpTo(double time)
    {
        while (cues.TryPeek(out var cue) && cue.Time < time && cues.TryDequeue(out _))
            WriteMarker(cue.Time, cue.Text);
    }

    private void WriteMarker(double time, string text) => file.WriteStrings(markerStream, [text], [time]);
}
