using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>
/// Fits an autoregression by its normal equations, one series per lane. They lose twice the digits that an orthogonal
/// method does, so the solution is corrected from its residuals as often as their condition asks.
/// </summary>
internal sealed unsafe class CovarianceMethod(int length, int order, int maxLanes)
{
    // The rounding error of a sum of products, as a share of the series' energy.
    private const double Rounding = 2e-15;
    private const double Tolerance = 1e-11;

    // A correction multiplies the error by about the first error. Above this, that is too slow and too unsure.
    private const double MaxError = 0.03;

    private readonly AlignedBuffer buffer = new((Row(order) + 3 * order + 4) * maxLanes);

    /// <summary>Writes one lane's terms after another's, and tells which lanes were conditioned well enough.</summary>
    /// <param name="series">Three values before and after it are read, to no effect.</param>
    /// <param name="residuals">Room for a series.</param>
    [MethodImpl(Simd.Hot)]
    public void Solve<T>(T* series, T* residuals, Span<double> models, Span<bool> isSolved)
        where T : unmanaged, ILanes<T>
    {
        fixed (double* work = buffer.Span)
        {
            var matrix = (T*)work;
            var terms = matrix + Row(order);
            var scratch = terms + order;
            var products = scratch + order;
            LaneSeries.LaggedProducts(series + order, series + order, length - order, order + 1, products);
            Fill(series, products, matrix);
            Factor(matrix, scratch);
            var energy = products[0] + new Series<T>(series, order).Squares(default);
            var errors = stackalloc double[Simd.MaxLanes];
            T.Store(T.All(Rounding) * energy * InverseTrace(matrix, scratch), errors);
            for (var i = 0; i < order; i++)
                terms[i] = products[i + 1];
            Substitute(matrix, terms);

            var corrections = stackalloc int[Simd.MaxLanes];
            var most = 0;
            for (var lane = 0; lane < T.Count; lane++)
            {
                isSolved[lane] = errors[lane] is > 0 and < MaxError;
                corrections[lane] = isSolved[lane] ? Corrections(errors[lane]) : 0;
                most = Math.Max(most, corrections[lane]);
            }
            for (var done = 0; done <= most; done++)
            {
                if (done > 0)
                    Correct(series, residuals, matrix, terms, products);
                // Each lane stops at its own count, so that a channel's result does not depend on its neighbours.
                for (var lane = 0; lane < T.Count; lane++)
                {
                    for (var i = 0; i < order && corrections[lane] == done; i++)
                        models[lane * order + i] = ((double*)(terms + i))[lane];
                }
            }
        }
    }

    /// <summary>Where a row of a lower triangle starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Row(int index) => index * (index + 1) / 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Corrections(double firstError)
    {
        var count = 0;
        for (var error = firstError; error > Tolerance; error *= firstError)
            count++;
        return count;
    }

    /// <summary>Down a diagonal, each sum is the one before it, moved back by one sample.</summary>
    [MethodImpl(Simd.Hot)]
    private void Fill<T>(T* series, T* products, T* matrix)
        where T : unmanaged, ILanes<T>
    {
        T* head = series + order - 1,
            tail = series + length - 1;
        for (var lag = 0; lag < order; lag++)
        {
            var sum = products[lag];
            for (var j = 0; j + lag < order; j++)
            {
                sum += T.MultiplySubtract(tail[-j], tail[-j - lag], head[-j] * head[-j - lag]);
                matrix[Row(j + lag) + j] = sum;
            }
        }
    }

    /// <summary>Turns the matrix into L of L D Lᵀ, with the reciprocals of D on the diagonal.</summary>
    [MethodImpl(Simd.Hot)]
    private void Factor<T>(T* matrix, T* scaled)
        where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < order; i++)
        {
            var row = matrix + Row(i);
            var pivot = row[i];
            for (var j = 0; j < i; j++)
            {
                var above = matrix + Row(j);
                scaled[j] = Reduce(row[j], above, scaled, j);
                row[j] = scaled[j] * above[j];
                pivot = T.MultiplySubtract(row[j], scaled[j], pivot);
            }
            // A pivot that rounding has made negative gives an infinite error, and so an unsolved lane.
            row[i] = T.All(1) / T.Max(default, pivot);
        }
    }

    /// <summary>At least the reciprocal of the least eigenvalue.</summary>
    [MethodImpl(Simd.Hot)]
    private T InverseTrace<T>(T* matrix, T* column)
        where T : unmanaged, ILanes<T>
    {
        T trace = default;
        for (var j = 0; j < order; j++)
        {
            for (var i = j; i < order; i++)
            {
                var row = matrix + Row(i);
                column[i] = Reduce(T.All(i == j ? 1 : 0), row + j, column + j, i - j);
                trace = T.MultiplyAdd(column[i] * column[i], row[i], trace);
            }
        }
        return trace;
    }

    [MethodImpl(Simd.Hot)]
    private void Substitute<T>(T* matrix, T* values)
        where T : unmanaged, ILanes<T>
    {
        for (var i = 0; i < order; i++)
            values[i] = Reduce(values[i], matrix + Row(i), values, i);
        for (var i = 0; i < order; i++)
            values[i] *= matrix[Row(i) + i];
        for (var i = order - 1; i > 0; i--)
        {
            var row = matrix + Row(i);
            for (var j = 0; j < i; j++)
                values[j] = T.MultiplySubtract(row[j], values[i], values[j]);
        }
    }

    [MethodImpl(Simd.Hot)]
    private void Correct<T>(T* series, T* residuals, T* matrix, T* terms, T* change)
        where T : unmanaged, ILanes<T>
    {
        for (var t = 0; t < length - order; t += 4)
        {
            var x = series + order + t;
            T error0 = x[0],
                error1 = x[1],
                error2 = x[2],
                error3 = x[3];
            for (T* term = terms, end = terms + order; term < end; term++, x--)
            {
                var weight = *term;
                error0 = T.MultiplySubtract(weight, x[-1], error0);
                error1 = T.MultiplySubtract(weight, x[0], error1);
                error2 = T.MultiplySubtract(weight, x[1], error2);
                error3 = T.MultiplySubtract(weight, x[2], error3);
            }
            residuals[t] = error0;
            residuals[t + 1] = error1;
            residuals[t + 2] = error2;
            residuals[t + 3] = error3;
        }
        LaneSeries.LaggedProducts(residuals, series + order - 1, length - order, order, change);
        Substitute(matrix, change);
        for (var i = 0; i < order; i++)
            terms[i] += change[i];
    }

    /// <summary>The value less the dot product of a and b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Reduce<T>(T value, T* a, T* b, int count)
        where T : unmanaged, ILanes<T>
    {
        for (var k = 0; k < count; k++)
            value = T.MultiplySubtract(a[k], b[k], value);
        return value;
    }
}
