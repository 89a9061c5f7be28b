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
        var (inputs, outputs, sum) = (standard.Columns(kept), standard.Columns(dropped), 0.0);
        foreach (var (training, test) in folds.Parts)
        {
            var (x, testX) = Centred(inputs, training, test);
            var (y, testY) = Centred(outputs, training, test);
            Matrices.SolveRidge(x, kept.Length, testX, cancellation);

            // The prediction is testX (I + XᵀX)⁻¹ XᵀY, and which product comes first decides its cost.
            var (columnsOfX, width) = (Matrices.Transpose(x, kept.Length), dropped.Length);
            var predicted =
                training.Length > kept.Length
                    ? Product(testX, Product(columnsOfX, y, width, cancellation), width, cancellation)
                    : Product(Product(testX, columnsOfX, training.Length, cancellation), y, width, cancellation);
            Matrices.AddScaled(predicted, -1, testY);
            sum += Matrices.Dot(predicted, predicted);
        }
        return sum / standard.Values.Length;
    }

    private static (double[] Training, double[] Test) Centred(Dataset data, int[] training, int[] test)
    {
        var (known, held) = (data.Gather(training), data.Gather(test));
        var means = Moments.Of(known, data.FeatureCount).Means;
        foreach (var rows in new[] { known, held })
        {
            for (var row = 0; row < rows.Length / means.Length; row++)
                Matrices.AddScaled(rows.Row(row, means.Length), -1, means);
        }
        return (known, held);
    }

    /// <param name="width">The number of columns of b.</param>
    private static double[] Product(double[] a, double[] b, int width, CancellationToken cancellation)
    {
        var inner = b.Length / width;
        var (columns, product) = (
            new PackedRows(Matrices.Transpose(b, width), inner),
            new double[a.Length / inner * width]
        );
        for (var row = 0; row < a.Length / inner; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            columns.Dots(a.Row(row, inner), product.Row(row, width));
        }
        return product;
    }
}
