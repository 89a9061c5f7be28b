using System.Numerics.Tensors;

namespace SignalFlow.Dsp;

/// <summary>
/// Task-discriminant component analysis (Liu et al. 2021). Each epoch is widened by shifted copies of its channels, and
/// lengthened by its projection on a class's sines. Shifted copies are padded with zeros, in training too, so no sample
/// after the epoch is used.
/// </summary>
/// <param name="sines">An orthonormal basis per class.</param>
internal sealed class TaskDiscriminantComponents(Matrix[] sines, int delays)
{
    private const double Ridge = 1e-6;

    /// <summary>
    /// A column per component: the filters that set the classes' templates furthest apart, against the scatter of their
    /// trials.
    /// </summary>
    public Matrix Fit(IReadOnlyList<Repeats> calibration, int components)
    {
        var between = Matrix.Sum(
            calibration
                .GroupBy(repeats => repeats.Place)
                .SelectMany(place =>
                {
                    var plain = place.Select(repeats => Shifted(repeats.Template)).ToList();
                    return Scatter(plain)
                        .Concat(
                            Scatter([.. place.Zip(plain, (repeats, template) => Projected(template, repeats.Class))])
                        );
                })
        );
        var within = Matrix.Sum(
            calibration.SelectMany(repeats =>
                repeats
                    .Epochs.Select(epoch => Shifted(epoch - repeats.Template))
                    .Select(residual => residual.Gram() + sines[repeats.Class].Cross(residual).Gram())
            )
        );
        // Identical trials have no scatter, and then the templates give the ridge its scale.
        var ridge = Ridge * Math.Max(within.Trace, Ridge * between.Trace) / within.Rows;
        return Matrix
            .Maximise(between, Matrix.Of(within.Rows, within.Rows, (i, j) => within[i, j] + (i == j ? ridge : 0)))
            .Filters.FirstColumns(components);

        static IEnumerable<Matrix> Scatter(List<Matrix> templates)
        {
            var mean = Matrix.Mean(templates);
            return templates.Select(template => (template - mean).Gram());
        }
    }

    /// <summary>
    /// The correlation of the epoch with each template, both lengthened by their projections on that class's sines.
    /// </summary>
    public TemplateScorer Scorer(Matrix filters, Matrix[] templates)
    {
        Matrix[] probes =
        [
            .. templates
                .Select(template => Shifted(template) * filters)
                .Select(
                    (seen, c) =>
                        Correlation.Ratio(1, seen.Energy + sines[c].Cross(seen).Energy) * (seen + Projected(seen, c))
                ),
        ];
        var (shifted, filtered) = (
            new Matrix(templates[0].Rows, filters.Rows),
            new Matrix(templates[0].Rows, filters.Columns)
        );
        var projected = Array.ConvertAll(sines, basis => new Matrix(basis.Columns, filters.Columns));
        return (epoch, scores) =>
        {
            MatrixProduct.Multiply(Shifted(epoch, shifted).View, filters.View, filtered.Values, filters.Columns);
            var energy = filtered.Energy;
            for (var c = 0; c < scores.Length; c++)
            {
                MatrixProduct.Multiply(sines[c].View.Transposed, filtered.View, projected[c].Values, filters.Columns);
                scores[c] = Correlation.Ratio(
                    TensorPrimitives.Dot<double>(filtered.Values, probes[c].Values),
                    energy + projected[c].Energy
                );
            }
        };
    }

    private Matrix Projected(Matrix epoch, int c) => sines[c] * sines[c].Cross(epoch);

    // A row of the result is that sample and those after it, which lie side by side in the epoch already.
    private Matrix Shifted(Matrix epoch, Matrix? buffer = null)
    {
        buffer ??= new Matrix(epoch.Rows, epoch.Columns * (delays + 1));
        for (var t = 0; t < epoch.Rows; t++)
        {
            var row = buffer.Values.AsSpan(t * buffer.Columns, buffer.Columns);
            var held = Math.Min(row.Length, (epoch.Rows - t) * epoch.Columns);
            epoch.Values.AsSpan(t * epoch.Columns, held).CopyTo(row);
            row[held..].Clear();
        }
        Detrender.Apply(buffer.Values, buffer.Values, buffer.Columns, linear: false);
        return buffer;
    }
}
