using SignalFlow.Lsl;

namespace SignalFlow.Studio;

/// <summary>
/// Bounds the work that a display takes from a fast run. Once spent it waits until it is full, so what it lets through
/// comes in whole stretches.
/// </summary>
internal sealed class Allowance(double capacity, double perSecond)
{
    private readonly double full = capacity;
    private double left = capacity;
    private double checkedAt = LslClock.Now;
    private bool isResting;

    public bool Spend(double amount)
    {
        var now = LslClock.Now;
        (left, checkedAt) = (Math.Min(full, left + (now - checkedAt) * perSecond), now);
        isResting = isResting ? left < full : left <= 0;
        if (!isResting)
            left -= amount;
        return !isResting;
    }
}
