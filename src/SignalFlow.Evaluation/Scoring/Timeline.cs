namespace SignalFlow.Evaluation;

/// <summary>
/// Says what was asked of the user at each moment of a recording, and whether a fold may be scored on it.
/// </summary>
internal sealed class Timeline
{
    private readonly Trial[] trials;
    private readonly double[] cues;
    private readonly double reach;
    private readonly int total;

    /// <param name="reach">The seconds of signal that one decision draws on.</param>
    public Timeline(RecordingData recording, Fold fold, double reach)
    {
        (this.reach, total) = (reach, recording.Trials);
        trials =
        [
            .. recording
                .Epochs.GroupBy(stamp => stamp.Trial)
                .Select(epochs => new Trial(
                    epochs.First(),
                    epochs.First().Cue ?? epochs.First().Start,
                    epochs.Max(stamp => stamp.Time),
                    fold.Test.Contains(epochs.First().Key)
                )
                {
                    Span = epochs.Select(stamp => stamp.Facts.Span).Aggregate((all, span) => all.Union(span)),
                    IsLeftOut = epochs.All(stamp => fold.Overlapping.Contains(stamp.Key)),
                })
                .OrderBy(trial => trial.Cue),
        ];
        cues = Array.ConvertAll(trials, trial => trial.Cue);
    }

    public IEnumerable<Trial> Tested => trials.Where(trial => trial.IsTest);

    /// <summary>A trial is open from its cue until no window holds any of its epochs, or until the next cue.</summary>
    public double CloseOf(Trial trial) =>
        Math.Min(trial.End + reach, trials.ElementAtOrDefault(Latest(trial.Cue) + 1)?.Cue ?? double.MaxValue);

    /// <summary>
    /// A moment goes with the trial of the latest cue. It is not scored if that trial trained, if its window holds
    /// samples of one that did, or if it may belong to a trial that was left out.
    /// </summary>
    /// <param name="open">The trial that is open then, if any.</param>
    public bool IsScored(double time, out Trial? open)
    {
        var latest = Latest(time);
        var owner = trials[Math.Max(latest, 0)];
        open = latest >= 0 && time <= owner.End + reach ? owner : null;
        var (before, after) = (
            latest < 0 ? -1 : owner.First.Trial,
            latest + 1 < trials.Length ? trials[latest + 1].First.Trial : total
        );
        if (!owner.IsTest || (open is null && after != before + 1))
            return false;
        for (var i = Math.Min(latest + 1, trials.Length - 1); i >= 0 && trials[i].Span.To > time - reach; i--)
        {
            if (trials[i] is { IsTest: false, IsLeftOut: false } && trials[i].Span.From <= time)
                return false;
        }
        return true;
    }

    /// <summary>The class of the latest cue, if there has been one.</summary>
    public string? CuedAt(double time) => trials.ElementAtOrDefault(Latest(time))?.First.Truth;

    private int Latest(double time)
    {
        var at = Array.BinarySearch(cues, time);
        return at >= 0 ? at : ~at - 1;
    }

    /// <param name="First">The stamp of its first epoch.</param>
    /// <param name="End">The time at which its last epoch ends.</param>
    internal sealed record Trial(Stamp First, double Cue, double End, bool IsTest)
    {
        /// <summary>The samples of its epochs, through every branch.</summary>
        public TimeRange Span { get; init; }

        /// <summary>True if it overlaps test trials, and so did not train.</summary>
        public bool IsLeftOut { get; init; }
    }
}
