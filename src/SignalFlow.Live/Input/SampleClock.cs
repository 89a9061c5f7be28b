namespace SignalFlow.Live;

/// <summary>
/// Estimates when each sample of a segment was taken. Even stamps are believed. Uneven ones are replaced by a running
/// least-squares line through them, whose slope follows the device's real rate.
/// </summary>
internal sealed class SampleClock(double rate)
{
    private const double HalfLifeSeconds = 30;
    private const double EvenSeconds = 2;

    private readonly double period = 1 / rate;
    private readonly double forget = Math.Pow(0.5, 1 / (HalfLifeSeconds * rate));

    // The nominal rate weighs as much as a second and a half of stamps, which steadies the first moments.
    private readonly double prior = Math.Pow(1.5 * rate, 3) / 12;
    private readonly int window = (int)Math.Max(16, rate / 2);
    private double weight,
        meanIndex,
        meanTime,
        spread,
        covariance,
        origin,
        previous,
        step,
        last;
    private long count,
        evenRun,
        previousRun;
    private (double Low, double High, double Sum) residuals;

    /// <summary>The later of the last stamp and the time that it was given.</summary>
    public double Reached => Math.Max(previous, last);

    /// <summary>The rate that the stamps show, once there are enough of them to tell.</summary>
    public double? RealRate => count * period >= 10 ? 1 / Slope : null;

    /// <summary>Whether the last second of stamps had no jitter.</summary>
    public bool IsEven => evenRun * period >= 1;

    private double Slope => (covariance + prior * period) / (spread + prior);

    public void Restart() => count = 0;

    public double Next(double stamp)
    {
        if (count == 0)
        {
            (weight, meanIndex, meanTime, spread, covariance) = (0, 0, 0, 0, 0);
            (origin, step, last, evenRun, previousRun) = (stamp, period, double.NegativeInfinity, 0, long.MaxValue);
        }
        else
        {
            TrackEvenness(stamp - previous);
        }
        var fitted = origin + Fit(stamp - origin);
        FollowStep(stamp - fitted);
        (previous, count) = (stamp, count + 1);
        return last = Math.Max(
            Math.Max(evenRun, previousRun) * period >= EvenSeconds ? stamp : fitted,
            last + period / 1000
        );
    }

    private void TrackEvenness(double interval)
    {
        if (Math.Abs(interval - step) < period / 20 && Math.Abs(interval - period) < period / 4)
            (evenRun, step) = (evenRun + 1, interval);
        else
            (previousRun, evenRun) = (evenRun, 0);
    }

    // Welford's update, with old stamps fading.
    private double Fit(double time)
    {
        weight = forget * weight + 1;
        var fromMean = count - meanIndex;
        meanIndex += fromMean / weight;
        meanTime += (time - meanTime) / weight;
        spread = forget * spread + fromMean * (count - meanIndex);
        covariance = forget * covariance + fromMean * (time - meanTime);
        return meanTime + Slope * (count - meanIndex);
    }

    // A lost packet moves all later stamps. The line alone would take a minute to follow.
    private void FollowStep(double residual)
    {
        var (low, high, sum) = count % window == 0 ? (residual, residual, 0) : residuals;
        (low, high, sum) = residuals = (Math.Min(low, residual), Math.Max(high, residual), sum + residual);
        var isOneSided = Math.Max(low, -high) > Math.Max(period, high - low);
        if (count % window == window - 1 && isOneSided && high - low > period / 2)
            meanTime += sum / window;
    }
}
