namespace SignalFlow.Formats;

/// <summary>Tells from a channel's values, seen once and in order, whether it is no signal.</summary>
internal sealed class ValueTally
{
    private const int FewestSamples = 64;
    private const int MostCodes = 64;

    private readonly HashSet<double> values = [];
    private long count;
    private long empty;
    private long zeros;
    private long leftZero;
    private long rises;
    private long falls;
    private long counted;
    private long stall;
    private long longestStall;
    private double travel;
    private double first = double.NaN;
    private double last = double.NaN;

    /// <summary>True once it has gone up and down as only a signal does.</summary>
    public bool IsSignal =>
        count >= FewestSamples
        && 2 * empty < count
        && !IsPadded
        && 3 * Math.Min(rises, falls) > Changes
        && (values.Count > MostCodes || 2 * Changes > count);

    /// <summary>
    /// What it does that no electrode does, to follow "it"; null for a signal, a flat line or a rail.
    /// </summary>
    public string? Oddity =>
        count switch
        {
            < FewestSamples => null,
            _ when 2 * empty > count => "is mostly empty",
            _ when IsCounter => "counts up in whole steps",
            _ when IsRamp => "moves steadily one way, as a clock does",
            _ when HoldsCodes => $"holds only {values.Count} values, like labels (\"trigger\" makes markers of those)",
            _ when IsPadded && leftZero >= 16 => "is 0 between single readings, as a slower sensor is",
            _ => null,
        };

    private long Changes => rises + falls;

    // It may count packets, lose some, and start again.
    private bool IsCounter => counted >= 16 && counted >= 0.75 * Changes && 4 * longestStall < count;

    // An electrode that drifts into its rail stays there.
    private bool IsRamp =>
        Changes >= 16 && Math.Abs(last - first) > 0.9 * travel && 4 * longestStall < count && !IsNoisyDrift;

    // A clock may jitter too, but it then rises, and is not negative.
    private bool IsNoisyDrift => 20 * Math.Min(rises, falls) > Changes && (last < first || first < 0);

    // OpenBCI pads its accelerometer so. An electrode that drops out, or flickers by a step, has no such spikes.
    private bool IsPadded => zeros > 0.75 * count && 2 * leftZero >= count - zeros && values.Count > 3;

    private bool HoldsCodes
    {
        get
        {
            if (values.Count is < 2 or > MostCodes || 4 * Changes > count || values.Any(IsRail))
                return false;
            // Codes that passed through a scaled format are slightly off, and volts are all near 0.
            var areWhole =
                values.All(value => Math.Abs(value - Math.Round(value)) < 0.005) && values.Max() - values.Min() > 0.5;
            var areFrequencies = values.Count > 2 && values.All(value => value is 0 or >= 1 and <= 100);
            return areWhole || areFrequencies;
        }
    }

    public void Add(double value)
    {
        count++;
        if (!double.IsFinite(value))
        {
            empty++;
            return;
        }
        zeros += value == 0 ? 1 : 0;
        leftZero += last == 0 && value != 0 ? 1 : 0;
        if (value == last)
        {
            longestStall = Math.Max(longestStall, ++stall);
            return;
        }
        if (values.Count <= MostCodes)
            values.Add(value);
        var step = value - last;
        last = value;
        stall = 0;
        if (double.IsNaN(step))
        {
            first = value;
            return;
        }
        travel += Math.Abs(step);
        rises += step > 0 ? 1 : 0;
        falls += step < 0 ? 1 : 0;
        counted += step is 1 or 2 ? 1 : 0;
    }

    // Beyond what event codes take, or the end of a converter's range.
    private static bool IsRail(double value) =>
        value is <= -100 or >= 65535 || (value > 500 && (double.IsPow2(value) || double.IsPow2(value + 1)));
}
