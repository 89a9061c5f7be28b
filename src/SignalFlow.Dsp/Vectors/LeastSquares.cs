using System.Numerics.Tensors;

namespace SignalFlow.Dsp;

/// <summary>
/// Least squares by modified Gram-Schmidt, without allocating. The normal equations would lose twice the digits on
/// filtered EEG.
/// </summary>
internal sealed class LeastSquares(int rows, int columns)
{
    // A column of which only this share of its length is new depends on the earlier ones.
    private const double Dependent = 1e-12;

    private readonly double[] matrix = new double[rows * (columns + 1)];
    private readonly double[] triangle = new double[columns * (columns + 1)];

    public Span<double> Target => Column(columns);

    public Span<double> Column(int index) => matrix.AsSpan(index * rows, rows);

    /// <summary>Uses up the columns and the target. A column that depends on earlier ones gets the weight 0.</summary>
    public void Solve(Span<double> weights)
    {
        for (var j = 0; j < columns; j++)
            weights[j] = TensorPrimitives.SumOfSquares<double>(Column(j));
        for (var j = 0; j < columns; j++)
        {
            var left = TensorPrimitives.SumOfSquares<double>(Column(j));
            for (var k = j + 1; k <= columns; k++)
            {
                var share =
                    left > Dependent * Dependent * weights[j]
                        ? TensorPrimitives.Dot<double>(Column(j), Column(k)) / left
                        : 0;
                TensorPrimitives.MultiplyAdd(Column(j), -share, Column(k), Column(k));
                triangle[j * (columns + 1) + k] = share;
            }
        }
        for (var j = columns - 1; j >= 0; j--)
        {
            var row = triangle.AsSpan(j * (columns + 1), columns + 1);
            weights[j] = row[columns] - TensorPrimitives.Dot<double>(row[(j + 1)..columns], weights[(j + 1)..columns]);
        }
    }
}
