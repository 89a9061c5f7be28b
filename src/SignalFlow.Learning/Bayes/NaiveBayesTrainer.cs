namespace SignalFlow.Learning;

/// <summary>Gaussian naive Bayes.</summary>
internal sealed record NaiveBayesTrainer : ITrainer<NaiveBayesModel>
{
    /// <summary>
    /// The share of a feature's overall variance that is added to its variance in each class. scikit-learn takes the
    /// share from the widest feature instead, which drowns features in smaller units.
    /// </summary>
    public double Smoothing { get; init; } = 1e-9;

    public NaiveBayesModel Fit(Dataset data, CancellationToken cancellation = default)
    {
        LearningException.Unless(Smoothing is > 0 and <= 1e6, "Set the smoothing above 0 and to at most 1e6.");
        data.RequireTwoClasses();
        var overall = Moments.Of(data).Variances;
        List<double> priors = [],
            means = [],
            variances = [];
        foreach (var rows in data.RowsByClass())
        {
            cancellation.ThrowIfCancellationRequested();
            var moments = Moments.Of(data.Gather(rows), data.FeatureCount);
            priors.Add((double)rows.Length / data.RowCount);
            means.AddRange(moments.Means);
            variances.AddRange(
                moments.Variances.Zip(overall, (own, all) => all > 0 ? Math.Max(own + Smoothing * all, 1e-300) : 0)
            );
        }
        return new(data.Classes, [.. priors], [.. means], [.. variances]);
    }
}
