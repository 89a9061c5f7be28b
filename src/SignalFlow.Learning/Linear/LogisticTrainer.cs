using System.Numerics.Tensors;
using SignalFlow.Dsp;

namespace SignalFlow.Learning;

/// <summary>
/// Multinomial logistic regression. It minimises C × the summed log loss + |weights|² / 2, with free biases, as
/// scikit-learn does.
/// </summary>
internal sealed record LogisticTrainer : ITrainer<LinearModel>
{
    public double C { get; init; } = 1;

    /// <summary>The gradient, on standardised features and relative to the mean loss, that counts as solved.</summary>
    public double Tolerance { get; init; } = 1e-5;

    public int MaxIterations { get; init; } = 2000;

    public LinearModel Fit(Dataset data, CancellationToken cancellation = default)
    {
        LearningException.UnlessPositive(C, "C");
        LearningException.UnlessPositive(Tolerance, "The tolerance");
        LearningException.UnlessPositive(MaxIterations, "The iteration limit");
        data.RequireTwoClasses();
        var (width, classes, moments) = (data.FeatureCount, data.Classes.Length, Moments.Of(data));

        // For two classes the usual model has one weight vector, the difference of our two, and so twice their penalty.
        var penalty = Math.Min((classes == 2 ? 2 : 1) / (C * data.RowCount), 1e300);

        // The search runs in units that even out the curvature. The penalty is converted too, so the optimum is the
        // same.
        // The rows can settle no more weights than there are rows. The penalty settles the rest, and it is even in one
        // shared unit.
        var floor = moments.Variances.OrderDescending().ElementAtOrDefault(data.RowCount);
        var units = Array.ConvertAll(moments.Variances, variance =>
            variance > 0 ? 1 / Math.Sqrt(Math.Max(variance, floor) + 4 * penalty) : 0
        );
        var loss = new Loss(data, moments.Means, units, penalty);
        var point = new double[classes * (width + 1)];
        var converged = Lbfgs.Minimise(loss.Evaluate, point, Tolerance, MaxIterations, cancellation);

        var (weights, biases) = (new double[classes * width], new double[classes]);
        for (var c = 0; c < classes; c++)
        {
            var row = point.Row(c, width + 1);
            TensorPrimitives.Multiply(row[..width], units, weights.Row(c, width));
            biases[c] = row[width] - Matrices.Dot(weights.Row(c, width), moments.Means);
        }
        return new(data.Classes, [.. weights], [.. biases])
        {
            Warning = converged
                ? moments.WarnIfFaint(1 / penalty, "raise C")
                : $"Logistic regression stopped at its limit of {MaxIterations} iterations. "
                    + "Standardise the features, or lower C.",
        };
    }

    /// <summary>The mean penalised loss of a row of weights for each class, each ending in its bias.</summary>
    private sealed class Loss
    {
        // Few enough rows to stay in the processor's cache while every class passes over them.
        private const int BlockRows = 64;

        private readonly Dataset data;
        private readonly (Matrix Rows, Matrix Columns)[] blocks;
        private readonly double[] penalties;

        public Loss(Dataset data, double[] means, double[] units, double penalty)
        {
            this.data = data;
            penalties = [.. units.Select(unit => penalty * unit * unit), 0];
            var width = penalties.Length;
            blocks =
            [
                .. Enumerable
                    .Range(0, data.RowCount)
                    .Chunk(BlockRows)
                    .Select(rows =>
                    {
                        var values = new double[rows.Length * width];
                        for (var i = 0; i < rows.Length; i++)
                        {
                            var row = values.Row(i, width);
                            TensorPrimitives.Subtract(data.Row(rows[i]), means, row);
                            TensorPrimitives.Multiply(row[..^1], units, row);
                            row[^1] = 1;
                        }
                        var block = new Matrix(rows.Length, width, values);
                        // Padding to whole vectors spares the kernel its narrow passes.
                        return (block.FirstColumns(Simd.RoundUp(width)), block.Transposed());
                    }),
            ];
        }

        public double Evaluate(double[] point, double[] gradient)
        {
            var (width, classes) = (penalties.Length, data.Classes.Length);
            var padded = Simd.RoundUp(width);
            using var scratch = new Scratch<double>(classes * (BlockRows + padded));
            var part = scratch.Span[(classes * BlockRows)..];
            for (var c = 0; c < classes; c++)
                TensorPrimitives.Multiply(point.Row(c, width), penalties, gradient.Row(c, width));
            var value = Matrices.Dot(point, gradient) / 2;
            for (var b = 0; b < blocks.Length; b++)
            {
                var count = blocks[b].Rows.Rows;
                var odds = scratch.Span[..(classes * count)];
                MatrixProduct.Multiply(new(point, classes, width, width), blocks[b].Columns.View, odds, count);
                value += ToErrors(odds, data.Targets.Slice(b * BlockRows, count)) / data.RowCount;
                MatrixProduct.Multiply(new(odds, classes, count, count), blocks[b].Rows.View, part, padded);
                for (var c = 0; c < classes; c++)
                    Matrices.AddScaled(gradient.Row(c, width), 1.0 / data.RowCount, part.Slice(c * padded, width));
            }
            return value;
        }

        // Turns log odds, a run for each class, into probability minus truth, and returns the summed log loss.
        private static double ToErrors(Span<double> odds, ReadOnlySpan<int> targets)
        {
            var count = targets.Length;
            Span<double> level = stackalloc double[count];
            level.Fill(double.NegativeInfinity);
            for (var at = 0; at < odds.Length; at += count)
                TensorPrimitives.Max(level, odds.Slice(at, count), level);
            for (var at = 0; at < odds.Length; at += count)
                TensorPrimitives.Subtract(odds.Slice(at, count), level, odds.Slice(at, count));
            var loss = 0.0;
            for (var i = 0; i < count; i++)
                loss -= odds[targets[i] * count + i];

            LogOdds.Exp(odds);
            level.Clear();
            for (var at = 0; at < odds.Length; at += count)
                TensorPrimitives.Add(level, odds.Slice(at, count), level);
            for (var at = 0; at < odds.Length; at += count)
                TensorPrimitives.Divide(odds.Slice(at, count), level, odds.Slice(at, count));
            for (var i = 0; i < count; i++)
                odds[targets[i] * count + i]--;
            TensorPrimitives.Log(level, level);
            return loss + TensorPrimitives.Sum<double>(level);
        }
    }
}
