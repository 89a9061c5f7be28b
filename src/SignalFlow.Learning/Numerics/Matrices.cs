using System.Numerics.Tensors;

namespace SignalFlow.Learning;

/// <summary>Dense algebra on row-major arrays.</summary>
internal static class Matrices
{
    public static Span<double> Row(this double[] matrix, int row, int width) => matrix.AsSpan(row * width, width);

    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y) => TensorPrimitives.Dot(x, y);

    public static void AddScaled(Span<double> sum, double factor, ReadOnlySpan<double> x) =>
        TensorPrimitives.MultiplyAdd(x, factor, sum, sum);

    public static void Scale(Span<double> x, double factor) => TensorPrimitives.Multiply(x, factor, x);

    public static double[] Transpose(ReadOnlySpan<double> matrix, int width)
    {
        var rows = matrix.Length / width;
        var result = new double[matrix.Length];
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < width; column++)
                result[column * rows + row] = matrix[row * width + column];
        }
        return result;
    }

    /// <summary>The dot product of every row with every row.</summary>
    public static double[] Gram(double[] matrix, int width, CancellationToken cancellation)
    {
        var rows = matrix.Length / width;
        var gram = new double[rows * rows];
        for (var i = 0; i < rows; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var j = 0; j <= i; j++)
                gram[i * rows + j] = gram[j * rows + i] = Dot(matrix.Row(i, width), matrix.Row(j, width));
        }
        return gram;
    }

    /// <summary>
    /// The Gram matrix of the rows or, if there are no more of them, of the columns. Both have the same nonzero
    /// eigenvalues.
    /// </summary>
    public static double[] SmallerGram(double[] matrix, int width, CancellationToken cancellation) =>
        matrix.Length / width < width
            ? Gram(matrix, width, cancellation)
            : Gram(Transpose(matrix, width), matrix.Length / width, cancellation);

    /// <summary>
    /// Replaces each row b of <paramref name="sides"/> by the x with (I + AᵀA) x = b, working in the smaller dimension
    /// of A.
    /// </summary>
    public static void SolveRidge(double[] a, int width, double[] sides, CancellationToken cancellation)
    {
        var rows = a.Length / width;
        var size = Math.Min(rows, width);
        var factor = SmallerGram(a, width, cancellation);
        FactorWithIdentity(factor, size, cancellation);
        var projected = new double[size];
        for (var s = 0; s < sides.Length / width; s++)
        {
            var side = sides.Row(s, width);
            if (rows >= width)
            {
                Substitute(factor, side);
                continue;
            }

            // Woodbury's identity: x = b - Aᵀ (I + AAᵀ)⁻¹ A b.
            for (var i = 0; i < rows; i++)
                projected[i] = Dot(a.Row(i, width), side);
            Substitute(factor, projected);
            for (var i = 0; i < rows; i++)
                AddScaled(side, -projected[i], a.Row(i, width));
        }
    }

    // Cholesky's factor of I + G, in the lower triangle. A library's would start threads and could not be cancelled.
    private static void FactorWithIdentity(double[] gram, int size, CancellationToken cancellation)
    {
        for (var i = 0; i < size; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            var row = gram.Row(i, size);
            for (var j = 0; j < i; j++)
                row[j] = (row[j] - Dot(row[..j], gram.AsSpan(j * size, j))) / gram[j * size + j];
            row[i] = Math.Sqrt(1 + Math.Max(0, row[i] - Dot(row[..i], row[..i])));
        }
    }

    private static void Substitute(double[] factor, Span<double> x)
    {
        var size = x.Length;
        for (var i = 0; i < size; i++)
            x[i] = (x[i] - Dot(factor.AsSpan(i * size, i), x[..i])) / factor[i * size + i];
        for (var i = size - 1; i >= 0; i--)
        {
            x[i] /= factor[i * size + i];
            AddScaled(x[..i], -x[i], factor.AsSpan(i * size, i));
        }
    }
}
