using System.Numerics.Tensors;

namespace SignalFlow.Dsp;

/// <summary>
/// A row-major matrix whose operations give new matrices, for fitting. An epoch is one with a row per sample.
/// </summary>
internal sealed class Matrix(int rows, int columns, double[] values)
{
    /// <summary>The share of the largest eigenvalue below which a direction holds only rounding error.</summary>
    private const double RankTolerance = 1e-11;

    // Large products go block by block, so that they can be cancelled. A whole number of the kernel's tiles each way.
    private const int Block = 96;

    public Matrix(int rows, int columns)
        : this(rows, columns, new double[rows * columns]) { }

    public int Rows => rows;

    public int Columns => columns;

    public double[] Values => values;

    public MatrixView View => new(values, rows, columns, columns);

    public double Trace => Enumerable.Range(0, rows).Sum(i => this[i, i]);

    /// <summary>The sum of squares.</summary>
    public double Energy => TensorPrimitives.Dot<double>(values, values);

    public double this[int row, int column] => values[row * columns + column];

    public static Matrix operator *(Matrix a, Matrix b) => Product(a.View, b);

    public static Matrix operator *(double factor, Matrix a) =>
        new(a.Rows, a.Columns, Array.ConvertAll(a.Values, value => factor * value));

    public static Matrix operator +(Matrix a, Matrix b) => Sum([a, b]);

    public static Matrix operator -(Matrix a, Matrix b) => Sum([a, b], [1, -1]);

    public static Matrix Of(int rows, int columns, Func<int, int, double> valueAt)
    {
        var result = new Matrix(rows, columns);
        for (var i = 0; i < result.Values.Length; i++)
            result.Values[i] = valueAt(i / columns, i % columns);
        return result;
    }

