namespace SignalFlow.Learning;

/// <summary>
/// A classification tree (CART) grown by Gini impurity. Of equally good splits, the one on the first feature is taken.
/// </summary>
internal sealed record TreeTrainer : ITrainer<TreeModel>
{
    /// <summary>The most splits from the root to a leaf; no limit if null.</summary>
    public int? MaxDepth { get; init; }

    public int MinLeafRows { get; init; } = 1;

    public TreeModel Fit(Dataset data, CancellationToken cancellation = default) => Grow(data, [], cancellation).Model;

    /// <param name="rowWeights">A weight for each row; equal if empty. Rows of weight 0 are left out.</param>
    public GrownTree Grow(Dataset data, ReadOnlySpan<double> rowWeights, CancellationToken cancellation = default) =>
        new TreeGrower(data, cancellation).Grow(this, data.Shares(rowWeights));
}

/// <param name="Importances">
/// Each feature's share of the impurity that the splits removed; all 0 if they removed none.
/// </param>
internal sealed record GrownTree(TreeModel Model, double[] Importances);
