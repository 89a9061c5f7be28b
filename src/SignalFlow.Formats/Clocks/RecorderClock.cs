namespace SignalFlow.Formats;

/// <summary>The times of a stream's samples on the clock that it shares with the other streams of its file.</summary>
/// <param name="Anchors">Null for a stream on the LSL clock.</param>
/// <param name="Delay">The seconds by which the device stamps late.</param>
internal sealed record RecorderClock(SampleTimes Times, XdfAnchors? Anchors, double Delay)
{
    public double First => OnRecorder(Times.TimeOf(0));

    /// <summary>Gives the times from a sample on, counted from <paramref name="start"/>.</summary>
    public void CopyTo(long first, Span<double> times, double start)
    {
        for (var done = 0; done < times.Length; )
            done += Times.CopyTo(first + done, times[done..]);
        foreach (ref var time in times)
            time = OnRecorder(time) - start;
    }

    private double OnRecorder(double time) => (Anchors?.ToRecorder(time) ?? time) - Delay;
}
