using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>A matrix inside a span: element (r, c) is at <c>r * RowStride + c * ColumnStride</c>.</summary>
internal readonly ref struct MatrixView(
    ReadOnlySpan<double> values,
    int rows,
    int columns,
    int rowStride,
    int columnStride = 1
)
{
    public ReadOnlySpan<double> Values { get; } = values;

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public int RowStride { get; } = rowStride;

    public int ColumnStride { get; } = columnStride;

    public MatrixView Transposed => new(Values, Columns, Rows, ColumnStride, RowStride);

    public bool Fits =>
        Rows == 0 || Columns == 0 || (long)(Rows - 1) * RowStride + (long)(Columns - 1) * ColumnStride < Values.Length;
}

/// <summary>
/// The product of small matrices, without allocating. Each sum runs in the same order at any vector width.
/// </summary>
internal static unsafe class MatrixProduct
{
    /// <summary>
    /// Writes a b, with rows <paramref name="resultStride"/> apart. The rows of b must be contiguous.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    public static void Multiply(
        MatrixView a,
        MatrixView b,
        Span<double> result,
        int resultStride,
        VectorWidth width = VectorWidth.Best
    )
    {
        Simd.Require(
            a.Fits
                && b.Fits
                && a.Columns == b.Rows
                && b.ColumnStride == 1
                && new MatrixView(result, a.Rows, b.Columns, resultStride).Fits
        );
        fixed (
            double* left = a.Values,
                right = b.Values,
                target = result
        )
        {
            var kernel = new Kernel(
                left,
                a.Rows,
                a.Columns,
                a.RowStride,
                a.ColumnStride,
                right,
                b.RowStride,
                target,
                resultStride
            );
            Simd.Across(ref kernel, b.Columns, width);
        }
    }

    private readonly struct Kernel(
        double* a,
        int rows,
        int inner,
        nint aRow,
        nint aColumn,
        double* b,
        nint bRow,
        double* result,
        nint resultRow
    ) : IColumnKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<T>(int start, int end)
            where T : unmanaged, ILanes<T>
        {
            for (; start + 4 * T.Count <= end; start += 4 * T.Count)
                Panel<T, Four>(start);
            for (; start < end; start += T.Count)
                Panel<T, One>(start);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Panel<T, TVectors>(int column)
            where T : unmanaged, ILanes<T>
            where TVectors : IConstant
        {
            var row = 0;
            for (; row + 3 <= rows; row += 3)
                Tile<T, Three, TVectors>(row, column);
            for (; row < rows; row++)
                Tile<T, One, TVectors>(row, column);
        }

        // Three rows by four vectors is the largest tile whose sums fit the sixteen registers of AVX2.
        [MethodImpl(Simd.Hot)]
        private void Tile<T, TRows, TVectors>(int row, int column)
            where T : unmanaged, ILanes<T>
            where TRows : IConstant
            where TVectors : IConstant
        {
            T s00 = default,
                s01 = default,
                s02 = default,
                s03 = default,
                s10 = default,
                s11 = default;
            T s12 = default,
                s13 = default,
                s20 = default,
                s21 = default,
                s22 = default,
                s23 = default;
            double* left = a + row * aRow,
                right = b + column;
            nint down = aRow,
                along = aColumn,
                next = bRow;
            for (var k = inner; k > 0; k--, left += along, right += next)
            {
                T a0 = T.All(left[0]),
                    a1 = TRows.Value > 1 ? T.All(left[down]) : default,
                    a2 = TRows.Value > 1 ? T.All(left[2 * down]) : default;
                Accumulate<T, TRows>(T.Load(right), a0, a1, a2, ref s00, ref s10, ref s20);
                if (TVectors.Value > 1)
                {
                    Accumulate<T, TRows>(T.Load(right + T.Count), a0, a1, a2, ref s01, ref s11, ref s21);
                    Accumulate<T, TRows>(T.Load(right + 2 * T.Count), a0, a1, a2, ref s02, ref s12, ref s22);
                    Accumulate<T, TRows>(T.Load(right + 3 * T.Count), a0, a1, a2, ref s03, ref s13, ref s23);
                }
            }
            var target = result + row * resultRow + column;
            Store<T, TVectors>(target, s00, s01, s02, s03);
            if (TRows.Value > 1)
            {
                Store<T, TVectors>(target + resultRow, s10, s11, s12, s13);
                Store<T, TVectors>(target + 2 * resultRow, s20, s21, s22, s23);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Accumulate<T, TRows>(T value, T a0, T a1, T a2, ref T s0, ref T s1, ref T s2)
            where T : unmanaged, ILanes<T>
            where TRows : IConstant
        {
            s0 = T.MultiplyAdd(a0, value, s0);
            if (TRows.Value > 1)
            {
                s1 = T.MultiplyAdd(a1, value, s1);
                s2 = T.MultiplyAdd(a2, value, s2);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Store<T, TVectors>(double* target, T s0, T s1, T s2, T s3)
            where T : unmanaged, ILanes<T>
            where TVectors : IConstant
        {
            T.Store(s0, target);
            if (TVectors.Value > 1)
            {
                T.Store(s1, target + T.Count);
                T.Store(s2, target + 2 * T.Count);
                T.Store(s3, target + 3 * T.Count);
            }
        }
    }
}
