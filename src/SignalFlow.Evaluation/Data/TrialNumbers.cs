namespace SignalFlow.Evaluation;

/// <summary>
/// Gives the trials of a recording one numbering across its sources. Each cutter counts the cues that it sees, and a
/// source that starts late or has a gap misses some, but a fold must take the same trials from all.
/// </summary>
internal sealed class TrialNumbers
{
    private readonly List<Stamp> trials = [];
    private readonly double[] cues;
    private readonly double tolerance;

    /// <param name="cut">The stamps that each cutter gave.</param>
    public TrialNumbers(IEnumerable<IReadOnlyList<Stamp>> cut)
    {
        var firstEpochs = cut.Select(stamps =>
                stamps.Where(stamp => stamp.IsCued).DistinctBy(stamp => stamp.Trial).ToList()
            )
            .ToList();
        tolerance = firstEpochs
            .SelectMany(stamps => stamps)
            .Select(stamp => stamp.Facts.CueTolerance)
            .DefaultIfEmpty()
            .Max();
        cues = [];
        foreach (var stamps in firstEpochs)
        {
            trials = [.. trials.Concat(stamps.Where(stamp => Find(stamp) < 0)).OrderBy(CueOf)];
            cues = [.. trials.Select(CueOf)];
        }
    }

    public int Count => trials.Count;

    public Stamp Renumber(Stamp stamp)
    {
        // Windows are counted on the shared clock, so their places tell them apart whatever their segments.
        var trial = stamp.IsCued ? Find(stamp) : 0;
        var group = stamp.IsCued && trial >= 0 ? trials[trial].Group : null;
        return stamp.Under(stamp.Facts with { Trial = trial, Group = group }).Revealed();
    }

    private static double CueOf(Stamp stamp) => stamp.Cue ?? stamp.Start;

    /// <summary>The trial with the nearest cue of the same marker, or -1.</summary>
    private int Find(Stamp stamp)
    {
        var cue = CueOf(stamp);
        var from = Array.BinarySearch(cues, Math.BitDecrement(cue - tolerance));
        var nearest = -1;
        for (var trial = from < 0 ? ~from : from; trial < cues.Length && cues[trial] <= cue + tolerance; trial++)
        {
            var isNearer = nearest < 0 || Math.Abs(cues[trial] - cue) < Math.Abs(cues[nearest] - cue);
            if (isNearer && EpochFacts.ShareCue(trials[trial], stamp))
                nearest = trial;
        }
        return nearest;
    }
}
