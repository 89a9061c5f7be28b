namespace SignalFlow.Formats;

/// <summary>What a <see cref="StampClock"/> has to say. The texts are constant, so that repeats are counted.</summary>
/// <param name="subject">The stream or file, as a sentence names it.</param>
internal sealed class ClockWarnings(string subject, WarningLog log)
{
    private readonly string filled =
        $"Samples of {subject} were lost. Losses of up to {Phrase.Number(StampClock.MaxFillSeconds)} s were filled in "
        + "by a straight line, which keeps frequencies and markers right. If they are many, check the radio link.";
    private readonly string unfilled =
        $"Samples of {subject} were lost, and are not filled in because it declares can_drop_samples "
        + "or was written by SignalFlow.";
    private readonly string shortfall =
        $"There are fewer samples in {subject} than its rate and time stamps call for. Either its clock is slow, or "
        + "single samples were lost where jitter hides them. They were not filled in, so frequencies read too high.";
    private readonly string gap =
        $"The time stamps of {subject} show a gap of lost samples. A new segment starts there.";
    private readonly string gapSize = $"Samples of {subject} are missing in its gaps.";
    private readonly string distrusted =
        $"Time stamps of {subject} were out of line for a moment. "
        + "They were ignored, and the samples dated by counting.";
    private readonly string followed =
        $"The time stamps of {subject} shift in a way that shows no clear loss. "
        + "They were followed, and nothing was filled in.";
    private readonly string steppedBack =
        $"The time stamps of {subject} step back. The samples were dated as if they had not, "
        + "so later markers are off if their clock stepped too.";
    private readonly string reset =
        $"The time stamps of {subject} go back to an earlier time. A new segment starts there, "
        + "and markers near it may be misplaced.";
    private readonly string counterJump =
        $"The sample counter of {subject} jumps where its time stamps do not, and was ignored there.";

    public void Filled(long samples) => log.Add(filled, "sample", samples);

    public void Unfilled(long samples) => log.Add(unfilled, "sample", samples);

    public void Shortfall(long samples) => log.Add(shortfall, "sample", samples);

    public void Gap(double samples)
    {
        log.Add(gap, "time");
        log.Add(gapSize, "sample", (long)Math.Round(Math.Min(samples, 1e12)));
    }

    public void Distrusted(int stamps) => log.Add(distrusted, "stamp", stamps);

    public void Followed() => log.Add(followed, "time");

    public void SteppedBack() => log.Add(steppedBack, "time");

    public void Reset() => log.Add(reset, "time");

    public void CounterJump() => log.Add(counterJump, "time");
}
