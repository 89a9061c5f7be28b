namespace SignalFlow.Dsp;

/// <summary>How a channel can hold no physiological signal at all.</summary>
internal enum Deadness
{
    None,
    Flat,
    Railed,
    Mains,
}

/// <summary>
/// Tells whether a short stretch of one raw channel is dead. Every rule holds at any scale, since units are often
/// unknown or wrong, and none takes noisy or humming EEG for dead.
/// </summary>
internal sealed class DeadSignal
{
    /// <summary>A converter that is stuck may still flicker in its last bit.</summary>
    private const int MostFlatLevels = 3;

    /// <summary>A range below this share of the offset is rounding, and finer than any converter resolves.</summary>
    private const double LeastRange = 1e-7;

    private const double RailedShare = 0.5;

    private readonly List<MainsHum> hums = [];
    private readonly double[] centred;

    public DeadSignal(int length, double rate)
    {
        centred = new double[length];
        foreach (var mains in MainsHum.Frequencies)
        {
            if (MainsHum.CanFit(mains, length, rate))
                hums.Add(new MainsHum(mains, length, rate));
        }
    }

    public int Length => centred.Length;

    public Deadness Judge(ReadOnlySpan<double> samples) => Judge(samples, Extremes.Of(samples));

    public Deadness Judge(ReadOnlySpan<double> samples, Extremes extremes)
    {
        if (!double.IsFinite(extremes.Mean))
            return Deadness.None;
        if (extremes.Highest - extremes.Lowest <= LeastRange * Math.Abs(extremes.Highest))
            return Deadness.Flat;
        if (extremes.Count >= RailedShare * samples.Length)
            return Deadness.Railed;
        if (HasFewLevels(samples))
            return Deadness.Flat;
        for (var t = 0; t < samples.Length; t++)
            centred[t] = samples[t] - extremes.Mean;
        foreach (var hum in hums)
        {
            if (hum.IsAllOf(centred))
                return Deadness.Mains;
        }
        return Deadness.None;
    }

    private static bool HasFewLevels(ReadOnlySpan<double> samples)
    {
        Span<double> levels = stackalloc double[MostFlatLevels];
        var count = 0;
        foreach (var value in samples)
        {
            var level = 0;
            while (level < count && levels[level] != value)
                level++;
            if (level < count)
                continue;
            if (count == MostFlatLevels)
                return false;
            levels[count++] = value;
        }
        return true;
    }
}
