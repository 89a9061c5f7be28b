namespace SignalFlow.Formats;

/// <summary>
/// Tells clocks and counters from signals by their first values, which is all that opening a table sees.
/// </summary>
internal static class Progress
{
    private const int Stretches = 8;

    /// <summary>
    /// Whether the values could be Unix time in these parts of a second. A cut row may lack its stamp.
    /// </summary>
    public static bool IsUnixTime(double[] values, double perSecond) =>
        values is [> 0, ..] && values.All(value => value / perSecond is > 1e9 and < 1e10 or double.NaN);

    /// <summary>Whether they go up, but for jitter or a counter that starts again.</summary>
    public static bool Rises(double[] values) =>
        Steps(values).Any(step => step > 0) && 10 * Steps(values).Count(step => step < 0) < values.Length;

    /// <summary>Whether they number samples or packets.</summary>
    public static bool Counts(double[] values) =>
        values.All(value => double.IsNaN(value) || (value >= 0 && double.IsInteger(value)))
        && Steps(values).Count(step => step is 0 or 1 or 2) >= 0.8 * (values.Length - 1);

    /// <summary>Whether they are Unix time, or seconds that pass at a steady and likely pace.</summary>
    public static bool IsClock(double[] values)
    {
        if (!Rises(values))
            return false;
        if (Array.Exists([1, 1e3, 1e6, 1e9], perSecond => IsUnixTime(values, perSecond)))
            return values[^1] > values[0];
        var stride = (values.Length - 1) / Stretches;
        if (stride < 2 || values[0] < 0 || Counts(values))
            return false;
        var steps = Enumerable
            .Range(0, Stretches)
            .Select(s => (values[(s + 1) * stride] - values[s * stride]) / stride)
            .Order()
            .ToList();
        var typical = steps[Stretches / 2];
        return typical is > 1e-5 and < 0.2 && steps.Count(step => Math.Abs(step / typical - 1) < 0.2) >= Stretches - 2;
    }

    private static IEnumerable<double> Steps(double[] values) =>
        values.Zip(values.Skip(1), (before, after) => after - before);
}
