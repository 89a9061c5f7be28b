namespace SignalFlow.Formats;

/// <summary>Files that end early, as when a recorder stops or a copy breaks off.</summary>
internal static class CutShort
{
    // One second of a whole day is still less than this. Beyond it, the header is what is wrong.
    private const int MaxShortfall = 100_000;

    /// <summary>As <see cref="Recording.Fit"/>, but the file may have been cut anywhere after its first unit.</summary>
    public static long FitCut(this Recording recording, long claimed, long bytes, long unitBytes, string unit)
    {
        var held = Math.Max(0, bytes) / unitBytes;
        if (held == 0 || claimed <= held || claimed / MaxShortfall > held)
            return recording.Fit(claimed, bytes, unitBytes, unit);
        Warn(recording, held, claimed, unit);
        return held;
    }

    public static void Warn(Recording recording, long held, long claimed, string unit) =>
        recording.Warnings.Add($"The file is cut short: it holds {held} of its {Phrase.Count(claimed, unit)}.");
}
