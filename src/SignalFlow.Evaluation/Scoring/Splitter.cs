using SignalFlow.Learning;

namespace SignalFlow.Evaluation;

/// <summary>The epochs that one fit learns from, and those that it is scored on. They never meet.</summary>
internal sealed record Fold(string Name, IReadOnlySet<EpochKey> Training, IReadOnlySet<EpochKey> Test);

/// <summary>Divides the examples into folds.</summary>
internal sealed class Splitter(Examples examples, bool learns, int? folds, int seed)
{
    public const int DefaultFolds = 5;

    private readonly IReadOnlyList<Stamp> epochs = examples.Epochs;

    public IReadOnlyList<Fold> Divide(Split split)
    {
        if (folds < 2)
            throw new SignalFlowException(
                $"{Phrase.Count(folds.Value, "fold")} cannot keep training and test apart. Use --folds 2 or more."
            );
        var result = split.Kind switch
        {
            SplitKind.First => [First(split.Trials)],
            _ when !learns => [Where("all", _ => true)],
            SplitKind.File => ByFile(),
            SplitKind.Window => Stratified(stamp => stamp.Key, "window"),
            _ => Stratified(stamp => stamp.Key.OfTrial, "trial"),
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
        var fold = Where($"after the first {count}", e => before[epochs[e].Recording!] + epochs[e].Trial >= count);
        return fold.Test.Count > 0
            ? fold
            : throw new SignalFlowException(
                $"The inputs have {Phrase.Count(total, "trial")}, "
                    + $"so none is left to score after the first {count}. Lower the number."
            );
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
        var sizes = epochs
            .DistinctBy(groupOf)
            .CountBy(stamp => stamp.Truth!)
            .OrderBy(size => size.Key, LabelOrder.Instance)
            .ToList();
        if (
            sizes.Count > 1
            && sizes.Where(size => size.Value == 1).Select(size => $"\"{size.Key}\"").ToList() is { Count: > 0 } single
        )
        {
            throw new SignalFlowException(
                $"There is only one {unit} of class {Phrase.List(single)}, "
                    + "so it cannot be both learned and scored, with any number of folds. "
                    + "Record more trials, leave the class out of the epoch node's \"labels\", "
                    + "or use a decoder that needs no calibration, such as cca with argmax."
            );
        }
        if (sizes.Sum(size => size.Value) is var total && total < count)
            throw new SignalFlowException(
                $"{Phrase.Count(total, unit)} cannot fill {count} folds. "
                    + $"Use --folds {Math.Max(2, sizes.Min(size => size.Value))}, or record more trials."
            );
        if (
            sizes.Where(size => size.Value < count).Select(size => $"\"{size.Key}\" ({size.Value})").ToList() is
            { Count: > 0 } few
        )
        {
            examples.Warnings.Add(
                $"There are fewer {unit}s than the {count} folds of class {Phrase.List(few)}, "
                    + "so some folds score none of it. "
                    + $"Use --folds {Math.Max(2, sizes.Min(size => size.Value))} for even folds."
            );
        }

        var classes = sizes.Select(size => size.Key).ToList();
        var groups = epochs.Select(groupOf).Distinct().Index().ToDictionary(group => group.Item, group => group.Index);
        var assigned = Folds.Assign(
            [.. epochs.Select(stamp => classes.IndexOf(stamp.Truth!))],
            [.. epochs.Select(stamp => groups[groupOf(stamp)])],
            count,
            seed
        );
        return [.. Enumerable.Range(0, count).Select(fold => Where($"{fold + 1}", e => assigned[e] == fold))];
    }

    private void CheckClasses(Fold fold)
    {
        var classes = epochs.ToLookup(stamp => fold.Training.Contains(stamp.Key), stamp => stamp.Truth!);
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
            .GroupBy(stamp => stamp.Key.OfTrial)
            .Select(trial =>
                (trial.Key.Recording, Start: trial.Min(stamp => stamp.Start), End: trial.Max(stamp => stamp.Time))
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
