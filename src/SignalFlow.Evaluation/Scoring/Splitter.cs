using SignalFlow.Learning;

namespace SignalFlow.Evaluation;

/// <summary>
/// Divides the examples into folds. Except by window, none splits a group of trials or has a sample on both sides.
/// </summary>
internal sealed class Splitter(Examples examples, GraphPlan plan, int? folds, int seed)
{
    public const int DefaultFolds = 5;

    private readonly IReadOnlyList<Stamp> epochs = examples.Epochs;

    // The epochs that may train, and their classes where the split names only some.
    private HashSet<EpochKey> known = [.. examples.Epochs.Select(stamp => stamp.Key)];
    private List<string> calibrated = [];

    /// <summary>True if the last division was into consecutive trials, asked for or not.</summary>
    public bool IsConsecutive { get; private set; }

    private FoldChecks Checks => new(examples, known, calibrated.Count, IsConsecutive);

    private string UnknownNote =>
        examples.Recordings.Any(recording => recording.LacksUnknownLetters)
            ? " Letters that their cue does not name cannot be scored; type those with run."
            : "";

    private string Unit => epochs.Any(stamp => stamp.Group is not null) ? "group" : "trial";

    public IReadOnlyList<Fold> Divide(Split split)
    {
        if (folds < 2)
            throw new SignalFlowException(
                $"{Phrase.Count(folds.Value, "fold")} cannot keep training and test apart. Use --folds 2 or more."
            );
        examples.RequireTrials();
        if (!plan.Learns)
            return [split.IsFirst ? First(split) : Where("all", _ => true)];
        calibrated = [.. split.Calibrated.Select(ClassNamed)];
        if (calibrated.Count > 0)
            known = [.. epochs.Where(stamp => calibrated.Contains(stamp.Truth!)).Select(stamp => stamp.Key)];
        IsConsecutive = split.Kind == SplitKind.Consecutive;
        var result = split.Kind switch
        {
            SplitKind.First or SplitKind.FirstFiles => Apart([First(split)]),
            SplitKind.Blocks => Apart(ByBlocks(split.Count)),
            SplitKind.File => ByFile(),
            SplitKind.Window when plan.Adapts => throw new SignalFlowException(
                "The graph adapts while it runs, so it is scored in time order. Use --split trial, file or first:N."
            ),
            SplitKind.Window => Stratified(stamp => stamp.Key, "window"),
            _ when plan.Adapts => Apart(InTimeOrder()),
            SplitKind.Consecutive => Apart(Consecutive()),
            _ => ByTrial(),
        };
        result = result.ConvertAll(Checks.WithClassesChecked);
        Checks.CountOverlapping(result);
        if (split.Kind is not (SplitKind.File or SplitKind.FirstFiles))
            ClassRuns.Check(examples, isShuffled: !IsConsecutive && !result[0].IsInTimeOrder);
        return result;
    }

    /// <summary>The fold that scores these recordings, after learning from all others.</summary>
    public Fold LeavingOut(IReadOnlyList<string> recordings)
    {
        examples.RequireTrials();
        return Checks.WithClassesChecked(
            Where(string.Join(", ", recordings), e => recordings.Contains(epochs[e].Recording))
        );
    }

    private string ClassNamed(string name)
    {
        List<string> classes = [.. Checks.ClassesOf(_ => true).Order(LabelOrder.Instance)];
        var found = Scorer.AsOffered(name, classes);
        return classes.Contains(found)
            ? found
            : throw new SignalFlowException(
                $"The split trains on class \"{name}\", but no trial has it. "
                    + $"The classes are {Phrase.List(classes, 40)}."
            );
    }

    private Fold Where(string name, Func<int, bool> isTest) =>
        Testing(name, [.. epochs.Where((_, e) => isTest(e)).Select(stamp => stamp.Key)]);

    private Fold Testing(string name, HashSet<EpochKey> test) =>
        new(name, key => known.Contains(key) && !test.Contains(key), test);

