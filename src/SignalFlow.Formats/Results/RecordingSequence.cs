namespace SignalFlow.Formats;

/// <summary>Writes several signals as one recording, in which each follows the last a second later.</summary>
internal sealed class RecordingSequence(Sink recording) : Sink
{
    private readonly ItemStorage storage = new();
    private (long Samples, double Time) written;
    private (long Samples, double Seconds) shift;

    internal override string? FilePath => recording.FilePath;

    public override void Write(SignalBlock block)
    {
        if (block is { FirstSample: 0, SampleCount: > 0 } && written.Samples > 0)
            shift = (written.Samples, written.Time + 1 - block.Times.Span[0]);
        if (shift.Samples > 0)
            block = Shifted(block);
        recording.Write(block);
        if (block.SampleCount > 0)
            written = (block.FirstSample + block.SampleCount, block.Times.Span[^1]);
    }

    public override void Commit() => recording.Commit();

    internal override void SaveSoFar() => recording.SaveSoFar();

    protected override void Dispose(bool disposing)
    {
        recording.Dispose();
        base.Dispose(disposing);
    }

    private SignalBlock Shifted(SignalBlock block)
    {
        var times = storage.Times.Take(block.SampleCount);
        for (var t = 0; t < times.Length; t++)
            times.Span[t] = block.Times.Span[t] + shift.Seconds;
        var markers = storage.Markers.Take(block.Markers.Length);
        for (var m = 0; m < markers.Length; m++)
            markers.Span[m] = block.Markers.Span[m] with { Sample = block.Markers.Span[m].Sample + shift.Samples };
        return block with { FirstSample = block.FirstSample + shift.Samples, Times = times, Markers = markers };
    }
}
