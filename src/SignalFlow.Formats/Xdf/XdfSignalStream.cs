namespace SignalFlow.Formats;

/// <summary>The samples of one signal, in double precision, in an XDF file that is written as it goes.</summary>
internal sealed class XdfSignalStream(XdfWriter file, string header, SignalInfo signal)
{
    private readonly int id = file.AddStream(header);
    private readonly Scratch<double> stamps = new();
    private readonly RecentSamples<double> recent = new(signal.Rate);
    private double lastStamp = double.NegativeInfinity;
    private double lastTime;

    public long Count { get; private set; }

    public double Rate => signal.Rate;

    /// <summary>The seconds that are missing before the next block; null at the start.</summary>
    public double? GapBefore(in SignalBlock block) =>
        Count > 0 && block.SampleCount > 0 ? block.Times.Span[0] - lastTime - 1 / Rate : null;

    public double StampOf(long sample) => recent[sample];

    public void Write(in SignalBlock block)
    {
        if (block.SampleCount == 0)
            return;
        var times = block.Times.Span;
        if (Count == 0)
            file.WriteClockOffset(id, times[0], 0);
        var written = stamps.Take(times.Length).Span;
        for (var t = 0; t < times.Length; t++)
        {
            // Live stamps may repeat, which would leave open which sample a marker means.
            lastStamp = Math.Max(times[t], lastStamp + 1e-3 / Rate);
            written[t] = lastStamp;
            recent[Count++] = lastStamp;
        }
        lastTime = times[^1];
        file.WriteSamples(id, block.Samples.Span, written);
    }
}
