namespace SignalFlow.Formats;

/// <summary>
/// A first look at stamps that have turned out to jitter. Losses among them must not pass for jitter.
/// </summary>
/// <param name="Floor">The least lateness.</param>
/// <param name="Spread">How far the stamps usually lie above the earliest.</param>
/// <param name="Reach">How far the latest does.</param>
/// <param name="Stair">The largest rise in lateness that was not taken back.</param>
internal readonly record struct JitterSurvey(double Floor, double Spread, double Reach, double Stair)
{
    /// <summary>Measures each stamp against the earliest after it, which a loss does not change.</summary>
    /// <param name="wild">Stamps that are earlier than this are left out.</param>
    public static JitterSurvey Of(HeldStamps held, int count, double wild)
    {
        var above = new List<double>(count);
        var floor = double.PositiveInfinity;
        double stair = 0;
        double sum = 0;
        for (var i = count - 1; i >= 0; i--)
        {
            var late = held.Lateness(i);
            if (!(late > wild))
                continue;
            // The last stamps have had no time to come back.
            if (late < floor && i < count * 3 / 4)
                stair = Math.Max(stair, floor - late);
            floor = Math.Min(floor, late);
            above.Add(late - floor);
            sum += late;
        }
        if (above.Count == 0)
            return default;
        above.Sort();
        var median = above[above.Count / 2];
        var mean = sum / above.Count - floor;
        return new JitterSurvey(floor, mean < 2 * median ? mean : 1.3 * median, above[^1], stair);
    }

    /// <summary>The seconds per sample by which lateness grows, if it does so alike in each quarter; else 0.</summary>
    public static double Slope(HeldStamps held, int count, double wild)
    {
        var quarter = count / 4;
        Span<double> lows = stackalloc double[4];
        for (var q = 0; q < 4; q++)
            lows[q] = held.Least(q * quarter, (q + 1) * quarter, wild);
        var rise = (lows[3] - lows[0]) / 3;
        for (var q = 1; q < 4; q++)
        {
            if (!(Math.Abs(lows[q] - lows[q - 1] - rise) < 0.4 * Math.Abs(rise)))
                return 0;
        }
        return rise / quarter;
    }
}
