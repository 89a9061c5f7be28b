using SignalFlow.Dsp;

namespace SignalFlow.Learning;

/// <summary>
/// How well some features stand for all. The others are predicted from them by ridge regression with a penalty of 1, on
/// standardised values.
/// The error is measured on held-out trials, because on its own rows any subset with more features than rows would be
/// perfect.
/// </summary>
internal sealed class Reconstruction(Dataset data, InnerFolds folds)
{
    private readonly Dataset standard = Standardiser.Fit(data.Values, data.FeatureCount).Apply(data);

    /// <summary>
    /// The mean squared error over all features, with 0 for those kept: 0 is perfect, and 1 is what the mean alone
    /// gives.
    /// </summary>
    public double Error(int[] kept, CancellationToken cancellation)
    {
        int[] dropped = [.. Enumerable.Range(0, standard.FeatureCount).Except(kept)];
        if (dropped.Length == 0)
            return 0;
        var inputs = standard.Columns(kept);
        var outputs = standard.Columns(dropped);
        var sum = 0.0;
        foreach (var (training, test) in folds.Parts)
        {
            var (x, testX) = Centred(inputs, training, test);
            var (y, testY) = Centred(outputs, training, test);
            Ridge.Solve(x, testX.Values, cancellation);

            // The prediction is testX (I + XᵀX)⁻¹ XᵀY, and which product comes first decides its cost.
            var columnsOfX = x.Transposed();
            var predicted =
                training.Length > kept.Length
                    ? testX.Times(columnsOfX.Times(y, cancellation), cancellation)
                    : testX.Times(columnsOfX, cancellation).Times(y, cancellation);
            Matrices.AddScaled(predicted.Values, -1, testY.Values);
            sum += predicted.Energy;
        }
        return sum / standard.Values.Length;
    }

    private static (Matrix Training, Matrix Test) Centred(Dataset data, int[] training, int[] test)
    {
        var known = new Matrix(training.Length, data.FeatureCount, data.Gather(training));
        var held = new Matrix(test.Length, data.FeatureCount, data.Gather(test));
        var means = Moments.Of(known.Values, data.FeatureCount).Means;
        foreach (var part in new[] { known, held })
        {
            for (var row = 0; row < part.Rows; row++)
                Matrices.AddScaled(part.Values.Row(row, means.Length), -1, means);
        }
        return (known, held);
    }
}
