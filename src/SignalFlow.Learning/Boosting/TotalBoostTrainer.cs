namespace SignalFlow.Learning;

/// <summary>
/// TotalBoost on trees (Warmuth, Liao and Rätsch, 2006). Each tree is fitted to the row weights nearest to uniform
/// under which every earlier tree's edge is at most the lowest edge so far less <see cref="Precision"/>. The final vote
/// maximises the smallest margin.
/// For any number of classes, a tree's margin on a row is +1 if it is right and -1 if not.
/// </summary>
internal sealed record TotalBoostTrainer : ITrainer<BoostedModel<TreeModel>>
{
    /// <summary>The most trees. Boosting ends sooner once no row weights meet the constraints.</summary>
    public int Rounds { get; init; } = 100;

    /// <summary>The paper's ν: how close to the best smallest margin is close enough.</summary>
    public double Precision { get; init; } = 0.01;

    /// <summary>If null, trees two levels deeper than it takes to give each class a leaf.</summary>
    public TreeTrainer? Tree { get; init; }

    public BoostedModel<TreeModel> Fit(Dataset data, CancellationToken cancellation = default) =>
        Fit(data, null, cancellation);

    /// <param name="observe">Is shown each tree with the row weights it was fitted to.</param>
    public BoostedModel<TreeModel> Fit(
        Dataset data,
        Action<TreeModel, double[]>? observe,
        CancellationToken cancellation
    )
    {
        LearningException.UnlessPositive(Rounds, "The number of rounds");
        LearningException.Unless(Precision is >= 1e-5 and < 1, "Set the precision to at least 1e-5 and below 1.");
        var grower = new TreeGrower(data, cancellation);
        var settings = Tree ?? new() { MaxDepth = (int)Math.Ceiling(Math.Log2(data.Classes.Length)) + 2 };

        // Identical rows of different classes would draw all the weight and void the margin. A full tree misses just
        // the outvoted ones.
        var attainable = Hits.Of(grower.Grow(new(), data.Shares([])).Model, data);
        int[] rows = [.. Enumerable.Range(0, data.RowCount).Where(row => attainable[row])];

        var projection = new EntropyProjection(rows.Length);
        List<TreeModel> trees = [];
        List<double[]> margins = [];
        var (lowestEdge, outcome) = (1.0, Projected.Found);
        while (outcome == Projected.Found && trees.Count < Rounds)
        {
            var weights = new double[data.RowCount];
            for (var i = 0; i < rows.Length; i++)
                weights[rows[i]] = projection.Shares[i];
            trees.Add(grower.Grow(settings, weights).Model);
            observe?.Invoke(trees[^1], weights);
            var right = Hits.Of(trees[^1], data);
            margins.Add(Array.ConvertAll(rows, row => right[row] ? 1.0 : -1.0));
            lowestEdge = Math.Min(lowestEdge, Matrices.Dot(margins[^1], projection.Shares));
            outcome = projection.Project(margins, lowestEdge - Precision, cancellation);
        }

        var (votes, optimal) = MarginProgram.Solve(margins, cancellation);
        var model = new BoostedModel<TreeModel>(
            [.. trees.Where((_, i) => votes[i] > 0)],
            [.. votes.Where(vote => vote > 0)]
        );
        var hits = Hits.Of(model, data);
        var missed = rows.Count(row => !hits[row]);
        return new(model.Members, model.Weights) { Warning = Advice(optimal ? outcome : Projected.Stalled, missed) };
    }

    private string? Advice(Projected outcome, int missed) =>
        outcome switch
        {
            Projected.Found => $"TotalBoost stopped at its limit of {Rounds} rounds, short of the widest margin. "
                + "Allow more rounds or deeper trees.",
            Projected.Stalled => "TotalBoost's solver stopped at its iteration limit. Allow a coarser precision.",
            _ when missed > 0 =>
                "TotalBoost suits classes that its trees can separate, and it misses some training rows. "
                    + "Allow deeper trees.",
            _ => null,
        };
}
