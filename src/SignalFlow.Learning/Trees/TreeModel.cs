using System.Collections.Immutable;

namespace SignalFlow.Learning;

/// <summary>
/// A decision tree as flat lists of splits and leaves. A child of 0 or more is a later split; a negative child c is
/// leaf -1 - c.
/// The root is split 0, or the only leaf. The scores are the class shares in the leaf.
/// </summary>
internal sealed class TreeModel : Classifier
{
    public TreeModel(
        ImmutableArray<int> classes,
        int featureCount,
        ImmutableArray<int> splitFeatures,
        ImmutableArray<double> thresholds,
        ImmutableArray<int> children,
        ImmutableArray<double> leaves
    )
        : base(classes, featureCount)
    {
        var splits = Stored.Length(splitFeatures);
        SplitFeatures = Stored.Sized(splitFeatures, splits, nameof(splitFeatures));
        Thresholds = Stored.Finite(thresholds, splits, nameof(thresholds));
        Children = Stored.Sized(children, 2L * splits, nameof(children));
        Leaves = Stored.Finite(leaves, (splits + 1L) * classes.Length, nameof(leaves));
        Stored.Require(
            splitFeatures.All(feature => feature >= 0 && feature < featureCount),
            "a split uses a feature that does not exist"
        );
        for (var i = 0; i < children.Length; i++)
            Stored.Require(
                children[i] < 0 ? ~children[i] <= splits : children[i] > i / 2 && children[i] < splits,
                "a child is no leaf or later split"
            );
        Stored.Require(children.Distinct().Count() == children.Length, "two splits share a child");
        Stored.Require(
            leaves.Chunk(classes.Length).All(leaf => leaf.Min() >= 0 && Math.Abs(leaf.Sum() - 1) < 1e-6),
            "a leaf's shares do not sum to 1"
        );
    }

    public ImmutableArray<int> Classes => KnownClasses;

    /// <summary>Stored, because the splits need not use the last feature.</summary>
    public new int FeatureCount => base.FeatureCount;

    public ImmutableArray<int> SplitFeatures { get; }

    public ImmutableArray<double> Thresholds { get; }

    /// <summary>Two for each split: for values up to its threshold, then for those above.</summary>
    public ImmutableArray<int> Children { get; }

    /// <summary>A row of class shares for each leaf.</summary>
    public ImmutableArray<double> Leaves { get; }

    internal override void Score(ReadOnlySpan<double> features, Span<double> scores)
    {
        var node = SplitFeatures.IsEmpty ? ~0 : 0;
        while (node >= 0)
            node = Children[2 * node + (features[SplitFeatures[node]] <= Thresholds[node] ? 0 : 1)];
        Leaves.AsSpan(~node * scores.Length, scores.Length).CopyTo(scores);
    }
}