    private List<Fold> Apart(List<Fold> divided) =>
        divided.ConvertAll(fold =>
        {
            var tested = new CoveredTime(epochs.Where(stamp => fold.Test.Contains(stamp.Key)));
            var shared = epochs.Where(stamp => fold.Offers(stamp.Key) && tested.Overlaps(stamp));
            return fold with { Overlapping = shared.Select(stamp => stamp.Key).ToHashSet() };
        });

    // Trials as dense as the flashes of a speller nearly all touch a test trial once they are shuffled.
    private List<Fold> ByTrial()
    {
        var shuffled = Apart(Stratified(stamp => stamp.GroupKey, Unit));
        var loss = Checks.Loss(shuffled);
        if (loss <= FoldChecks.BearableLoss)
            return shuffled;
        var consecutive = Apart(Consecutive());
        var classes = Checks.ClassesOf(known.Contains).Count;
        if (Checks.Loss(consecutive) >= loss || consecutive.Any(fold => Checks.ClassesOf(fold.Trains).Count < classes))
            return shuffled;
        IsConsecutive = true;
        examples.Warnings.Add(
            $"Shuffled folds would lose {ResultText.Percent(loss)} of their training epochs to overlap with test "
                + $"epochs, so folds of consecutive {Unit}s were used, which lose only their edges. "
                + "Ask for those with --split consecutive."
        );
        return consecutive;
    }

    private List<Fold> Consecutive()
    {
        var count = folds ?? DefaultFolds;
        List<EpochKey> groups = [.. epochs.Select(stamp => stamp.GroupKey)];
        Checks.CheckSizes([], groups.Distinct().Count(), count, Unit);
        var assigned = Folds.Consecutive(groups, count);
        return [.. Enumerable.Range(0, count).Select(fold => Where($"{fold + 1}", e => assigned[e] == fold))];
    }

