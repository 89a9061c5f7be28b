using SignalFlow.Formats;
using SignalFlow.Lsl;

namespace SignalFlow.Live;

/// <summary>
/// Finds which clock a sender stamps with, and what turns its stamps into our LSL time. Unix time of this machine is
/// converted exactly. Any other foreign clock is measured by the samples that arrive soonest after their stamps.
/// </summary>
internal sealed class ClockAnchor
{
    /// <summary>A stamp that is further than this from the present is on another clock.</summary>
    private const double ForeignSeconds = 30;
    private const double WindowSeconds = 1;
    private const int Windows = 7;

    private readonly bool isOurUnixTime;

    // The least offset of each window, the open one last. Their median outlives a stall or a wild stamp.
    private readonly List<double> least = new(Windows);
    private double windowEnd;

    /// <param name="stamp">One that has just arrived.</param>
    public ClockAnchor(double stamp, LslTimeCorrection? correction)
    {
        var offset = Subscription.OffsetOf(correction);
        if (UnixTime.Is(stamp))
            Kind = ClockKind.Unix;
        else if (Math.Abs(LslClock.Now - offset - stamp) > ForeignSeconds)
            Kind = ClockKind.Own;
        isOurUnixTime = correction is not null && offset == 0 && Math.Abs(UnixTime.Now - stamp) < ForeignSeconds;
        Observe(stamp, correction);
    }

    public ClockKind Kind { get; }

    /// <summary>What to add to a stamp.</summary>
    public double Offset { get; private set; }

    /// <summary>Whether the offset goes by arrival, and so includes the sender's delay.</summary>
    public bool IsByArrival { get; private set; }

    /// <param name="stamp">The last of those that have just arrived.</param>
    public void Observe(double stamp, LslTimeCorrection? correction)
    {
        var measured = Subscription.OffsetOf(correction);
        if (Kind == ClockKind.Lsl)
        {
            Offset = measured;
            return;
        }
        var reading = isOurUnixTime ? UnixTime.Now : stamp;
        var now = LslClock.Now;
        if (!double.IsFinite(reading))
            return;
        if (now >= windowEnd)
        {
            if (least.Count == Windows)
                least.RemoveAt(0);
            least.Add(double.PositiveInfinity);
            windowEnd = now + WindowSeconds;
        }
        least[^1] = Math.Min(least[^1], now - reading);

        Span<double> sorted = stackalloc double[least.Count];
        least.CopyTo(sorted);
        sorted.Sort();
        var offset = sorted[(sorted.Length - 1) / 2];
        // It was only the first stamp that was wild or old.
        var isLsl = Math.Abs(offset - measured) <= ForeignSeconds;
        Offset = isLsl ? measured : offset;
        IsByArrival = !isLsl && !isOurUnixTime;
    }
}
