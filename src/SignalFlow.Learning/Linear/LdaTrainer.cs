using System.Numerics.Tensors;
using SignalFlow.Dsp;

namespace SignalFlow.Learning;

/// <summary>Linear discriminant analysis, with the covariance of scikit-learn's "lsqr" solver.</summary>
internal sealed record LdaTrainer : ITrainer<LinearModel>
{
    // The least share of a feature's variance on the diagonal. It makes a singular covariance solvable and leaves a
    // regular one as it is.
    private const double LeastRidge = 1e-10;

    /// <summary>
    /// From 0 (none) to 1: how far the covariance moves towards a multiple of the identity.
    /// If null, Ledoit and Wolf's estimate for each class on standardised features, as scikit-learn's "auto".
    /// </summary>
    public double? Shrinkage { get; init; }

    public LinearModel Fit(Dataset data, CancellationToken cancellation = default) => Fit(data, [], cancellation);

    /// <param name="rowWeights">A weight for each row, with some weight in every class; equal if empty.</param>
    public LinearModel Fit(Dataset data, ReadOnlySpan<double> rowWeights, CancellationToken cancellation)
    {
        LearningException.Unless(
            Shrinkage is null or (>= 0 and <= 1),
            "Set the shrinkage between 0 and 1, or let it be chosen automatically."
        );
        data.RequireTwoClasses();
        var (width, shares, groups) = (data.FeatureCount, data.Shares(rowWeights), data.RowsByClass());
        var overall = Moments.Of(data);
        var priors = Array.ConvertAll(groups, rows => rows.Sum(row => shares[row]));
        LearningException.Unless(
            priors.All(prior => prior > 0),
            "A class has no weight. Give some to at least one of its rows."
        );

        // The covariance is kept as residualsᵀ residuals + diag(ridge), and never formed if the features outnumber the
        // rows.
        var (residuals, ridge, means) = (
            new double[data.Values.Length],
            new double[width],
            new double[groups.Length * width]
        );
        for (int c = 0, filled = 0; c < groups.Length; c++)
        {
            var values = data.Gather(groups[c]);
            var within = Array.ConvertAll(groups[c], row => shares[row] / priors[c]);
            var moments = Moments.Of(values, width, within);
            for (var i = 0; i < within.Length; i++)
                TensorPrimitives.Subtract(values.Row(i, width), moments.Means, values.Row(i, width));
            var (amount, target) = Shrinkage is { } chosen
                ? (chosen, [.. Enumerable.Repeat(moments.Variances.Average(), width)])
                : LedoitWolf.Estimate(values, within, moments.Variances, overall.Variances, cancellation);
            Matrices.AddScaled(ridge, priors[c] * amount, target);
            for (var i = 0; i < within.Length; i++)
                TensorPrimitives.Multiply(
                    values.Row(i, width),
                    Math.Sqrt((1 - amount) * priors[c] * within[i]),
                    residuals.Row(filled++, width)
                );
            TensorPrimitives.Subtract<double>(moments.Means, overall.Means, means.Row(c, width));
        }

        var weights = Solve(residuals, ridge, overall.Variances, means, cancellation);
        var biases = priors.Select(
            (prior, c) =>
                Math.Log(prior)
                - Matrices.Dot(weights.Row(c, width), means.Row(c, width)) / 2
                - Matrices.Dot(weights.Row(c, width), overall.Means)
        );
        var varying = overall.Variances.Count(variance => variance > 0);
        return new(data.Classes, [.. weights], [.. biases])
        {
            Warning =
                Shrinkage == 0 && varying > data.RowCount - groups.Length
                    ? $"{data.RowCount} rows are too few to estimate the covariance of {varying} features. "
                        + "Use shrinkage, or fewer features."
                    : null,
        };
    }

    // In units where the ridge is the identity, no feature's own scale is left to spoil the solve. Constant features
    // get no weight.
    private static double[] Solve(
        double[] residuals,
        double[] ridge,
        double[] variances,
        double[] means,
        CancellationToken cancellation
    )
    {
        var width = ridge.Length;
        var least = LeastRidge * Math.Max(1, width / 50.0);
        double[] units =
        [
            .. ridge.Zip(variances, (own, variance) =>
                variance > 0 ? 1 / Math.Sqrt(Math.Max(own, least * variance)) : 0
            ),
        ];
        void Rescale(double[] matrix)
        {
            for (var row = 0; row < matrix.Length / width; row++)
                TensorPrimitives.Multiply(matrix.Row(row, width), units, matrix.Row(row, width));
        }

        double[] weights = [.. means];
        Rescale(residuals);
        Rescale(weights);
        Ridge.Solve(new Matrix(residuals.Length / width, width, residuals), weights, cancellation);
        Rescale(weights);
        return weights;
    }
}
