namespace SignalFlow.Lsl;

/// <summary>
/// Gives each sample of one connection its time. A liblsl outlet may start with samples whose times are to be deduced
/// from one that was never sent. Those are held until the first stamped sample and dated back from it; if none comes
/// soon, from their arrival.
/// </summary>
internal sealed class Stamper(Sender sender, InletBuffer buffer, CancellationToken cancellation)
{
    private const double LongestHold = 0.5;
    private const int MostHeldBytes = 4 << 20;

    private readonly double interval = sender.Info.Interval;
    private readonly SampleQueue held = new(MostHeldBytes);
    private double? previous;
    private double firstArrival,
        lastArrival;

    public void Add(double? stamp, ReadOnlySpan<byte> values)
    {
        if (previous is null && held.Count > 0 && (stamp is not null || held.Bytes >= MostHeldBytes))
            Release(interval > 0 ? stamp - interval : null);
        if ((stamp ?? previous + interval) is { } time)
        {
            previous = time;
            buffer.Add(sender, time, values, cancellation);
            return;
        }
        lastArrival = LslClock.Now;
        if (held.Count == 0)
            firstArrival = lastArrival;
        held.Enqueue(0, 0, values);
    }

    public void ReleaseOverdue()
    {
        if (held.Count > 0 && LslClock.Now - firstArrival >= LongestHold)
            Release();
    }

    /// <param name="lastTime">The time of the last held sample, if it is known.</param>
    public void Release(double? lastTime = null)
    {
        var last = lastTime ?? lastArrival - (sender.Correction?.Offset ?? 0);
        for (; held.Count > 0; held.Remove())
        {
            previous = last;
            buffer.Add(sender, last - (held.Count - 1) * interval, held.Peek(out _, out _), cancellation);
        }
    }
}
