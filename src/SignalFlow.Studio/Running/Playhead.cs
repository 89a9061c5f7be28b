using SignalFlow.Formats;
using SignalFlow.Live;

namespace SignalFlow.Studio;

/// <summary>How far a run has come through its inputs, in seconds. A break in all of them takes no time.</summary>
internal sealed class Playhead(SourceSet sources)
{
    // The streams of a recording may start and end at different times, so no one's count of samples tells.
    private readonly bool followsTimes = sources.Ids.Count > 1 && !sources.IsLive;
    private readonly Dictionary<string, long> samples = [];
    private double? reached;

    public double Seconds { get; private set; }

    /// <summary>Null where an input has no known end.</summary>
    public double? Length { get; } =
        sources.All.All(source => source.SampleCount is not null) ? sources.All.Max(EndOf) : null;

    public void Advance(string source, in SignalBlock block)
    {
        if (block.SampleCount == 0)
            return;
        if (followsTimes)
        {
            Follow(block.Times.Span, block.StartsSegment);
            return;
        }
        samples[source] = samples.GetValueOrDefault(source) + block.SampleCount;
        Seconds = Math.Max(Seconds, samples[source] / sources[source].Info.Rate);
    }

    private static double? EndOf(SignalSource source)
    {
        var recording = WrappedSource.Innermost(source) as RecordingSource;
        var start = recording?.FirstStamp - recording?.ClockStart;
        return (start ?? 0) + source.SampleCount / source.Info.Rate;
    }

    private void Follow(ReadOnlySpan<double> times, bool startsSegment)
    {
        var from = reached ?? times[0];
        if (startsSegment)
            from = Math.Max(from, times[0]);
        reached = Math.Max(from, times[^1]);
        Seconds += reached.Value - from;
    }
}
