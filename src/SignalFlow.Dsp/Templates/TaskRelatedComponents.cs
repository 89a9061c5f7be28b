using System.Numerics.Tensors;

namespace SignalFlow.Dsp;

/// <summary>
/// Ensemble task-related component analysis (Nakanishi et al. 2018), and its multi-stimulus form (Wong et al. 2020).
/// </summary>
internal static class TaskRelatedComponents
{
    /// <summary>
    /// A column per class: the combination of channels that repeats best over its trials, and over those of its
    /// neighbours.
    /// </summary>
    public static Matrix Fit(IReadOnlyList<Repeats> calibration, int neighbours)
    {
        var classes = calibration
            .GroupBy(repeats => repeats.Class)
            .OrderBy(each => each.Key)
            .Select(each =>
                (
                    Repeated: Matrix.Sum(each.Select(repeats => repeats.Template.Gram())),
                    Total: Matrix.Sum(
                        each.Select(repeats =>
                            1.0 / repeats.Epochs.Length * Matrix.Sum(repeats.Epochs.Select(epoch => epoch.Gram()))
                        )
                    )
                )
            )
            .ToList();
        var span = Math.Min(2 * neighbours + 1, classes.Count);
        // At either end the group shifts inwards, so that every filter learns from as many classes.
        var filters = classes
            .Select((_, c) => classes.GetRange(Math.Clamp(c - neighbours, 0, classes.Count - span), span))
            .Select(group =>
                Matrix
                    .Maximise(
                        Matrix.Sum(group.Select(each => each.Repeated)),
                        Matrix.Sum(group.Select(each => each.Total))
                    )
                    .Filters.FirstColumns(1)
            )
            .ToList();
        return Matrix.Of(filters[0].Rows, filters.Count, (channel, c) => filters[c][channel, 0]);
    }

    /// <summary>The correlation of the epoch with each template, both seen through all filters.</summary>
    public static TemplateScorer Scorer(Matrix filters, Matrix[] templates)
    {
        // Taking each template back through the filters leaves one product per channel and sample, however many classes
        // there are.
        var metric = filters * filters.Transposed();
        var probes = Array.ConvertAll(templates, template =>
            Correlation.Ratio(1, (template * filters).Energy) * (template * metric)
        );
        var weighted = new double[templates[0].Values.Length];
        return (epoch, scores) =>
        {
            MatrixProduct.Multiply(epoch.View, metric.View, weighted, epoch.Columns);
            var energy = TensorPrimitives.Dot<double>(epoch.Values, weighted);
            for (var c = 0; c < scores.Length; c++)
                scores[c] = Correlation.Ratio(TensorPrimitives.Dot<double>(epoch.Values, probes[c].Values), energy);
        };
    }
}
