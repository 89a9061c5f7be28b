using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>
/// The eigenvalues and vectors of a symmetric matrix, by Householder reflections and then QR steps with Wilkinson's
/// shift. It runs on every epoch, so unlike a library's it allocates nothing.
/// </summary>
internal sealed unsafe class SymmetricEigen(int size, VectorWidth width = VectorWidth.Best)
{
    private const double Epsilon = 2.3e-16;

    /// <summary>A sum of squares whose reciprocal is still far from overflowing.</summary>
    private const double Tiny = 1e-290;

    // Rows of `work` and `basis` are padded with zeros to whole vectors.
    private readonly int stride = Simd.RoundUp(size);
    private readonly AlignedBuffer work = new(size * Simd.RoundUp(size));
    private readonly AlignedBuffer basis = new(size * Simd.RoundUp(size));
    private readonly AlignedBuffer product = new(Simd.RoundUp(size));
    private readonly double[] vectors = new double[size * size];
    private readonly double[] values = new double[size];
    private readonly double[] beside = new double[size];
    private readonly int[] order = new int[size];

    /// <summary>From the largest down.</summary>
    public ReadOnlySpan<double> Values => values;

    /// <summary>A row for each value.</summary>
    public MatrixView Vectors => new(vectors, size, size, size);

    [MethodImpl(Simd.Hot)]
    public void Decompose(ReadOnlySpan<double> matrix)
    {
        // At a scale near 1, no square on the way overflows.
        var largest = Math.Abs(TensorPrimitives.MaxMagnitude(matrix));
        var scale = double.IsNormal(largest) ? largest : 1;
        work.Span.Clear();
        for (var i = 0; i < size; i++)
            TensorPrimitives.Divide(matrix.Slice(i * size, size), scale, Row(work, i));
        Tridiagonalise();
        MultiplyReflections();
        Diagonalise();
        for (var i = 0; i < size; i++)
            order[i] = i;
        for (var i = 0; i < size; i++)
        {
            var next = i + Highest.IndexIn(values.AsSpan(i));
            (values[i], values[next]) = (values[next], values[i]);
            (order[i], order[next]) = (order[next], order[i]);
            Row(basis, order[i])[..size].CopyTo(vectors.AsSpan(i * size));
        }
        TensorPrimitives.Multiply(values, scale, values);
    }

    /// <summary>Writes the matrix with the same vectors, and a function of each value.</summary>
    public void Rebuild(Func<double, double> function, Span<double> result)
    {
        for (var i = 0; i < size; i++)
            TensorPrimitives.Multiply(vectors.AsSpan(i * size, size), function(values[i]), Row(work, i));
        MatrixProduct.Symmetric(Vectors.Transposed, new MatrixView(work.Span, size, size, stride), result, width);
    }

    private Span<double> Row(in AlignedBuffer matrix, int row) => matrix.Span.Slice(row * stride, stride);

    // Leaves in row k of `work` the m of the reflection H = I - m mᵀ that clears that row.
    [MethodImpl(Simd.Hot)]
    private void Tridiagonalise()
    {
        var p = product.Span;
        for (var k = 0; k < size; k++)
        {
            var mirror = Row(work, k);
            values[k] = mirror[k];
            mirror[..(k + 1)].Clear();
            var norm = TensorPrimitives.Norm<double>(mirror);
            beside[k] = norm > 1e-100 ? -Math.CopySign(norm, mirror[k + 1]) : 0;
            if (beside[k] == 0)
                continue;
            mirror[k + 1] -= beside[k];
            TensorPrimitives.Multiply(mirror, 1 / Math.Sqrt(norm * Math.Abs(mirror[k + 1])), mirror);

            // H A H = A - m pᵀ - p mᵀ, where p = A m - (mᵀ A m / 2) m.
            Combine(work, k + 1, mirror);
            TensorPrimitives.MultiplyAdd(mirror, -TensorPrimitives.Dot<double>(p, mirror) / 2, p, p);
            Subtract<Two>(work, k + 1, mirror);
        }
    }

