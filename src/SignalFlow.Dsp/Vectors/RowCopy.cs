using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>Copies a matrix to one whose rows are another distance apart, without a call for each short row.</summary>
internal static unsafe class RowCopy
{
    [MethodImpl(Simd.Hot)]
    public static void Copy(MatrixView from, Span<double> to, int toStride, VectorWidth width = VectorWidth.Best)
    {
        Simd.Require(from.HasWholeRows && new MatrixView(to, from.Rows, from.Columns, toStride).Fits);
        fixed (
            double* source = from.Values,
                target = to
        )
        {
            for (int row = 0, tile = CacheLayout.TileRows(from.Columns); row < from.Rows; row += tile)
            {
                var rows = Math.Min(tile, from.Rows - row);
                var kernel = new Kernel(
                    source + row * from.RowStride,
                    from.RowStride,
                    target + row * toStride,
                    toStride,
                    rows
                );
                Simd.Across(ref kernel, from.Columns, width);
            }
        }
    }

    private readonly struct Kernel(double* source, nint sourceStride, double* target, nint targetStride, int rows)
        : IColumnKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<T>(int start, int end)
            where T : unmanaged, ILanes<T>
        {
            double* from = source,
                to = target;
            for (var left = rows; left > 0; left--, from += sourceStride, to += targetStride)
            {
                for (nint c = start; c < end; c += T.Count)
                    T.Store(T.Load(from + c), to + c);
            }
        }
    }
}
