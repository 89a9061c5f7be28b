using System.Numerics.Tensors;

namespace SignalFlow.Evaluation;

/// <summary>The mean and variance of each cell of a table whose rows are added to one by one.</summary>
internal sealed class Moments(int rows, int columns)
{
    private readonly double[] sums = new double[rows * columns];
    private readonly double[] squares = new double[rows * columns];
    private readonly long[] counts = new long[rows];

    public int Rows => rows;

    public long Count(int row) => counts[row];

    public void Add(int row, ReadOnlySpan<double> values)
    {
        var sum = sums.AsSpan(row * columns, columns);
        var square = squares.AsSpan(row * columns, columns);
        TensorPrimitives.Add(sum, values, sum);
        TensorPrimitives.MultiplyAdd(values, values, square, square);
        counts[row]++;
    }

    /// <summary>Pools it with another table of the same shape.</summary>
    public void AddAll(Moments other)
    {
        TensorPrimitives.Add(sums, other.sums, sums);
        TensorPrimitives.Add(squares, other.squares, squares);
        TensorPrimitives.Add<long>(counts, other.counts, counts);
    }

    /// <summary>NaN for a row that nothing was added to.</summary>
    public double Mean(int row, int column) => sums[row * columns + column] / counts[row];

    public double Variance(int row, int column) =>
        Math.Max(0, squares[row * columns + column] - sums[row * columns + column] * Mean(row, column))
        / (counts[row] - 1);
}
