namespace SignalFlow.Dsp;

/// <summary>
/// Extended CCA (Nakanishi, Wang, Wang and Jung 2015): the signed squares of four correlations. One is plain CCA. The
/// others are between the epoch and the template, through the filter that CCA finds for epoch and sines, for epoch and
/// template, and for template and sines.
/// </summary>
internal sealed class ExtendedCca
{
    private readonly int channels;
    private readonly Target[] targets;
    private readonly Whitener whitener;
    private readonly SymmetricEigen eigen;
    private readonly double[] gram;
    private readonly double[] shared;
    private readonly double[] square;
    private readonly double[] products;
    private readonly double[] filter;
    private readonly Matrix whitening;
    private readonly Matrix whitened;

    /// <param name="sines">An orthonormal basis per class.</param>
    public ExtendedCca(Matrix[] sines, Matrix[] templates)
    {
        channels = templates[0].Columns;
        targets =
        [
            .. templates
                .Zip(sines, (template, basis) => (Template: template, Sines: basis, Gram: template.Gram()))
                .Select(each => new Target(
                    each.Template,
                    each.Gram,
                    each.Sines,
                    each.Template * each.Gram.Whitening(),
                    Matrix.Maximise(each.Sines.Cross(each.Template).Gram(), each.Gram).Filters.FirstColumns(1).Values
                )),
        ];
        (whitener, eigen) = (new Whitener(channels), new SymmetricEigen(channels));
        (gram, shared, square, filter) = (
            new double[channels * channels],
            new double[channels * channels],
            new double[channels * channels],
            new double[channels]
        );
        products = new double[channels * Math.Max(channels, sines.Max(basis => basis.Columns))];
        (whitening, whitened) = (new Matrix(channels, channels), new Matrix(templates[0].Rows, channels));
    }

    public void Score(Matrix epoch, Span<double> scores)
    {
        MatrixProduct.Multiply(epoch.View.Transposed, epoch.View, gram, channels);
        var weights = whitener.Compute(gram, channels);
        for (var i = 0; i < channels * channels; i++)
            whitening.Values[i] =
                i % channels < weights.Rows ? weights.Values[i % channels * channels + i / channels] : 0;
        MatrixProduct.Multiply(epoch.View, whitening.View, whitened.Values, channels);
        for (var c = 0; c < targets.Length; c++)
        {
            var target = targets[c];
            MatrixProduct.Multiply(epoch.View.Transposed, target.Template.View, shared, channels);
            scores[c] = FindFilter(target.Sines) + SignedSquare(filter, target) + SignedSquare(target.Filter, target);
            FindFilter(target.Basis);
            scores[c] += SignedSquare(filter, target);
        }
    }

    /// <summary>
    /// Leaves the epoch's canonical weights in <see cref="filter"/>, and returns the squared correlation.
    /// </summary>
    private double FindFilter(Matrix basis)
    {
        MatrixProduct.Multiply(basis.View.Transposed, whitened.View, products, channels);
        var cross = new MatrixView(products, basis.Columns, channels, channels);
        MatrixProduct.Multiply(cross.Transposed, cross, square, channels);
        eigen.Decompose(square);
        MatrixProduct.Multiply(whitening.View, new MatrixView(eigen.Vectors.Values, channels, 1, 1), filter, 1);
        return eigen.Values[0];
    }

    private double SignedSquare(double[] weights, Target target)
    {
        double product = 0,
            own = 0,
            other = 0;
        for (int i = 0, at = 0; i < channels; i++)
        {
            for (var j = 0; j < channels; j++, at++)
            {
                var weight = weights[i] * weights[j];
                (product, own, other) = (
                    product + weight * shared[at],
                    own + weight * gram[at],
                    other + weight * target.Gram.Values[at]
                );
            }
        }
        var correlation = Correlation.Ratio(product, own * other);
        return correlation * Math.Abs(correlation);
    }

    /// <param name="Basis">An orthonormal basis of the template's channels.</param>
    /// <param name="Filter">The template's canonical weights against the sines.</param>
    private sealed record Target(Matrix Template, Matrix Gram, Matrix Sines, Matrix Basis, double[] Filter);
}
