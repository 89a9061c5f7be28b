namespace SignalFlow.Evaluation;

/// <summary>
/// Gives the trials of a recording one numbering across its sources. Each cutter counts the cues that it sees, and a
/// source that starts late or has a gap misses some, but a fold must take the same trials from all.
/// </summary>
internal sealed class TrialNumbers
{
    private readonly Dictionary<(int Trial, double Cue), Trial> byOwnNumber = [];
    private List<Trial> trials = [];

    /// <param name="cut">The stamps that each cutter gave.</param>
    public TrialNumbers(IEnumerable<IReadOnlyList<Stamp>> cut)
    {
        var cutters = cut.Select(stamps =>
            stamps.Where(stamp => stamp.IsCued).Select(stamp => stamp.Facts).DistinctBy(facts => facts.Trial).ToList()
        );
        // The fastest source knows the cues' times best, so the others are matched with it.
        foreach (var cues in cutters.Where(cues => cues.Count > 0).OrderBy(cues => cues[0].CueTolerance))
            Merge(cues);
        foreach (var (number, trial) in trials.Index())
            trial.Number = number;
    }

    public int Count => trials.Count;

    public Stamp Renumber(Stamp stamp)
    {
        // Windows are counted on the shared clock, so their places tell them apart whatever their segments.
        var trial = stamp.IsCued
            ? byOwnNumber.GetValueOrDefault((stamp.Trial, stamp.Facts.Cue))
            : new Trial(stamp.Facts);
        return stamp
            .Under(stamp.Facts with { Trial = trial?.Number ?? -1, Group = trial?.First.Group, CueTolerance = 0 })
            .Revealed();
    }

    private void Merge(List<EpochFacts> cues)
    {
        var known = trials.ConvertAll(trial => trial.First.Cue);
        var taken = new HashSet<Trial>();
        foreach (var cue in cues)
        {
            var trial = Near(known, cue).Where(each => !taken.Contains(each)).MinBy(each => each.First.CueDistance(cue))
                ?? new Trial(cue);
            byOwnNumber[(cue.Trial, cue.Cue)] = trial;
            taken.Add(trial);
        }
        trials = [.. trials.Union(taken).OrderBy(trial => trial.First.Cue)];
    }

    // Those before are of sources at least as fast, so twice its own tolerance covers them.
    private IEnumerable<Trial> Near(List<double> known, EpochFacts cue)
    {
        var from = known.BinarySearch(cue.Cue - 2 * cue.CueTolerance);
        return trials
            .Skip(from < 0 ? ~from : from)
            .TakeWhile(trial => trial.First.Cue <= cue.Cue + 2 * cue.CueTolerance)
            .Where(trial => trial.First.CueDistance(cue) is not null);
    }

    private sealed class Trial(EpochFacts first)
    {
        public EpochFacts First => first;

        public int Number { get; set; }
    }
}
