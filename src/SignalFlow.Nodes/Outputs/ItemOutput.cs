using SignalFlow.Formats;

namespace SignalFlow.Nodes;

/// <summary>Where an output node's items go. It may serve several recordings in a row.</summary>
internal abstract class ItemOutput<T>(string node, StreamInfo stream) : IOutput
    where T : struct, IStreamItem<T>
{
    public string Node => node;

    public StreamInfo Stream => stream;

    public abstract void Write(T item);

    public abstract void Commit();

    public abstract void Dispose();
}

internal sealed class TextOutput<T> : ItemOutput<T>
    where T : struct, IStreamItem<T>
{
    private readonly AtomicFile file;
    private readonly StreamWriter text;
    private readonly RowWriter rows;

    public TextOutput(string node, StreamInfo stream, string path, RowWriter rows)
        : base(node, stream)
    {
        this.rows = rows;
        file = new AtomicFile(path);
        text = new StreamWriter(file.Stream, bufferSize: 1 << 14);
        rows.WriteHeader(text);
    }

    public override void Write(T item) => rows.Write(text, item);

    public override void Commit()
    {
        text.Flush();
        file.Commit();
    }

    public override void Dispose() => file.Dispose();
}

/// <summary>A signal as a recording. Further recordings follow the first, a second apart.</summary>
internal sealed class RecordingOutput(string node, SignalInfo stream, ISignalWriter writer)
    : ItemOutput<SignalBlock>(node, stream)
{
    private readonly ItemStorage storage = new();
    private (long Samples, double Time) written;
    private (long Samples, double Seconds) shift;

    public override void Write(SignalBlock item)
    {
        if (item is { FirstSample: 0, SampleCount: > 0 } && written.Samples > 0)
            shift = (written.Samples, written.Time + 1 - item.Times.Span[0]);
        if (shift.Samples > 0)
            item = Shifted(item);
        writer.Write(item);
        if (item.SampleCount > 0)
            written = (item.FirstSample + item.SampleCount, item.Times.Span[^1]);
    }

    public override void Commit() => writer.Commit();

    public override void Dispose() => writer.Dispose();

    private SignalBlock Shifted(SignalBlock block)
    {
        var (times, markers) = (storage.Times.Take(block.SampleCount), storage.Markers.Take(block.Markers.Length));
        for (var t = 0; t < times.Length; t++)
            times.Span[t] = block.Times.Span[t] + shift.Seconds;
        for (var m = 0; m < markers.Length; m++)
            markers.Span[m] = block.Markers.Span[m] with { Sample = block.Markers.Span[m].Sample + shift.Samples };
        return block with { FirstSample = block.FirstSample + shift.Samples, Times = times, Markers = markers };
    }
}
