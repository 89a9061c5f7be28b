using SignalFlow.Formats;

namespace SignalFlow.Studio;

/// <summary>The samples of one source in a <see cref="CalibrationFile"/>.</summary>
internal sealed class CalibrationStream(XdfWriter file, string header, SignalInfo signal)
{
    private readonly int id = file.AddStream(header);
    private readonly Scratch<double> stamps = new();

    // As far back as a late cue can be placed.
    private readonly double[] recent = new double[
        (int)Math.Clamp(4 * Marker.MaxLateSeconds * signal.Rate, 1 << 13, 1 << 23)
    ];
    private double lastStamp = double.NegativeInfinity;
    private double lastTime;

    public long Count { get; private set; }

    public double Rate => signal.Rate;

    /// <summary>The seconds that are missing before the next block; null at the start.</summary>
    public double? GapBefore(in SignalBlock block) =>
        Count > 0 && block.SampleCount > 0 ? block.Times.Span[0] - lastTime - 1 / Rate : null;

    public double StampOf(long sample) => recent[sample % recent.Length];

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
            recent[Count++ % recent.Length] = lastStamp;
        }
        lastTime = times[^1];
        file.WriteSamples(id, block.Samples.Span, written);
    }
}
