using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>
/// Factors a Gram matrix as UᵀU with pivoting, without allocating. A variable that the others explain is left out, so
/// the matrix may be singular. A library's would start threads and could not be cancelled.
/// </summary>
/// <param name="tolerance">The share of a variable's diagonal entry below which what is left of it is noise.</param>
internal sealed class Cholesky(int size, double tolerance)
{
    // Up to this many multiplications take less time than a call of the kernel.
    private const int FewTerms = 24;

    // So many rows of a whitening share one pass over the rows before them.
    private const int BlockRows = 16;

    // U has its columns in the order of the pivots, so that those still open are neighbours.
    private readonly double[] upper = new double[size * CacheLayout.Stride(size)];
    private readonly int stride = CacheLayout.Stride(size);
    private readonly int[] order = new int[size];
    private readonly double[] unexplained = new double[size];
    private readonly double[] diagonal = new double[size];
    private readonly double[] column = new double[size];
    private readonly double[] block = new double[BlockRows * size];

    /// <summary>The number of variables that were kept.</summary>
    public int Rank { get; private set; }

    [MethodImpl(Simd.Hot)]
    public void Factor(ReadOnlySpan<double> gram, int gramStride, CancellationToken cancellation = default)
    {
        for (var i = 0; i < size; i++)
        {
            order[i] = i;
            unexplained[i] = diagonal[i] = gram[i * gramStride + i];
        }
        for (Rank = 0; TakePivot(Rank); Rank++)
        {
            cancellation.ThrowIfCancellationRequested();
            AddRow(Rank, gram.Slice(order[Rank] * gramStride, size));
        }
    }

    /// <summary>Replaces b by the x with G x = b. Variables that were left out get 0.</summary>
    public void Solve(Span<double> side)
    {
        var x = column.AsSpan(0, Rank);
        for (var k = 0; k < Rank; k++)
            x[k] = side[order[k]];
        for (var k = 0; k < Rank; k++)
        {
            x[k] /= upper[k * stride + k];
            TensorPrimitives.MultiplyAdd(AfterDiagonal(k), -x[k], x[(k + 1)..], x[(k + 1)..]);
        }
        side.Clear();
        for (var k = Rank - 1; k >= 0; k--)
        {
            x[k] = (x[k] - TensorPrimitives.Dot(AfterDiagonal(k), x[(k + 1)..])) / upper[k * stride + k];
            side[order[k]] = x[k];
        }
    }

    /// <summary>Writes the W with W G Wᵀ = I: a row of weights for each variable that was kept.</summary>
    [MethodImpl(Simd.Hot)]
    public void Whitening(Span<double> weights)
    {
        for (var k = 0; k < Rank; k++)
        {
            var row = weights.Slice(k * size, size);
            for (var i = 0; i < k; i++)
                column[i] = upper[i * stride + k];
            Combine(new(weights, k, size, size), row);
            var scale = 1 / upper[k * stride + k];
            foreach (ref var weight in row)
                weight *= -scale;
            row[order[k]] = scale;
        }
    }

    /// <summary>Writes W B for the W of <see cref="Whitening"/>, without forming W.</summary>
    /// <param name="rows">B, with a row for each variable.</param>
    /// <param name="result">Gets a row for each variable that was kept.</param>
    [MethodImpl(Simd.Hot)]
    public void Whiten(ReadOnlySpan<double> rows, Span<double> result, VectorWidth width)
    {
        var length = rows.Length / size;
        for (var k = 0; k < Rank; k++)
            rows.Slice(order[k] * length, length).CopyTo(result[(k * length)..]);
        for (var first = 0; first < Rank; first += BlockRows)
        {
            var count = Math.Min(BlockRows, Rank - first);
            var own = result[(first * length)..];
            if (first > 0)
                MatrixProduct.Add(NegatedColumns(first, count), new(result, first, length, length), own, length, width);
            for (var k = 0; k < count; k++)
            {
                var scale = 1 / upper[(first + k) * (stride + 1)];
                for (var i = 0; i < k; i++)
                    column[i] = -scale * upper[(first + i) * stride + first + k];
                column[k] = scale;
                // A row may be among its own terms, since each sum is complete before it is stored.
                var terms = new MatrixView(own, k + 1, length, length);
                MatrixProduct.Multiply(new(column, 1, k + 1, k + 1), terms, own[(k * length)..], length, width);
            }
        }
    }

    /// <summary>Some columns of -U, down to the row before the first one's diagonal, as rows.</summary>
    [MethodImpl(Simd.Hot)]
    private MatrixView NegatedColumns(int first, int count)
    {
        for (var i = 0; i < first; i++)
        {
            for (var k = 0; k < count; k++)
                block[i * count + k] = -upper[i * stride + first + k];
        }
        return new MatrixView(block, first, count, count).Transposed;
    }

    private ReadOnlySpan<double> AfterDiagonal(int k) => upper.AsSpan(k * stride + k + 1, Rank - k - 1);

    // Moves the variable with the largest unexplained share to place k, and leaves its entries so far in `column`.
    [MethodImpl(Simd.Hot)]
    private bool TakePivot(int k)
    {
        var pivot = -1;
        var largest = tolerance;
        for (var i = k; i < size; i++)
        {
            if (unexplained[i] > largest * diagonal[i])
            {
                pivot = i;
                largest = unexplained[i] / diagonal[i];
            }
        }
        if (pivot < 0)
            return false;
        (order[k], order[pivot]) = (order[pivot], order[k]);
        (unexplained[k], unexplained[pivot]) = (unexplained[pivot], unexplained[k]);
        (diagonal[k], diagonal[pivot]) = (diagonal[pivot], diagonal[k]);
        for (var i = 0; i < k; i++)
        {
            column[i] = upper[i * stride + pivot];
            upper[i * stride + pivot] = upper[i * stride + k];
            upper[i * stride + k] = column[i];
        }
        return true;
    }

    [MethodImpl(Simd.Hot)]
    private void AddRow(int k, ReadOnlySpan<double> gramRow)
    {
        var row = upper.AsSpan(k * stride, size);
        Combine(new(upper.AsSpan(k + 1), k, size - k - 1, stride), row[(k + 1)..]);
        row[k] = Math.Sqrt(unexplained[k]);
        var scale = 1 / row[k];
        for (var i = k + 1; i < size; i++)
        {
            row[i] = (gramRow[order[i]] - row[i]) * scale;
            unexplained[i] -= row[i] * row[i];
        }
    }

    // The sum of the rows, each times its entry in `column`. Both ways give the same bits.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Combine(MatrixView rows, Span<double> result)
    {
        var count = rows.Rows;
        if (count * result.Length > FewTerms)
        {
            MatrixProduct.Multiply(new(column, 1, count, count), rows, result, size);
            return;
        }
        for (var j = 0; j < result.Length; j++)
        {
            var sum = 0.0;
            for (var i = 0; i < count; i++)
                sum = double.MultiplyAddEstimate(column[i], rows.Values[i * rows.RowStride + j], sum);
            result[j] = sum;
        }
    }
}
