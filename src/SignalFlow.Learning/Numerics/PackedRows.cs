using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace SignalFlow.Learning;

/// <summary>
/// Rows laid out for comparing one vector with all of them. Each vector lane follows one row, so no sums cross lanes
/// and the results do not depend on the vector width.
/// Distances are no matrix product. Dot products share their loop, because <see cref="Dsp.MatrixProduct"/> strides
/// through memory for a single vector and takes at least a fifth longer on 4096 rows of 256.
/// </summary>
internal sealed class PackedRows
{
    private const int Vectors = 4;

    private readonly double[] packed;
    private readonly int width;

    public PackedRows(ReadOnlySpan<double> rows, int width)
    {
        this.width = width;
        Count = rows.Length / width;
        packed = new double[(Count + Block - 1) / Block * Block * width];
        for (var row = 0; row < Count; row++)
        {
            var start = row / Block * Block * width + row % Block;
            for (var j = 0; j < width; j++)
                packed[start + j * Block] = rows[row * width + j];
        }
    }

    private interface ITerm
    {
        static abstract Vector<double> Add(Vector<double> sum, Vector<double> x, Vector<double> y);
    }

    public int Count { get; }

    private static int Block => Vectors * Vector<double>.Count;

    public void Dots(ReadOnlySpan<double> x, Span<double> result) => Sum<Product>(x, result);

    public void SquaredDistances(ReadOnlySpan<double> x, Span<double> result) => Sum<SquaredDifference>(x, result);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum<T>(ReadOnlySpan<double> x, Span<double> result)
        where T : struct, ITerm
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, width);
        var lanes = (nuint)Vector<double>.Count;
        Span<Vector<double>> sums = stackalloc Vector<double>[Vectors];
        for (var first = 0; first < Count; first += Block)
        {
            Vector<double> a = default,
                b = default,
                c = default,
                d = default;
            ref var block = ref packed[first * width];
            nuint at = 0;
            foreach (var value in x)
            {
                var spread = new Vector<double>(value);
                a = T.Add(a, spread, Vector.LoadUnsafe(ref block, at));
                b = T.Add(b, spread, Vector.LoadUnsafe(ref block, at + lanes));
                c = T.Add(c, spread, Vector.LoadUnsafe(ref block, at + 2 * lanes));
                d = T.Add(d, spread, Vector.LoadUnsafe(ref block, at + 3 * lanes));
                at += Vectors * lanes;
            }
            var whole = Count - first >= Block;
            var target = whole ? MemoryMarshal.Cast<double, Vector<double>>(result[first..]) : sums;
            (target[0], target[1], target[2], target[3]) = (a, b, c, d);
            if (!whole)
                MemoryMarshal.Cast<Vector<double>, double>(sums)[..(Count - first)].CopyTo(result[first..]);
        }
    }

    private readonly struct Product : ITerm
    {
        public static Vector<double> Add(Vector<double> sum, Vector<double> x, Vector<double> y) =>
            Vector.MultiplyAddEstimate(x, y, sum);
    }

    private readonly struct SquaredDifference : ITerm
    {
        public static Vector<double> Add(Vector<double> sum, Vector<double> x, Vector<double> y) =>
            Vector.MultiplyAddEstimate(x - y, x - y, sum);
    }
}
