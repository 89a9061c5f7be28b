using SignalFlow.Learning;

namespace SignalFlow.Evaluation;

/// <summary>The epochs that one fit learns from, and those that it is scored on. They never meet.</summary>
internal sealed record Fold(string Name, IReadOnlySet<EpochKey> Training, IReadOnlySet<EpochKey> Test)
{
    /// <summary>True where nothing that comes after a test epoch may be learned from.</summary>
    public bool IsInTimeOrder { get; init; }
}

/// <summary>Divides the examples into folds. None splits a group of trials.</summary>
internal sealed class Splitter(Examples examples, GraphPlan plan, int? folds, int seed)
{
    public const int DefaultFolds = 5;

    private readonly IReadOnlyList<Stamp> epochs = examples.Epochs;

    private string Unit => epochs.Any(stamp => stamp.Group is not null) ? "group" : "trial";

    public IReadOnlyList<Fold> Divide(Split split)
    {
        if (folds < 2)
            throw new SignalFlowException(
                $"{Phrase.Count(folds.Value, "fold")} cannot keep training and test apart. Use --folds 2 or more."
            );
        examples.RequireTrials();
        var learns = plan.Learns;
        var result = split.Kind switch
        {
            SplitKind.First => [First(split.Trials)],
            _ when !learns => [Where("all", _ => true)],
            SplitKind.File => ByFile(),
            SplitKind.Window when plan.Adapts => throw new SignalFlowException(
                "The graph adapts while it runs, so it is scored in time order. Use --split trial, file or first:N."
            ),
            SplitKind.Window => Stratified(stamp => stamp.Key, "window"),
            _ when plan.Adapts => InTimeOrder(),
            _ => Stratified(stamp => stamp.GroupKey, Unit),
        };
        if (learns)
            result.ForEach(CheckClasses);
        if (learns && split.Kind is SplitKind.Trial or SplitKind.First)
            CheckOverlap();
        return result;
    }

    /// <summary>The fold that scores these recordings, after learning from all others.</summary>
    public Fold LeavingOut(IReadOnlyList<string> recordings)
    {
        examples.RequireTrials();
        var fold = Where(string.Join(", ", recordings), e => recordings.Contains(epochs[e].Recording));
        CheckClasses(fold);
        return fold;
    }

    private Fold Where(string name, Func<int, bool> isTest)
    {
        var sides = epochs.Index().ToLookup(epoch => isTest(epoch.Index), epoch => epoch.Item.Key);
        return new Fold(name, sides[false].ToHashSet(), sides[true].ToHashSet());
    }

    private Fold First(int count)
    {
        var before = new Dictionary<string, int>();
        var total = 0;
        foreach (var recording in examples.Recordings)
            (before[recording.Name], total) = (total, total + recording.Trials);
        var tested = epochs
            .Where(stamp => before[stamp.Recording!] + stamp.Trial >= count)
            .Select(stamp => stamp.GroupKey)
            .ToHashSet();
        var fold = Where($"after the first {count}", e => tested.Contains(epochs[e].GroupKey)) with
        {
            IsInTimeOrder = true,
        };
        return fold.Test.Count > 0
            ? fold
            : throw new SignalFlowException(
                $"The inputs have {Phrase.Count(total, "trial")}, "
                    + $"so none is left to score after the first {count}. Lower the number."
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
        var stretchOf = groups
            .Index()
            .ToDictionary(group => group.Item, group => (int)((long)group.Index * (count + 1) / groups.Count));
        return
        [
            .. Enumerable
                .Range(1, count)
                .Select(stretch => new Fold(
                    $"{stretch}",
                    KeysOf(each => each < stretch),
                    KeysOf(each => each == stretch)
                )
                {
                    IsInTimeOrder = true,
                }),
        ];

        HashSet<EpochKey> KeysOf(Func<int, bool> isWanted) =>
            [.. epochs.Where(stamp => isWanted(stretchOf[stamp.GroupKey])).Select(stamp => stamp.Key)];
    }

    private List<Fold> ByFile()
    {
        var names = epochs.Select(stamp => stamp.Recording!).Distinct().ToList();
        if (names.Count < (folds ?? 2))
        {
            throw new SignalFlowException(
                $"Splitting by file needs {folds ?? 2} or more different recordings with epochs, "
                    + $"and there {(names.Count == 1 ? "is" : "are")} "
                    + $"{names.Count}. Add some with --input, or use --split trial."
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
        CheckSizes(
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

    private void CheckSizes(List<(string Class, int Size)> sizes, int total, int count, string unit)
    {
        var single = sizes.Where(each => each.Size == 1).Select(each => $"\"{each.Class}\"").ToList();
        if (sizes.Count > 1 && single.Count > 0)
        {
            throw new SignalFlowException(
                $"There is only one {unit} of class {Phrase.List(single)}, "
                    + "so it cannot be both learned and scored, with any number of folds. "
                    + "Record more trials, leave the class out of the epoch node's \"labels\", "
                    + "or use a decoder that needs no calibration, such as cca with argmax."
            );
        }
        var even = Math.Max(2, sizes.Select(each => each.Size).DefaultIfEmpty(total).Min());
        if (total < count)
            throw new SignalFlowException(
                $"{Phrase.Count(total, unit)} cannot fill {count} folds. Use --folds {even}, or record more trials."
            );
        var few = sizes.Where(each => each.Size < count).Select(each => $"\"{each.Class}\" ({each.Size})").ToList();
        if (few.Count > 0)
        {
            examples.Warnings.Add(
                $"There are fewer {unit}s than the {count} folds of class {Phrase.List(few)}, "
                    + "so some folds score none of it. "
                    + $"Use --folds {even} for even folds."
            );
        }
    }

    private void CheckClasses(Fold fold)
    {
        var classes = epochs
            .Where(stamp => fold.Training.Contains(stamp.Key) || fold.Test.Contains(stamp.Key))
            .ToLookup(stamp => fold.Training.Contains(stamp.Key), stamp => stamp.Truth!);
        var known = classes[true].Distinct().ToList();
        if (known.Count < 2)
        {
            throw new SignalFlowException(
                $"The training trials of fold {fold.Name} have "
                    + $"{(known.Count == 0 ? "no class" : $"only one class, \"{known[0]}\"")}, "
                    + "and learning needs at least two. Check the epoch node's \"labels\", "
                    + "add recordings of other classes, or choose another split."
            );
        }
        if (classes[false].Except(known).Select(name => $"\"{name}\"").ToList() is { Count: > 0 } unseen)
            examples.Warnings.Add(
                $"Fold {fold.Name} scores class {Phrase.List(unseen)}, which its training trials lack, "
                    + "so those epochs cannot come out right."
            );
    }

    private void CheckOverlap()
    {
        var trials = epochs
            .GroupBy(stamp => stamp.GroupKey)
            .Select(trial =>
                (
                    trial.Key.Recording,
                    Start: trial.Min(stamp => stamp.Facts.Span.From),
                    End: trial.Max(stamp => stamp.Facts.Span.To)
                )
            )
            .OrderBy(trial => trial.Recording, StringComparer.Ordinal)
            .ThenBy(trial => trial.Start)
            .ToList();
        if (
            trials
                .Zip(trials.Skip(1))
                .Any(pair => pair.First.Recording == pair.Second.Recording && pair.Second.Start < pair.First.End)
        )
        {
            examples.Warnings.Add(
                "Epochs of different trials overlap, so samples can leak from training to test. "
                    + "Shorten the epochs, list only the cues in \"labels\", or use --split file."
            );
        }
    }
}
