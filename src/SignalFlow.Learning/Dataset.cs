using System.Collections.Immutable;

namespace SignalFlow.Learning;

/// <summary>
/// Rows of finite features, each with the index of its class. A class may have no rows, as happens in small folds.
/// It is immutable.
/// </summary>
public sealed class Dataset
{
    // Sums of squares stay finite below this.
    private const double LargestValue = 1e100;

    private readonly double[] values;
    private readonly int[] labels;
    private readonly int[] targets;
    private readonly int[] counts;

    /// <summary>Copies the rows and their labels.</summary>
    /// <param name="values">One row after another.</param>
    /// <param name="featureCount">The values in each row.</param>
    /// <param name="labels">The class of each row, from 0 to 65535.</param>
    /// <exception cref="ArgumentException">The lengths do not agree, or a label is out of range.</exception>
    /// <exception cref="LearningException">There are no values, or one is not finite or is beyond ±1e100.</exception>
    public Dataset(ReadOnlySpan<double> values, int featureCount, ReadOnlySpan<int> labels)
    {
        CheckValues(values, featureCount);
        if (values.Length != (long)labels.Length * featureCount)
            throw new ArgumentException(
                $"{values.Length} values are not {labels.Length} rows of {featureCount} features.",
                nameof(values)
            );
        if (labels.ContainsAnyExceptInRange(0, Classifier.LargestClass))
            throw new ArgumentException($"Class indices run from 0 to {Classifier.LargestClass}.", nameof(labels));

        this.values = values.ToArray();
        this.labels = labels.ToArray();
        FeatureCount = featureCount;
        Classes = [.. this.labels.Distinct().Order()];
        targets = Array.ConvertAll(this.labels, label => Classes.BinarySearch(label));
        counts = new int[Classes.Length];
        foreach (var target in targets)
            counts[target]++;
    }

    /// <summary>The number of rows; at least 1.</summary>
    public int RowCount => labels.Length;

    /// <summary>The values in each row.</summary>
    public int FeatureCount { get; }

    internal ReadOnlySpan<double> Values => values;

    /// <summary>The class of each row.</summary>
    public ReadOnlySpan<int> Labels => labels;

    /// <summary>The classes that have rows, ascending.</summary>
    public ImmutableArray<int> Classes { get; }

    /// <summary>For each row, the position of its class in <see cref="Classes"/>.</summary>
    internal ReadOnlySpan<int> Targets => targets;

    /// <summary>The number of rows of each of <see cref="Classes"/>.</summary>
    internal ReadOnlySpan<int> Counts => counts;

    /// <summary>The features of one row.</summary>
    /// <param name="index">From 0 to one less than <see cref="RowCount"/>.</param>
    public ReadOnlySpan<double> Row(int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, RowCount);
        return values.AsSpan(index * FeatureCount, FeatureCount);
    }

    internal Dataset Subset(int[] rows) => new(Gather(rows), FeatureCount, Array.ConvertAll(rows, row => labels[row]));

    /// <summary>Every row, with only these features.</summary>
    internal Dataset Columns(int[] features)
    {
        var kept = new double[RowCount * features.Length];
        for (int row = 0, at = 0; row < values.Length; row += FeatureCount)
        {
            foreach (var feature in features)
                kept[at++] = values[row + feature];
        }
        return new(kept, features.Length, labels);
    }

    /// <summary>The values of these rows, one after another.</summary>
    internal double[] Gather(ReadOnlySpan<int> rows)
    {
        var gathered = new double[rows.Length * FeatureCount];
        for (var i = 0; i < rows.Length; i++)
            Row(rows[i]).CopyTo(gathered.AsSpan(i * FeatureCount));
        return gathered;
    }

    /// <summary>The row indices of each of <see cref="Classes"/>.</summary>
    internal int[][] RowsByClass()
    {
        var rows = Array.ConvertAll(counts, count => new int[count]);
        var filled = new int[counts.Length];
        for (var row = 0; row < targets.Length; row++)
            rows[targets[row]][filled[targets[row]]++] = row;
        return rows;
    }

    internal ImmutableArray<double> ValuesByClass() => [.. Gather([.. RowsByClass().SelectMany(rows => rows)])];

    internal void RequireTwoClasses() =>
        LearningException.Unless(
            Classes.Length > 1,
            "All training rows are of one class, and a classifier needs at least two. "
                + "Add trials of another class, or check the labels."
        );

    /// <summary>Scales row weights to a sum of 1. Without any, all rows weigh the same.</summary>
    internal double[] Shares(ReadOnlySpan<double> weights)
    {
        var shares = weights.IsEmpty ? [.. Enumerable.Repeat(1.0, RowCount)] : weights.ToArray();
        var total = shares.Sum();
        if (shares.Length != RowCount || !double.IsNormal(total) || shares.Any(share => share < 0))
            throw new ArgumentException("Give each row a finite weight of 0 or more, and not all 0.", nameof(weights));
        return Array.ConvertAll(shares, share => share / total);
    }

    internal static void CheckValues(ReadOnlySpan<double> values, int featureCount)
    {
        LearningException.Unless(featureCount > 0, "There are no features to learn from. Keep at least one.");
        LearningException.Unless(
            !values.IsEmpty,
            "There are no rows to learn from. Check that the input has labelled trials."
        );
        if (values.Length % featureCount != 0)
            throw new ArgumentException(
                $"{values.Length} values are not whole rows of {featureCount} features.",
                nameof(values)
            );
        for (var i = 0; i < values.Length; i++)
        {
            if (!(Math.Abs(values[i]) <= LargestValue))
                throw Unusable(values[i], i / featureCount, i % featureCount);
        }
    }

    private static LearningException Unusable(double value, int row, int feature)
    {
        var cure = double.IsFinite(value)
            ? "That is too large to learn from: scale the feature down or take its logarithm."
            : "Features must be finite: leave out flat or missing channels, or reject the epochs that have them.";
        return new(FormattableString.Invariant($"Feature {feature + 1} of row {row + 1} is {value}. {cure}"))
        {
            Row = row,
            Feature = feature,
        };
    }
}
