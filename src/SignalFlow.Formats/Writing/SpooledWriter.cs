using System.Runtime.InteropServices;

namespace SignalFlow.Formats;

/// <summary>
/// Keeps the samples in a scratch file until the end, and writes the format then. Only at the end are the length
/// and the range of each channel known, and has every late marker arrived.
/// </summary>
internal abstract class SpooledWriter : Sink
{
    private readonly AtomicFile output;
    private readonly FileStream spool;
    private readonly List<Marker> markers = [];
    private readonly double[] row;
    private double lastTime;
    private long skipped;

    protected SpooledWriter(string path, SignalInfo info, WarningLog warnings)
    {
        (OutputPath, Info, Warnings) = (path, info, warnings);
        row = new double[info.Channels.Count + 1];
        output = new AtomicFile(path);
        try
        {
            var name = Path.ChangeExtension(output.Stream.Name, "spool.tmp");
            spool = new FileStream(
                name,
                FileMode.CreateNew,
                FileAccess.ReadWrite,
                FileShare.None,
                1 << 18,
                FileOptions.DeleteOnClose
            );
            // Without a name, it is gone even if the process is killed. Windows does that by itself.
            if (!OperatingSystem.IsWindows())
                File.Delete(name);
        }
        catch (Exception e) when (FileErrors.Is(e))
        {
            output.Dispose();
            throw FileErrors.Writing(OutputPath, e);
        }
    }

    protected string OutputPath { get; }

    protected SignalInfo Info { get; }

    protected WarningLog Warnings { get; }

    protected long SampleCount { get; private set; }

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
            skipped = Math.Max(0, block.FirstSample - SampleCount);
        if (block.StartsSegment && SampleCount > 0)
            markers.Add(new Marker(SampleCount, Boundary.Text(times[0] - lastTime - 1 / Info.Rate)));
        foreach (var marker in block.Markers.Span)
            markers.Add(marker with { Sample = marker.Sample - skipped });
        Observe(block.Samples.Span);
        try
        {
            for (var t = 0; t < times.Length; t++)
            {
                spool.Write(MemoryMarshal.AsBytes(times.Slice(t, 1)));
                spool.Write(MemoryMarshal.AsBytes(block.Samples.Span.Slice(t * width, width)));
                lastTime = times[t];
            }
        }
        catch (IOException e)
        {
            throw FileErrors.Writing(OutputPath, e);
        }
        SampleCount += times.Length;
    }

    public sealed override void Commit()
    {
        if (markers.RemoveAll(marker => marker.Sample < 0 || marker.Sample >= SampleCount) is > 0 and var lost)
            Warnings.Add("Markers that lie outside the written samples were dropped.", "marker", lost);
        try
        {
            spool.Position = 0;
            Finish(output.Stream, [.. markers.OrderBy(marker => marker.Sample)]);
            output.Commit();
        }
        catch (Exception e) when (FileErrors.Is(e))
        {
            throw FileErrors.Writing(OutputPath, e);
        }
    }

    protected sealed override void Dispose(bool disposing)
    {
        try
        {
            spool.Dispose();
        }
        catch (IOException)
        {
            // On a full disk the scratch file cannot be flushed, and need not be.
        }
        output.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>Sees every sample before <see cref="Finish"/>.</summary>
    protected virtual void Observe(ReadOnlySpan<double> samples) { }

    /// <summary>Writes the file, taking the samples from <see cref="NextSample"/>. The markers are in order.</summary>
    protected abstract void Finish(Stream stream, Marker[] markers);

    protected ReadOnlySpan<double> NextSample(out double time)
    {
        spool.ReadExactly(MemoryMarshal.AsBytes(row.AsSpan()));
        time = row[0];
        return row.AsSpan(1);
    }

    protected SignalFlowException Refuse(string reason) => new($"{OutputPath} cannot be written: {reason}");
}
