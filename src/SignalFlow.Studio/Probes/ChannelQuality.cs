namespace SignalFlow.Studio;

/// <summary>The judge's verdicts, by their words.</summary>
internal enum Health
{
    Good,
    Flat,
    Railed,
    Mains,
    Missing,
    Noisy,
    Bridged,
    Duplicate,
}

/// <param name="Rms">From 4 to 40 Hz.</param>
/// <param name="Mains">The RMS at 50 or 60 Hz, whichever is larger.</param>
/// <param name="Advice">The cause and the cure; empty for a good channel.</param>
internal sealed record ChannelHealth(string Name, string Unit, Health Health, double Rms, double Mains, string Advice);

/// <summary>Finds the electrodes that need attention.</summary>
internal static class ChannelQuality
{
    /// <summary>Null for less than a second of samples.</summary>
    public static ChannelHealth[]? Judge(double[] samples, SignalInfo signal)
    {
        if (samples.Length / signal.Size < Math.Floor(signal.Rate))
            return null;
        var judge = signal.NewJudge();
        judge.Add(samples);
        var names = signal.Names;
        return judge
            .Finish()
            ?.Zip(signal.Channels, (verdict, channel) =>
                new ChannelHealth(
                    channel.Name,
                    channel.Unit,
                    Enum.Parse<Health>(verdict.Word, ignoreCase: true),
                    verdict.Level,
                    verdict.Hum,
                    verdict.Explain(names)
                )
            )
            .ToArray();
    }
}
