namespace SignalFlow;

/// <summary>
/// How large a channel was in training: the 5th, 50th and 95th percentile of its level per second, in the unit
/// that the source gives.
/// </summary>
internal sealed record ChannelLevel(double Low, double Median, double High)
{
    /// <summary>
    /// Sessions of one person differ by less than this, and a slipped unit or a loose electrode by more.
    /// </summary>
    private const double FromMedian = 8;

    private const double FromUsual = 4;

    public bool IsFarBelow(double level) => level < Math.Min(Median / FromMedian, Low / FromUsual);

    public bool IsFarAbove(double level) => level > Math.Max(Median * FromMedian, High * FromUsual);
}

/// <summary>Gathers the levels of a source's channels over a recording, in bounded memory.</summary>
internal sealed class SignalLevels
{
    private const int MostSeconds = 512;

    private readonly List<float[]> seconds = [];
    private long seen;
    private long stride = 1;

    /// <summary>Null where there was not one whole second. A channel that was always missing has the level 0.</summary>
    public static ChannelLevel[]? Pooled(IEnumerable<SignalLevels> recordings)
    {
        var all = recordings.SelectMany(recording => recording.seconds).ToList();
        return all.Count == 0 ? null : [.. Enumerable.Range(0, all[0].Length).Select(LevelOf)];

        ChannelLevel LevelOf(int channel)
        {
            float[] sorted = [.. all.Select(second => second[channel]).Where(float.IsFinite).DefaultIfEmpty().Order()];
            return new ChannelLevel(At(0.05), At(0.5), At(0.95));

            double At(double share) => sorted[(int)Math.Round(share * (sorted.Length - 1))];
        }
    }

    public void Add(double[] levels)
    {
        if (seen++ % stride != 0)
            return;
        seconds.Add([.. levels.Select(level => (float)level)]);
        if (seconds.Count < MostSeconds)
            return;
        // Every other second goes, now and from here on, so those that stay are spread evenly.
        var kept = seconds.Where((_, index) => index % 2 == 0).ToList();
        seconds.Clear();
        seconds.AddRange(kept);
        stride *= 2;
    }
}
