namespace SignalFlow.Learning;

/// <summary>Cross-validation folds.</summary>
internal static class Folds
{
    /// <summary>
    /// Gives each row a fold, with all rows of a group in one. Each class's groups are shuffled and dealt round, and
    /// the next class goes on where the last stopped, so folds differ by at most one group, both per class and in all.
    /// </summary>
    /// <param name="groups">The trial of each row. A group counts under the class of its first row.</param>
    public static int[] Assign(IReadOnlyList<int> labels, IReadOnlyList<int> groups, int folds, int seed)
    {
        var random = new Random(seed);
        var foldOfGroup = new Dictionary<int, int>();
        foreach (
            var ofClass in groups
                .Zip(labels)
                .DistinctBy(row => row.First)
                .GroupBy(row => row.Second, row => row.First)
                .OrderBy(each => each.Key)
        )
        {
            int[] shuffled = [.. ofClass];
            random.Shuffle(shuffled);
            foreach (var group in shuffled)
                foldOfGroup[group] = foldOfGroup.Count % folds;
        }
        return [.. groups.Select(group => foldOfGroup[group])];
    }

    /// <summary>Gives each row a fold, so that each fold is a stretch of groups in the order of their rows.</summary>
    public static int[] Consecutive<T>(IReadOnlyList<T> groups, int folds)
        where T : notnull
    {
        var places = groups.Distinct().Index().ToDictionary(group => group.Item, group => (long)group.Index);
        var count = Math.Min(folds, places.Count);
        return [.. groups.Select(group => (int)(places[group] * count / places.Count))];
    }
}
