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
        var trials = sequences.Sum(classes => classes.Count);
        var pairs = trials - sequences.Count;
        var changes = sequences.Sum(classes => classes.Zip(classes.Skip(1)).Count(pair => pair.First != pair.Second));
        var runs = changes + sequences.Count;
        var isCut = examples.Recordings.All(recording => recording.Fingerprint.Segments >= recording.Trials);
        if (pairs == 0 || trials < runs * (isCut ? LongRunOfCutTrials : LongRun))
            return;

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
            return;

        var cause =
            $"The classes were recorded in long runs: {trials} trials in {Phrase.Count(runs, "run")} of one class. "
            + "Slow drift can then pass for the class and inflate the score. ";
        if (runs < 2 * shares.Count)
            examples.Warnings.Add(
                cause
                    + "With a class in only one run, not even --split consecutive can tell the two apart. "
                    + "Record the classes in mixed order, or add a recording and use --split file."
            );
        else if (isShuffled)
            examples.Warnings.Add(cause + "Use --split consecutive or file, or record the classes in mixed order.");
    }

    // A group is never split, so it counts once; one of several classes is mixed already.
    private static List<string> ClassesInOrder(RecordingData recording) =>
        [
            .. recording
                .Epochs.GroupBy(stamp => stamp.GroupKey, stamp => stamp.Truth!)
                .Where(group => group.Distinct().Count() == 1)
                .Select(group => group.First()),
        ];
}
