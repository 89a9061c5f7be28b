namespace SignalFlow.Learning;

/// <summary>
/// SAMME, by Zhu, Zou, Rosset and Hastie (2009). It stops early at a member that is perfect or no better than chance.
/// </summary>
internal abstract record AdaBoostTrainer<TMember> : ITrainer<BoostedModel<TMember>>
    where TMember : Classifier
{
    // Keeps every row, and so every class, in each member's fit.
    private const double LeastShare = 2.2e-16;

    public int Rounds { get; init; } = 50;

    public double LearningRate { get; init; } = 1;

    public BoostedModel<TMember> Fit(Dataset data, CancellationToken cancellation = default)
    {
        LearningException.UnlessPositive(Rounds, "The number of rounds");
        LearningException.Unless(LearningRate is >= 1e-6 and <= 10, "Set the learning rate between 1e-6 and 10.");
        var fit = Prepare(data, cancellation);
        var shares = data.Shares([]);
        List<TMember> members = [];
        List<double> weights = [];
        while (members.Count < Rounds)
        {
            var member = fit(shares);
            var right = Hits.Of(member, data);
            var error = shares.Where((_, row) => !right[row]).Sum();
            var advantage = error == 0 ? 1 : Math.Log((1 - error) / error * (data.Classes.Length - 1));
            if (!(advantage > 1e-12))
            {
                if (members.Count > 0)
                    break;
                return new([member], [1])
                {
                    Warning = "AdaBoost's first member is no better than chance. Try other features, or deeper trees.",
                };
            }

            members.Add(member);
            weights.Add(error == 0 ? 1 : LearningRate * advantage);
            if (error == 0)
                break;
            var discount = Math.Exp(-weights[^1]);
            shares = data.Shares([.. shares.Select((share, row) => right[row] ? share * discount : share)]);
            shares = Array.ConvertAll(shares, share => Math.Max(share, LeastShare));
        }
        return new([.. members], [.. weights]) { Warning = members[0].Warning };
    }

    /// <summary>Returns what fits one member to row weights.</summary>
    protected abstract Func<double[], TMember> Prepare(Dataset data, CancellationToken cancellation);
}

internal sealed record AdaBoostTreeTrainer : AdaBoostTrainer<TreeModel>
{
    public TreeTrainer Tree { get; init; } = new() { MaxDepth = 1 };

    protected override Func<double[], TreeModel> Prepare(Dataset data, CancellationToken cancellation)
    {
        var grower = new TreeGrower(data, cancellation);
        return shares => grower.Grow(Tree, shares).Model;
    }
}

/// <summary>The row weights enter LDA's priors, means and covariance; rows are not resampled.</summary>
internal sealed record AdaBoostLdaTrainer : AdaBoostTrainer<LinearModel>
{
    public LdaTrainer Lda { get; init; } = new();

    protected override Func<double[], LinearModel> Prepare(Dataset data, CancellationToken cancellation) =>
        shares => Lda.Fit(data, shares, cancellation);
}
