namespace SignalFlow.Studio;

internal enum Health
{
    Good,
    Flat,
    Railed,
    Mains,
    Missing,
}

/// <param name="Rms">From 1 to 45 Hz.</param>
/// <param name="Mains">The RMS around 50 or 60 Hz, whichever is larger.</param>
internal sealed record ChannelHealth(string Name, string Unit, Health Health, double Rms, double Mains);

/// <summary>Finds the electrodes that need attention.</summary>
internal static class ChannelQuality
{
    private const double FlatMicrovolts = 0.5;
    private const double RailMicrovolts = 1000;
    private const double MainsMicrovolts = 10;
    private const double RailedShare = 0.05;

    /// <summary>Null for less than a second of samples.</summary>
    public static ChannelHealth[]? Judge(double[] samples, SignalInfo signal)
    {
        if (
            samples.Length / signal.Size < Math.Floor(signal.Rate)
            || PowerDensity.Of(samples, signal, segmentSeconds: 1) is not { } density
        )
            return null;
        return
        [
            .. signal.Channels.Select(
                (channel, c) =>
                {
                    var (rms, mains) = (Rms(c, 1, 45), Math.Max(Rms(c, 48, 52), Rms(c, 58, 62)));
                    var values = new double[samples.Length / signal.Size];
                    for (var t = 0; t < values.Length; t++)
                        values[t] = samples[t * signal.Size + c];
                    return new ChannelHealth(
                        channel.Name,
                        channel.Unit,
                        Judge(values, channel.Unit == Units.Microvolts, rms, mains),
                        rms,
                        mains
                    );
                }
            ),
        ];

        double Rms(int channel, double low, double high) =>
            Math.Sqrt(
                density.Step
                    * Enumerable
                        .Range(0, density.Bins.Length / signal.Size)
                        .Where(bin => bin * density.Step >= low - 0.01 && bin * density.Step <= high + 0.01)
                        .Sum(bin => density.Bins[bin * signal.Size + channel])
            );
    }

    // Where the unit is unknown, only what holds at any scale is judged.
    private static Health Judge(double[] values, bool isMicrovolts, double rms, double mains)
    {
        if (!values.All(double.IsFinite))
            return Health.Missing;
        var (min, max) = (values.Min(), values.Max());
        if (max - min <= (isMicrovolts ? FlatMicrovolts : 0))
            return isMicrovolts && Math.Abs(max) >= RailMicrovolts ? Health.Railed : Health.Flat;
        var stuck = Enumerable
            .Range(1, values.Length - 1)
            .Count(t => values[t] == values[t - 1] && (values[t] == min || values[t] == max));
        if (stuck >= RailedShare * values.Length)
            return Health.Railed;
        return mains > rms && (!isMicrovolts || mains > MainsMicrovolts) ? Health.Mains : Health.Good;
    }
}
