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

    /// <summary>True if it fits, and the values of a row are neighbours.</summary>
    public bool HasWholeRows => Fits && ColumnStride == 1;

    public ReadOnlySpan<double> Row(int row) => Values.Slice(row * RowStride, Columns);
}

/// <summary>
/// Products of matrices, without allocating. Each sum runs in the same order at any vector width.
/// </summary>
internal static unsafe class MatrixProduct
{
    /// <summary>Long sums go in parts of this many terms, whose factors stay in the cache from tile to tile.</summary>
    private const int Depth = 256;

    /// <summary>
    /// Writes a b, with rows <paramref name="resultStride"/> apart. The rows of b must be contiguous.
    /// </summary>
    public static void Multiply(
        MatrixView a,
        MatrixView b,
        Span<double> result,
        int resultStride,
        VectorWidth width = VectorWidth.Best
    ) => Run(a, b, result, resultStride, width, adds: false, lowerOnly: false);

    /// <summary>Adds a b to the result.</summary>
    public static void Add(MatrixView a, MatrixView b, Span<double> result, int resultStride, VectorWidth width) =>
        Run(a, b, result, resultStride, width, adds: true, lowerOnly: false);

    /// <summary>
    /// Adds aᵀ a to the result on and below the diagonal, and leaves the rest undefined. The rows of both are equally
    /// far apart, and padded to whole vectors.
    /// </summary>
    public static void AddGram(MatrixView a, Span<double> result, VectorWidth width)
    {
        var padded = new MatrixView(a.Values, a.Rows, Simd.RoundUp(a.Columns), a.RowStride);
        Run(a.Transposed, padded, result, a.RowStride, width, adds: true, lowerOnly: true);
    }

    /// <summary>Writes a product that is known to be symmetric, such as aᵀ a, for about half the work.</summary>
    public static void Symmetric(MatrixView a, MatrixView b, Span<double> result, VectorWidth width = VectorWidth.Best)
    {
        Run(a, b, result, b.Columns, width, adds: false, lowerOnly: true);
        MirrorLower(result, b.Columns, b.Columns);
    }

    /// <summary>Copies what is below the diagonal to above it.</summary>
    [MethodImpl(Simd.Hot)]
    public static void MirrorLower(Span<double> matrix, int size, int stride)
    {
        // A strip of columns at a time, so that each cache line is fetched once.
        for (var first = 0; first < size; first += Simd.MaxLanes)
        {
            for (var row = first + 1; row < size; row++)
            {
                for (int column = first, end = Math.Min(row, first + Simd.MaxLanes); column < end; column++)
                    matrix[column * stride + row] = matrix[row * stride + column];
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    private static void Run(
        in MatrixView a,
        in MatrixView b,
        Span<double> result,
        int resultStride,
        VectorWidth width,
        bool adds,
        bool lowerOnly
    )
    {
        Simd.Require(
            a.Fits
                && b.HasWholeRows
                && a.Columns == b.Rows
                && new MatrixView(result, a.Rows, b.Columns, resultStride).Fits
        );
        fixed (
            double* left = a.Values,
                right = b.Values,
                target = result
        )
        {
            var done = 0;
            do
            {
                var kernel = new ProductKernel
                {
                    A = left + (nint)done * a.ColumnStride,
                    ARow = a.RowStride,
                    AColumn = a.ColumnStride,
                    B = right + (nint)done * b.RowStride,
                    BRow = b.RowStride,
                    Result = target,
                    ResultRow = resultStride,
                    Rows = a.Rows,
                    Terms = Math.Min(Depth, a.Columns - done),
                    Adds = adds || done > 0,
                    LowerOnly = lowerOnly,
                };
                Simd.Across(ref kernel, b.Columns, width);
            } while ((done += Depth) < a.Columns);
        }
    }
}