    private List<Fold> ByBlocks(int length)
    {
        var blocks = new CalibrationBlocks(epochs, calibrated);
        if (blocks.Count <= length)
        {
            var ofClass = blocks.RarestClass is { } name ? $" of class \"{name}\"" : "";
            throw new SignalFlowException(
                $"The inputs have only {Phrase.Count(blocks.Count, Unit)}{ofClass}, so with {length} to train on, "
                    + "none is left to score. Lower the number, or record more trials."
            );
        }
        if (blocks.Surplus > 0)
            examples.Warnings.Add(
                $"The classes are not equally common, so there are {blocks.Count} whole blocks and "
                    + $"{Phrase.Count(blocks.Surplus, Unit)} more. Those never train, and count in every fold."
            );
        var count = Math.Min(folds ?? blocks.Count, blocks.Count);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(fold => (int)((long)fold * blocks.Count / count))
                .Select(first => Where($"{first + 1}", e => !blocks.IsAmong(epochs[e], first, length))),
        ];
    }

    private Fold First(Split split) =>
        split.Kind == SplitKind.FirstFiles ? FirstFiles(split.Count) : FirstTrials(split.Count);

    // Recordings count as they were given, so that one whose epochs were all rejected does not move a later day into
    // the training.
    private Fold FirstFiles(int count)
    {
        var later = examples.Recordings.Skip(count).Select(recording => recording.Name).ToHashSet();
        var first = Phrase.Count(count, "recording");
        var fold = Where($"after the first {first}", e => later.Contains(epochs[e].Recording!));
        return fold.Test.Count > 0
            ? fold with
            {
                IsInTimeOrder = true,
            }
            : throw new SignalFlowException(
                $"No trial is left to score after the first {first} of {examples.Recordings.Count}. "
                    + $"Lower the number, or add recordings.{UnknownNote}"
            );
    }

    private Fold FirstTrials(int count)
    {
        var before = new Dictionary<string, int>();
        var total = 0;
        foreach (var recording in examples.Recordings)
        {
            before[recording.Name] = total;
            total += recording.Trials;
        }
        var tested = epochs
            .Where(stamp => before[stamp.Recording!] + stamp.Trial >= count)
            .Select(stamp => stamp.GroupKey)
            .ToHashSet();
        var fold = Where($"after the first {count}", e => tested.Contains(epochs[e].GroupKey)) with
        {
            IsInTimeOrder = true,
        };
        if (plan.Learns && fold.Test.Count == epochs.Count && epochs[0].Group is not null)
        {
            var last = epochs.Last(stamp => stamp.GroupKey == epochs[0].GroupKey);
            throw new SignalFlowException(
                $"No whole group lies within the first {Phrase.Count(count, "trial")}, so nothing would train. "
                    + "Each flash of a speller counts as a trial. "
                    + $"Raise the number: the first group ends with trial {before[last.Recording!] + last.Trial + 1}."
            );
        }
        return fold.Test.Count > 0
            ? fold
            : throw new SignalFlowException(
                $"The inputs have {Phrase.Count(total, "trial")}, "
                    + $"so none is left to score after the first {count}. Lower the number.{UnknownNote}"
            );
    }

    // One more stretch of consecutive trials than there are folds. Each after the first is scored by a fit on those
    // before it.
    private List<Fold> InTimeOrder()
    {
        var count = folds ?? DefaultFolds;
        var groups = epochs.Select(stamp => stamp.GroupKey).Distinct().ToList();
        if (groups.Count <= count)
            throw new SignalFlowException(
                $"{Phrase.Count(groups.Count, Unit)} cannot fill {count} folds in time order. "
                    + "Use fewer --folds, or record more trials."
            );
        var stretchOf = Folds.Consecutive([.. epochs.Select(stamp => stamp.GroupKey)], count + 1);
        return
        [
            .. Enumerable
                .Range(1, count)
                .Select(stretch => new Fold(
                    $"{stretch}",
                    KeysOf(each => each < stretch).Where(known.Contains).ToHashSet().Contains,
                    KeysOf(each => each == stretch)
                )
                {
                    IsInTimeOrder = true,
                }),
        ];

        HashSet<EpochKey> KeysOf(Func<int, bool> isWanted) =>
            [.. epochs.Where((_, e) => isWanted(stretchOf[e])).Select(stamp => stamp.Key)];
    }

    private List<Fold> ByFile()
    {
        var names = epochs.Select(stamp => stamp.Recording!).Distinct().ToList();
        if (names.Count < (folds ?? 2))
        {
            throw new SignalFlowException(
                $"Splitting by file needs {folds ?? 2} or more different recordings with epochs, "
                    + $"and there {(names.Count == 1 ? "is" : "are")} "
                    + $"{names.Count}. Add some with --input, or use --split trial.{UnknownNote}"
            );
        }
        var groups = names.Index().GroupBy(name => name.Index % (folds ?? names.Count), name => name.Item);
        return [.. groups.Select(group => Where(string.Join(", ", group), e => group.Contains(epochs[e].Recording)))];
    }

    private List<Fold> Stratified(Func<Stamp, EpochKey> groupOf, string unit)
    {
        var count = folds ?? DefaultFolds;

        // Groups of several classes, as the flashes of a letter are, form a stratum of their own, which has no class.
        var groups = epochs
            .GroupBy(groupOf, stamp => stamp.Truth!)
            .Select(group => (group.Key, Class: group.Distinct().Count() == 1 ? group.First() : null))
            .ToList();
        var classes = groups
            .Select(group => group.Class)
            .OfType<string>()
            .Distinct()
            .Order(LabelOrder.Instance)
            .ToList();
        var hasMixed = groups.Any(group => group.Class is null);
        Checks.CheckSizes(
            hasMixed ? [] : classes.ConvertAll(name => (name, groups.Count(group => group.Class == name))),
            groups.Count,
            count,
            unit
        );

        var places = groups.Index().ToDictionary(group => group.Item.Key, group => group.Index);
        var assigned = Folds.Assign(
            [.. groups.Select(group => classes.IndexOf(group.Class!))],
            [.. Enumerable.Range(0, groups.Count)],
            count,
            seed
        );
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(fold => Where($"{fold + 1}", e => assigned[places[groupOf(epochs[e])]] == fold)),
        ];
    }
}
