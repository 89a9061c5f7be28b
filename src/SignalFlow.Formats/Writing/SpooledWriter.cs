namespace SignalFlow.Formats;

/// <summary>
/// Keeps the samples in a scratch file until the end, and writes the format then. Only at the end are the length
/// and the range of each channel known, and has every late marker arrived. A live run has a
/// <see cref="PartialRecording"/> until then.
/// </summary>
internal abstract class SpooledWriter : Sink
{
    private readonly SampleSpool spool;
    private readonly List<Marker> markers = [];
    private PartialRecording? partial;
    private double lastTime;
    private long skipped;

    protected SpooledWriter(string path, SignalInfo info, WarningLog warnings)
    {
        FilePath = path;
        Info = info;
        Warnings = warnings;
        // Finds out now whether the file can be written.
        using var trial = new AtomicFile(path);
        try
        {
            spool = new SampleSpool(Path.ChangeExtension(trial.Location, "spool.tmp"), info.Channels.Count);
        }
        catch (Exception e) when (FileErrors.Is(e))
        {
            throw FileErrors.Writing(path, e);
        }
    }

    internal sealed override string FilePath { get; }

    protected SignalInfo Info { get; }

    protected WarningLog Warnings { get; }

    /// <summary>Whether the format has a place for a marker's duration. If not, the text carries it.</summary>
    protected virtual bool StoresDurations => false;

    public sealed override void Write(SignalBlock block)
    {
        var width = Info.Channels.Count;
        if (block.Samples.Length != block.SampleCount * width)
            throw new ArgumentException(
                $"Each of the block's {block.SampleCount} times needs {width} values.",
                nameof(block)
            );
        var times = block.Times.Span;
        // A stream may be joined after its start, and the file counts its own samples.
        if (!times.IsEmpty)
            skipped = Math.Max(0, block.FirstSample - spool.Count);
        if (block.StartsSegment && spool.Count > 0)
            markers.Add(new Marker(spool.Count, Boundary.Text(times[0] - lastTime - 1 / Info.Rate)));
        foreach (var marker in block.Markers.Span)
        {
            var text = StoresDurations ? marker.Text : SpanText.Of(marker);
            markers.Add(marker with { Sample = marker.Sample - skipped, Text = text });
        }
        Observe(block.Samples.Span);
        try
        {
            spool.Add(block);
        }
        catch (Exception e) when (FileErrors.Is(e))
        {
            throw FileErrors.Writing(FilePath, e);
        }
        if (!times.IsEmpty)
            lastTime = times[^1];
    }

    public sealed override void Commit()
    {
        var lost = markers.RemoveAll(marker => marker.Sample < 0 || marker.Sample >= spool.Count);
        if (lost > 0)
            Warnings.Add("Markers that lie outside the written samples were dropped.", "marker", lost);
        try
        {
            using var output = new AtomicFile(FilePath);
            spool.MoveTo(0);
            Finish(output.Stream, spool, [.. markers.OrderBy(marker => marker.Sample)]);
            if (partial is null)
                output.Commit();
            else
                partial.File.GiveWayTo(output.Commit);
        }
        catch (Exception e) when (FileErrors.Is(e))
        {
            throw FileErrors.Writing(FilePath, e);
        }
    }

    internal sealed override void SaveSoFar()
    {
        partial ??= StartPartial();
        partial.CatchUp(spool, markers);
    }

    protected sealed override void Dispose(bool disposing)
    {
        spool.Dispose();
        partial?.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>Sees every sample before it is written.</summary>
    protected virtual void Observe(ReadOnlySpan<double> samples) { }

    protected abstract PartialRecording StartPartial();

    /// <summary>Writes the file, from the spool's next sample on. The markers are in order.</summary>
    protected abstract void Finish(Stream stream, SampleSpool samples, Marker[] markers);

    protected SignalFlowException Refuse(string reason) => new($"{FilePath} cannot be written: {reason}");
}
