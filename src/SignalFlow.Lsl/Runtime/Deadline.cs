namespace SignalFlow.Lsl;

/// <summary>A moment on <see cref="LslClock"/>.</summary>
internal readonly record struct Deadline(double At)
{
    public bool HasPassed => LslClock.Now >= At;

    /// <summary>
    /// Rounded up, so that a wait never ends just short, and capped at an hour, so that every timer accepts it.
    /// </summary>
    public TimeSpan Remaining => TimeSpan.FromMilliseconds(Math.Ceiling(Math.Clamp(At - LslClock.Now, 0, 3600) * 1000));

    public static Deadline After(TimeSpan timeout)
    {
        if (timeout == Timeout.InfiniteTimeSpan)
            return new Deadline(double.PositiveInfinity);
        ArgumentOutOfRangeException.ThrowIfLessThan(timeout, TimeSpan.Zero);
        return new Deadline(LslClock.Now + timeout.TotalSeconds);
    }
}
