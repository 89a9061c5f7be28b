namespace SignalFlow.Evaluation;

/// <summary>
/// Notices classes that were recorded in long runs. Trials that are close in time are alike, so a classifier can then
/// tell the class from slow drift alone.
/// </summary>
internal static class ClassRuns
{
    private const int LongRun = 4;

    /// <summary>Files of cut trials are often sorted by class, whatever the order of recording was.</summary>
    private const int LongRunOfCutTrials = 20;

    /// <param name="isShuffled">Whether neighbouring trials land on both sides of the split.</param>
    public static void Check(Examples examples, bool isShuffled)
    {
        var sequences = examples.Recordings.Select(ClassesInOrder).Where(classes => classes.Count > 0).ToList();
        var isCut = examples.Recordings.All(recording => recording.Fingerprint.Segments >= recording.Trials);
        if (Cause(sequences, isCut) is not { } cause)
            return;
        if (Runs(sequences) < 2 * sequences.SelectMany(classes => classes).Distinct().Count())
            examples.Warnings.Add(
                cause
                    + " With a class in only one run, not even --split consecutive can tell the two apart. "
                    + "Record the classes in mixed order, or add a recording and use --split file."
            );
        else if (isShuffled)
            examples.Warnings.Add(cause + " Use --split consecutive or file, or record the classes in mixed order.");
    }

    /// <summary>What is wrong with the order of the classes; null if they are mixed well enough.</summary>
    /// <param name="sequences">The classes of each recording that has trials, in their order.</param>
    /// <param name="isCut">Whether each trial is a segment of its own.</param>
    public static string? Cause(List<List<string>> sequences, bool isCut)
    {
        var trials = sequences.Sum(classes => classes.Count);
        var pairs = trials - sequences.Count;
        var runs = Runs(sequences);
        var changes = runs - sequences.Count;
        if (pairs == 0 || trials < runs * (isCut ? LongRunOfCutTrials : LongRun))
            return null;

        // The runs test of Wald and Wolfowitz, so that a common class does not count for repeating by chance.
        var shares = sequences
            .SelectMany(classes => classes)
            .CountBy(name => name)
            .Select(each => (double)each.Value / trials)
            .ToList();
        var same = shares.Sum(share => share * share);
        var expected = pairs * (1 - same);
        var variance = pairs * (same + same * same - 2 * shares.Sum(share => share * share * share));
        if (2 * changes >= expected || expected - changes < 3 * Math.Sqrt(variance))
            return null;
        return $"The classes were recorded in long runs: {trials} trials in {Phrase.Count(runs, "run")} of one class. "
            + "Slow drift can then pass for the class and inflate the score.";
    }

    private static int Runs(List<List<string>> sequences) =>
        sequences.Sum(classes => 1 + classes.Zip(classes.Skip(1)).Count(pair => pair.First != pair.Second));

    // A group is never split, so it counts once; one of several classes is mixed already.
    private static List<string> ClassesInOrder(RecordingData recording) =>
        [
            .. recording
                .Epochs.GroupBy(stamp => stamp.GroupKey, stamp => stamp.Truth!)
                .Where(group => group.Distinct().Count() == 1)
                .Select(group => group.First()),
        ];
}
