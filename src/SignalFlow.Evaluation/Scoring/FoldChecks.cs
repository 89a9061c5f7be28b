namespace SignalFlow.Evaluation;

/// <summary>Refuses folds that leave too little to learn from, and warns of those that lose some.</summary>
/// <param name="known">The epochs that may train.</param>
/// <param name="calibrated">How many classes the split names to train on; 0 if it trains on all.</param>
/// <param name="isConsecutive">Whether the folds are of consecutive trials.</param>
internal sealed class FoldChecks(Examples examples, HashSet<EpochKey> known, int calibrated, bool isConsecutive)
{
    public const double BearableLoss = 0.5;

    private string OverlapCure =>
        isConsecutive
            ? "Shorten the epochs, use more --folds, or use --split file."
            : "Use --split consecutive, whose folds lose only their edges, or --split file, or shorten the epochs.";

    /// <summary>The share of the training epochs that overlap costs.</summary>
    public double Loss(List<Fold> divided)
    {
        var lost = divided.Sum(fold => (long)fold.Overlapping.Count);
        return lost == 0 ? 0 : (double)lost / divided.Sum(fold => (long)known.Count(fold.Offers));
    }

    public void CheckSizes(List<(string Class, int Size)> sizes, int total, int count, string unit)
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

    public List<string> ClassesOf(Func<EpochKey, bool> isWanted) =>
        [.. examples.Epochs.Where(stamp => isWanted(stamp.Key)).Select(stamp => stamp.Truth!).Distinct()];

    public Fold WithClassesChecked(Fold fold)
    {
        var learned = ClassesOf(fold.Trains);
        // Whether one class will do, where only one was asked for, is for the decoder to say.
        var needed = calibrated == 1 ? 1 : 2;
        if (learned.Count < needed && ClassesOf(fold.Offers).Count >= needed)
        {
            throw new SignalFlowException(
                $"Fold {fold.Name} has too little to learn from: {fold.Overlapping.Count} of its "
                    + $"{known.Count(fold.Offers)} training epochs share samples with its test epochs. {OverlapCure}"
            );
        }
        if (learned.Count < needed)
        {
            throw new SignalFlowException(
                $"The training trials of fold {fold.Name} have "
                    + $"{(learned.Count == 0 ? "no class" : $"only one class, \"{learned[0]}\"")}, "
                    + "and learning needs at least two. Check the epoch node's \"labels\", "
                    + "add recordings of other classes, or choose another split."
            );
        }
        return fold with { Unseen = [.. ClassesOf(fold.Test.Contains).Except(learned)] };
    }

    // The count is over all folds, so that each unit of a study says the same.
    public void CountOverlapping(List<Fold> divided)
    {
        var loss = Loss(divided);
        if (loss == 0)
            return;
        examples.Warnings.Add(
            "Epochs of different trials overlap, so those that share samples with a test epoch were left out of "
                + $"training: {Phrase.Count(divided.Sum(fold => fold.Overlapping.Count), "epoch")} over "
                + $"{Phrase.Count(divided.Count, "fold")}, or {ResultText.Percent(loss)}."
                + (loss > BearableLoss ? $" That leaves little to learn from. {OverlapCure}" : "")
        );
    }
}
