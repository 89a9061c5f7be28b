using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.Unsafe;

namespace SignalFlow.Dsp;

/// <summary>
/// The squared largest singular value of many small matrices, one per lane. Householder reflections make their Gram
/// matrix tridiagonal, and Laguerre's method descends to its largest eigenvalue. Neither needs a branch per lane, and
/// equal singular values do no harm.
/// </summary>
/// <param name="matrices">Element (i, k) of matrix m is at <c>i * across + k * along + m</c>.</param>
/// <param name="size">The shorter side, counted by i; at least 1.</param>
/// <param name="work">Room for <see cref="WorkLength"/> values.</param>
internal readonly unsafe struct LargestSingularValue(
    double* matrices,
    int size,
    int across,
    int depth,
    int along,
    double* work,
    double* result
) : IColumnKernel
{
    /// <summary>A simple root takes about four steps. Where several tie, each step gains only a fixed share.</summary>
    private const int MaxSteps = 200;

    /// <summary>As a share of the trace. Staying this far above the root keeps rounding from crossing it.</summary>
    private const double Margin = 1e-14;

    /// <summary>Each step waits for the one before, so this many vectors of matrices take turns.</summary>
    private const int Together = 3;

    public static int WorkLength(int size) => Together * Room(size) * Simd.MaxLanes;

    [MethodImpl(Simd.Hot)]
    public void Run<T>(int start, int end)
        where T : unmanaged, ILanes<T>
    {
        var grams = (T*)work;
        var room = Room(size);
        for (var first = start; first < end; first += Together * T.Count)
        {
            var count = Math.Min(Together, (end - first) / T.Count);
            for (var m = 0; m < count; m++)
                Square(matrices + first + m * T.Count, grams + m * room);
            // From the last row up, so that each reflection's vector is the start of a row.
            for (var k = size - 1; k > 1; k--)
            {
                for (var m = 0; m < count; m++)
                    Reflect(grams + m * room, size, k);
            }
            for (var m = 0; m < count; m++)
                StartAbove(grams + m * room, size);
            var open = (1 << count) - 1;
            for (var steps = 0; open != 0 && steps < MaxSteps; steps++)
            {
                for (var m = 0; m < count; m++)
                {
                    if ((open & (1 << m)) != 0 && Descend(grams + m * room, size, result + first + m * T.Count))
                        open ^= 1 << m;
                }
            }
        }
    }

    // The lower triangle of a matrix, a row of the squares beside its diagonal, and scratch.
    private static int Room(int size) => size * (size + 2) + 2;

    /// <summary>Clears row k up to the value beside its diagonal.</summary>
    [MethodImpl(Simd.Hot)]
    private static void Reflect<T>(T* a, nint n, nint k)
        where T : unmanaged, ILanes<T>
    {
        var beside = a + n * n;
        var p = beside + n;
        var v = a + k * n;
        // A nudge gives a sign to zero, and a length to a row that is clear already.
        var corner = v[k - 1] + T.All(1e-100);
        var square = corner * corner;
        for (nint i = 0; i < k - 1; i++)
            square = T.MultiplyAdd(v[i], v[i], square);
        beside[k] = square;
        var norm = Sqrt(square);
        v[k - 1] = T.MultiplyAdd(corner / T.Abs(corner), norm, corner);
        var weight = T.All(1) / T.MultiplyAdd(T.Abs(corner), norm, square);

        // With H = I - w v vᵀ, H A H = A + v pᵀ + p vᵀ, where p = w (w vᵀ A v / 2) v - w A v.
        for (nint i = 0; i < k; i++)
        {
            var row = a + i * n;
            T own = v[i],
                sum = row[i] * own;
            for (nint j = 0; j < i; j++)
            {
                sum = T.MultiplyAdd(row[j], v[j], sum);
                p[j] = T.MultiplyAdd(row[j], own, p[j]);
            }
            p[i] = sum;
        }
        T share = default;
        for (nint i = 0; i < k; i++)
            share = T.MultiplyAdd(p[i], v[i], share);
        share *= weight * T.All(0.5);
        for (nint i = 0; i < k; i++)
        {
            var row = a + i * n;
            T own = v[i],
                other = p[i] = (share * own - p[i]) * weight;
            for (nint j = 0; j <= i; j++)
                row[j] = T.MultiplyAdd(own, p[j], T.MultiplyAdd(other, v[j], row[j]));
        }
    }

    [MethodImpl(Simd.Hot)]
    private static void StartAbove<T>(T* a, nint n)
        where T : unmanaged, ILanes<T>
    {
        var beside = a + n * n;
        beside[0] = default;
        if (n > 1)
            beside[1] = a[n] * a[n];
        T trace = T.All(1e-80),
            squares = default;
        for (nint i = 0; i < n; i++)
        {
            trace += a[i * n + i];
            squares += a[i * n + i] * a[i * n + i] + T.All(2) * beside[i];
        }
        var search = (Search<T>*)(beside + n);
        search->Margin = trace * T.All(Margin);
        search->Above = Sqrt(squares) + search->Margin;
    }

    /// <summary>
    /// Takes a step towards the largest eigenvalue, writes where it ends, and says whether it is there.
    /// </summary>
    [MethodImpl(Simd.Hot)]
    private static bool Descend<T>(T* a, nint n, double* estimate)
        where T : unmanaged, ILanes<T>
    {
        var beside = a + n * n;
        var search = (Search<T>*)(beside + n);
        T one = T.All(1),
            two = T.All(2),
            above = search->Above;
        // The characteristic polynomial is the product of the pivots q of above × I - A. Each one's derivatives,
        // as shares of it, follow from those of the one before.
        T inverse = default,
            slope = default,
            bend = default,
            g = default,
            h = default;
        for (nint i = 0; i < n; i++)
        {
            var taken = beside[i] * inverse;
            inverse = one / (above - a[i * n + i] - taken);
            bend = taken * (bend - two * slope * slope) * inverse;
            slope = T.MultiplyAdd(taken, slope, one) * inverse;
            g += slope;
            h += slope * slope - bend;
        }
        var spread = T.Max(T.All(n - 1) * (T.All(n) * h - g * g), default);
        var step = T.All(n) / (g + Sqrt(spread));
        T.Store(above - step, estimate);
        // Where all roots tie, the spread is rounding error, which can lengthen a step by 1e-7.
        search->Above = above + (search->Margin - step * T.All(1 - 1e-6));
        return T.AllLess(step, T.All(4) * search->Margin);
    }

    /// <summary>Writes the lower triangle of A Aᵀ.</summary>
    [MethodImpl(Simd.Hot)]
    private void Square<T>(double* a, T* target)
        where T : unmanaged, ILanes<T>
    {
        nint rows = size,
            rowStep = across,
            columnStep = along;
        // Three rows against three share their loads. Past the edge, the last row stands in.
        for (nint i = 0; i < rows; i += 3)
        {
            nint i1 = Math.Min(i + 1, rows - 1),
                i2 = Math.Min(i + 2, rows - 1);
            for (nint j = 0; j <= i; j += 3)
            {
                nint j1 = Math.Min(j + 1, rows - 1),
                    j2 = Math.Min(j + 2, rows - 1);
                Sums<T> first = default,
                    second = default,
                    third = default;
                for (double* at = a, stop = a + depth * columnStep; at < stop; at += columnStep)
                {
                    T x = T.Load(at + j * rowStep),
                        y = T.Load(at + j1 * rowStep),
                        z = T.Load(at + j2 * rowStep);
                    first.Add(T.Load(at + i * rowStep), x, y, z);
                    second.Add(T.Load(at + i1 * rowStep), x, y, z);
                    third.Add(T.Load(at + i2 * rowStep), x, y, z);
                }
                first.Store(target + i * rows, j, j1, j2);
                second.Store(target + i1 * rows, j, j1, j2);
                third.Store(target + i2 * rows, j, j1, j2);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Sqrt<T>(T a)
        where T : unmanaged, ILanes<T>
    {
        if (typeof(T) == typeof(Lanes8))
            return BitCast<Vector512<double>, T>(Vector512.Sqrt(BitCast<T, Vector512<double>>(a)));
        if (typeof(T) == typeof(Lanes4))
            return BitCast<Vector256<double>, T>(Vector256.Sqrt(BitCast<T, Vector256<double>>(a)));
        if (typeof(T) == typeof(Lanes2))
            return BitCast<Vector128<double>, T>(Vector128.Sqrt(BitCast<T, Vector128<double>>(a)));
        return T.All(Math.Sqrt(T.Sum(a)));
    }

    private struct Search<T>
    {
        public T Above;
        public T Margin;
    }

    /// <summary>The products of one row with three others.</summary>
    private struct Sums<T>
        where T : unmanaged, ILanes<T>
    {
        private T withX,
            withY,
            withZ;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(T value, T x, T y, T z)
        {
            withX = T.MultiplyAdd(value, x, withX);
            withY = T.MultiplyAdd(value, y, withY);
            withZ = T.MultiplyAdd(value, z, withZ);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(T* row, nint x, nint y, nint z)
        {
            row[x] = withX;
            row[y] = withY;
            row[z] = withZ;
        }
    }
}
