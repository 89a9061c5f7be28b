namespace SignalFlow.Lsl;

/// <summary>
/// Dejitters and monotonizes the time stamps of one connection. The dejitter is a recursive least-squares line through
/// time against sample number, with exponential forgetting.
/// </summary>
internal sealed class TimestampFilter(LslProcessing steps, double rate, double halfTime)
{
    private const double Unknown = 1e10;

    // The origin moves up this often. Left alone, a sample number in the billions would ruin the conditioning.
    private const int RebaseAfter = 1 << 16;

    private readonly double forgetting = Math.Pow(2, -1 / (rate * halfTime));

    // Jitter and bursts stay well below a second; a larger step is a gap, which would bend the line for minutes.
    private readonly double gap = Math.Max(1, 10 / rate);
    private double origin,
        n,
        intercept,
        slope,
        p00,
        p01,
        p11;
    private double expected = double.NaN,
        highest = double.NegativeInfinity;

    /// <summary>Accounts for samples that were discarded.</summary>
    public void Skip(long samples)
    {
        n += samples;
        expected += samples / rate;
    }

    public double Next(double time)
    {
        if ((steps & LslProcessing.Dejitter) != 0 && rate > 0)
            time = Smooth(time);
        return (steps & LslProcessing.Monotonize) != 0 ? highest = Math.Max(highest, time) : time;
    }

    private double Smooth(double time)
    {
        if (!(Math.Abs(time - expected) <= gap))
            (origin, n, intercept, slope, p00, p01, p11) = (Math.Floor(time), 0, 0, 1 / rate, Unknown, 0, Unknown);
        if (n >= RebaseAfter)
            (intercept, p00, p01, n) = (intercept + n * slope, p00 + n * (2 * p01 + n * p11), p01 + n * p11, 0);
        expected = time + 1 / rate;

        var error = time - origin - (intercept + n * slope);
        var (q0, q1) = (p00 + n * p01, p01 + n * p11);
        var weight = 1 / (forgetting + q0 + n * q1);
        p00 = (p00 - q0 * q0 * weight) / forgetting;
        p01 = (p01 - q0 * q1 * weight) / forgetting;
        p11 = (p11 - q1 * q1 * weight) / forgetting;
        intercept += error * (p00 + n * p01);
        slope += error * (p01 + n * p11);
        return intercept + n++ * slope + origin;
    }
}