    /// <summary>The transpose of a row-major matrix of this shape.</summary>
    public static Matrix Transpose(ReadOnlySpan<double> values, int rows, int columns)
    {
        var result = new double[rows * columns];
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < columns; column++)
                result[column * rows + row] = values[row * columns + column];
        }
        return new(columns, rows, result);
    }

    /// <param name="weights">One per term; all 1 if null.</param>
    public static Matrix Sum(IEnumerable<Matrix> terms, double[]? weights = null)
    {
        Matrix? sum = null;
        foreach (var (index, term) in terms.Index())
        {
            sum ??= new Matrix(term.Rows, term.Columns);
            TensorPrimitives.MultiplyAdd(term.Values, weights?[index] ?? 1, sum.Values, sum.Values);
        }
        return sum ?? throw new ArgumentException("There is nothing to add up.", nameof(terms));
    }

    public static Matrix Mean(IReadOnlyCollection<Matrix> terms) => 1.0 / terms.Count * Sum(terms);

    /// <summary>
    /// The combinations of channels with the highest ratio of one power to another, best first, as columns of unit
    /// power in <paramref name="against"/>.
    /// Directions in which that has no power (a flat or repeated channel, or the last one after CAR) are left out.
    /// </summary>
    public static (Matrix Filters, double[] Ratios) Maximise(Matrix power, Matrix against)
    {
        var whitening = against.Whitening();
        if (whitening.Columns == 0)
            return (whitening, []);
        var eigen = whitening.Cross(power * whitening).Eigen();
        return (whitening * Columnwise(eigen), eigen.Values.ToArray());
    }

    /// <summary>This, transposed, times another.</summary>
    public Matrix Cross(Matrix other) => Product(View.Transposed, other);

    /// <summary>This times another.</summary>
    public Matrix Times(Matrix other, CancellationToken cancellation)
    {
        var result = new Matrix(rows, other.Columns);
        for (var first = 0; first < rows; first += Block)
        {
            cancellation.ThrowIfCancellationRequested();
            var block = new MatrixView(values.AsSpan(first * columns), Math.Min(Block, rows - first), columns, columns);
            MatrixProduct.Multiply(block, other.View, result.Values.AsSpan(first * other.Columns), other.Columns);
        }
        return result;
    }

    /// <summary>This, transposed, times itself. Blocks above the diagonal are copied from those below.</summary>
    public Matrix Gram(CancellationToken cancellation = default)
    {
        var result = new Matrix(columns, columns);
        var gram = result.Values;
        for (var first = 0; first < columns; first += Block)
        {
            cancellation.ThrowIfCancellationRequested();
            var end = Math.Min(columns, first + Block);
            var block = new MatrixView(values.AsSpan(Math.Min(first, values.Length)), rows, end - first, columns);
            var upToBlock = new MatrixView(values, rows, end, columns);
            MatrixProduct.Multiply(block.Transposed, upToBlock, gram.AsSpan(first * columns), columns);
            for (var i = 0; i < first; i++)
            {
                for (var j = first; j < end; j++)
                    gram[i * columns + j] = gram[j * columns + i];
            }
        }
        return result;
    }

    public Matrix Transposed() => Transpose(values, rows, columns);

    public ReadOnlySpan<double> Row(int row) => values.AsSpan(row * columns, columns);

    public double[] Column(int column)
    {
        var result = new double[rows];
        for (var row = 0; row < rows; row++)
            result[row] = values[row * columns + column];
        return result;
    }

    /// <summary>Some of its rows, to be read only.</summary>
    public Matrix Slice(int first, int count) =>
        first == 0 && count == rows
            ? this
            : new(count, columns, values[(first * columns)..((first + count) * columns)]);

    /// <summary>The first row, and those at multiples of a stride after it.</summary>
    public Matrix EveryRow(int stride)
    {
        var result = new Matrix((rows + stride - 1) / stride, columns);
        for (var row = 0; row < result.Rows; row++)
            Row(row * stride).CopyTo(result.Values.AsSpan(row * columns));
        return result;
    }

    /// <summary>Without the mean of each column.</summary>
    public Matrix Centred()
    {
        var result = new Matrix(rows, columns);
        Detrender.Apply(values, result.Values, columns, linear: false);
        return result;
    }

    /// <summary>The first columns, and zeros where there are too few.</summary>
    public Matrix FirstColumns(int count)
    {
        var result = new Matrix(rows, count);
        for (var row = 0; row < rows; row++)
            values.AsSpan(row * columns, Math.Min(count, columns)).CopyTo(result.Values.AsSpan(row * count));
        return result;
    }

    /// <summary>A function of a symmetric matrix, such as its logarithm.</summary>
    public Matrix Apply(Func<double, double> function)
    {
        var result = new Matrix(rows, rows);
        Eigen().Rebuild(function, result.Values);
        return result;
    }

    /// <summary>
    /// For a covariance C, the W with Wᵀ C W = I that has a column per independent direction. The channels' units do
    /// not matter.
    /// </summary>
    public Matrix Whitening()
    {
        var liveliest = Enumerable.Range(0, rows).Max(i => this[i, i]);
        double[] units =
        [
            .. Enumerable.Range(0, rows).Select(i => this[i, i] > 1e-24 * liveliest ? 1 / Math.Sqrt(this[i, i]) : 0),
        ];
        var eigen = Of(rows, rows, (i, j) => units[i] * this[i, j] * units[j]).Eigen();
        var (powers, directions) = (eigen.Values.ToArray(), Columnwise(eigen));
        return Of(rows, powers.Count(power => power > RankTolerance * powers[0]), (i, k) =>
            units[i] * directions[i, k] / Math.Sqrt(powers[k])
        );
    }

    /// <summary>For a covariance, the directions that have any power, as columns, the strongest first.</summary>
    public (Matrix Axes, double[] Variances) PrincipalAxes()
    {
        var eigen = Eigen();
        var least = RankTolerance * eigen.Values[0];
        double[] variances = [.. eigen.Values.ToArray().Where(variance => variance > least)];
        return (Columnwise(eigen).FirstColumns(variances.Length), variances);
    }

    private static Matrix Columnwise(SymmetricEigen eigen) =>
        Of(eigen.Values.Length, eigen.Values.Length, (i, k) => eigen.Vectors.Values[k * eigen.Values.Length + i]);

    private static Matrix Product(MatrixView a, Matrix b)
    {
        var result = new Matrix(a.Rows, b.Columns);
        MatrixProduct.Multiply(a, b.View, result.Values, b.Columns);
        return result;
    }

    private SymmetricEigen Eigen()
    {
        var eigen = new SymmetricEigen(rows);
        eigen.Decompose(values);
        return eigen;
    }
}