    // From the last to the first, each reflection changes only the corner that the later ones have filled.
    [MethodImpl(Simd.Hot)]
    private void MultiplyReflections()
    {
        var all = basis.Span;
        all.Clear();
        for (var k = size - 1; k >= 0; k--)
        {
            all[k * stride + k] = 1;
            if (beside[k] == 0)
                continue;
            Combine(basis, k + 1, Row(work, k));
            Subtract<One>(basis, k + 1, Row(work, k));
        }
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < i; j++)
                (all[i * stride + j], all[j * stride + i]) = (all[j * stride + i], all[i * stride + j]);
        }
    }

    // Sets `product` to mᵀ A, for the corner of A from row and column `first` on.
    [MethodImpl(Simd.Hot)]
    private void Combine(in AlignedBuffer matrix, int first, ReadOnlySpan<double> mirror)
    {
        var rows = size - first;
        var column = first / Simd.MaxLanes * Simd.MaxLanes;
        var corner = new MatrixView(matrix.Span[(first * stride + column)..], rows, stride - column, stride);
        MatrixProduct.Multiply(new(mirror[first..], 1, rows, rows), corner, product.Span[column..], stride, width);
        product.Span[..first].Clear();
    }

    // Takes m pᵀ from that corner, and with two terms p mᵀ as well.
    [MethodImpl(Simd.Hot)]
    private void Subtract<TTerms>(in AlignedBuffer matrix, int first, ReadOnlySpan<double> mirror)
        where TTerms : IConstant
    {
        var column = first / Simd.MaxLanes * Simd.MaxLanes;
        fixed (
            double* a = matrix.Span[(column * stride + column)..],
                m = mirror[column..],
                p = product.Span[column..]
        )
        {
            var kernel = new Update<TTerms>(a, stride, first - column, size - column, m, p);
            Simd.Across(ref kernel, stride - column, width);
        }
    }

    [MethodImpl(Simd.Hot)]
    private void Diagonalise()
    {
        // Two or three steps settle a value; the limit only ends the work on a matrix with NaN in it.
        for (int last = size - 1, steps = 0; last > 0 && steps < 50 * size; steps++)
        {
            var first = last;
            while (
                first > 0
                && Math.Abs(beside[first - 1])
                    > Epsilon * (Math.Abs(values[first - 1]) + Math.Abs(values[first]) + Epsilon)
            )
                first--;
            if (first == last)
                last--;
            else
                Chase(first, last);
        }
    }

    [MethodImpl(Simd.Hot)]
    private void Chase(int first, int last)
    {
        var half = (values[last - 1] - values[last]) / 2;
        var corner = beside[last - 1];
        var shift =
            values[last] - corner * corner / (half + Math.CopySign(Math.Sqrt(half * half + corner * corner), half));
        fixed (
            double* diagonal = values,
                offDiagonal = beside,
                rows = basis.Span
        )
        {
            var kernel = new Sweep(diagonal, offDiagonal, rows, stride, first, last, shift);
            Simd.Across(ref kernel, stride, width);
        }
    }

    private readonly struct Update<TTerms>(double* a, nint stride, int firstRow, int rows, double* m, double* p)
        : IColumnKernel
        where TTerms : IConstant
    {
        [MethodImpl(Simd.Hot)]
        public void Run<T>(int start, int end)
            where T : unmanaged, ILanes<T>
        {
            double* mirror = m,
                product = p;
            for (var i = firstRow; i < rows; i++)
            {
                T ofProduct = T.All(-mirror[i]),
                    ofMirror = T.All(-product[i]);
                var row = a + i * stride;
                for (nint c = start; c < end; c += T.Count)
                {
                    var value = T.MultiplyAdd(ofProduct, T.Load(product + c), T.Load(row + c));
                    T.Store(TTerms.Value > 1 ? T.MultiplyAdd(ofMirror, T.Load(mirror + c), value) : value, row + c);
                }
            }
        }
    }

    /// <summary>
    /// One QR step. Rows are whole vectors at every width, so it runs once. The rows are turned a rotation late, while
    /// the next one waits for its square root.
    /// </summary>
    private readonly struct Sweep(
        double* values,
        double* beside,
        double* rows,
        nint stride,
        int first,
        int last,
        double shift
    ) : IColumnKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<T>(int start, int end)
            where T : unmanaged, ILanes<T>
        {
            double a = values[first],
                b = beside[first],
                x = a - shift,
                bulge = b,
                cos = 1,
                sin = 0;
            for (var k = first; k < last; k++)
            {
                var square = x * x + bulge * bulge;
                if (square < Tiny)
                {
                    // So small a bulge is dropped, by a rotation that does nothing.
                    x = Math.Sqrt(Tiny);
                    bulge = 0;
                    square = x * x;
                }
                // The root and the reciprocal are taken side by side, where a division by the root would wait for it.
                var length = Math.Sqrt(square);
                var inverse = 1 / square;
                if (k > first)
                {
                    Rotate(rows + (k - 1) * stride, T.All(cos), T.All(sin), start, end);
                    beside[k - 1] = length;
                }
                cos = x * inverse * length;
                sin = bulge * inverse * length;
                var d = values[k + 1];
                var moved = bulge * (bulge * (d - a) + 2 * x * b) * inverse;
                x = (x * bulge * (d - a) + (x * x - bulge * bulge) * b) * inverse;
                values[k] = a + moved;
                a = d - moved;
                bulge = sin * beside[k + 1];
                b = cos * beside[k + 1];
            }
            Rotate(rows + (last - 1) * stride, T.All(cos), T.All(sin), start, end);
            values[last] = a;
            beside[last - 1] = x;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Rotate<T>(double* upper, T cos, T sin, nint start, nint end)
            where T : unmanaged, ILanes<T>
        {
            var lower = upper + stride;
            var minusSin = default(T) - sin;
            for (var c = start; c < end; c += T.Count)
            {
                T above = T.Load(upper + c),
                    below = T.Load(lower + c);
                T.Store(T.MultiplyAdd(cos, above, sin * below), upper + c);
                T.Store(T.MultiplyAdd(cos, below, minusSin * above), lower + c);
            }
        }
    }
}
