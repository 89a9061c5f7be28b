using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>
/// Two filters that slide over the same rows of channels, two rows at a step. That is how a wavelet splits a signal,
/// and also how it merges the halves. Tables say where the rows are, so edges need neither a copy nor a branch.
/// </summary>
internal sealed unsafe class FilterPair
{
    // Of the first filter and the second, in turn.
    private readonly double[] weights;
    private readonly int channels;
    private readonly VectorWidth width;
    private readonly int[] sources;
    private readonly int[] targets;

    // Takes the outputs that have no row.
    private readonly double[] spare;

    /// <param name="first">An even number of weights, and as many in <paramref name="second"/>.</param>
    /// <param name="source">The row of input i. Step s reads those from 2 s on.</param>
    /// <param name="target">The row of output i, or -1 for none. Step s writes 2 s and 2 s + 1.</param>
    public FilterPair(
        double[] first,
        double[] second,
        int steps,
        Func<int, int> source,
        Func<int, int> target,
        int channels,
        VectorWidth width
    )
    {
        weights = new double[2 * first.Length];
        for (var k = 0; k < weights.Length; k++)
            weights[k] = (k % 2 == 0 ? first : second)[k / 2];
        this.channels = channels;
        this.width = width;
        spare = new double[channels];
        sources = new int[2 * steps + first.Length - 2];
        for (var i = 0; i < sources.Length; i++)
            sources[i] = channels * source(i);
        targets = new int[2 * steps];
        for (var i = 0; i < targets.Length; i++)
            targets[i] = channels * target(i);
    }

    /// <summary>Even and odd inputs may lie apart, and so may the outputs. The caller checks their lengths.</summary>
    public void Apply(
        ReadOnlySpan<double> evenInputs,
        ReadOnlySpan<double> oddInputs,
        Span<double> evenOutputs,
        Span<double> oddOutputs
    )
    {
        fixed (
            double* evenIn = evenInputs,
                oddIn = oddInputs,
                evenOut = evenOutputs,
                oddOut = oddOutputs,
                taps = weights,
                unwanted = spare
        )
        fixed (
            int* from = sources,
                to = targets
        )
        {
            var kernel = new Kernel(this, evenIn, oddIn, evenOut, oddOut, taps, unwanted, from, to);
            Simd.Across(ref kernel, channels, width);
        }
    }

    private readonly struct Kernel(
        FilterPair pair,
        double* evenIn,
        double* oddIn,
        double* evenOut,
        double* oddOut,
        double* weights,
        double* spare,
        int* sources,
        int* targets
    ) : IColumnKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<T>(int start, int end)
            where T : unmanaged, ILanes<T>
        {
            // Four vectors at once give eight independent sums, which hides the latency of each.
            var afterFours = end - (end - start) % (4 * T.Count);
            var afterTwos = end - (end - start) % (2 * T.Count);
            if (afterFours > start)
                Slide<T, Four>(start, afterFours);
            if (afterTwos > afterFours)
                Slide<T, Two>(afterFours, afterTwos);
            if (end > afterTwos)
                Slide<T, One>(afterTwos, end);
        }

        [MethodImpl(Simd.Hot)]
        private void Slide<T, TVectors>(nint start, nint end)
            where T : unmanaged, ILanes<T>
            where TVectors : struct, IConstant
        {
            var stop = weights + pair.weights.Length;
            for (nint i = 0, outputs = pair.targets.Length; i < outputs; i += 2)
            {
                var evenRow = targets[i] < 0 ? spare : evenOut + targets[i];
                var oddRow = targets[i + 1] < 0 ? spare : oddOut + targets[i + 1];
                for (var c = start; c < end; c += TVectors.Value * T.Count)
                {
                    Sums<T, TVectors> a = default,
                        b = default;
                    double* even = evenIn + c,
                        odd = oddIn + c;
                    var from = sources + i;
                    for (var w = weights; w < stop; w += 4, from += 2)
                    {
                        Sums<T, TVectors>.Add(even + from[0], w, ref a, ref b);
                        Sums<T, TVectors>.Add(odd + from[1], w + 2, ref a, ref b);
                    }
                    a.Store(evenRow + c);
                    b.Store(oddRow + c);
                }
            }
        }
    }

    /// <summary>One filter's sums for one, two or four neighbouring vectors.</summary>
    private struct Sums<T, TVectors>
        where T : unmanaged, ILanes<T>
        where TVectors : struct, IConstant
    {
        private T v0;
        private T v1;
        private T v2;
        private T v3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static void Add(double* row, double* weights, ref Sums<T, TVectors> a, ref Sums<T, TVectors> b)
        {
            var aWeight = T.All(weights[0]);
            var bWeight = T.All(weights[1]);
            var x = T.Load(row);
            a.v0 = T.MultiplyAdd(x, aWeight, a.v0);
            b.v0 = T.MultiplyAdd(x, bWeight, b.v0);
            if (TVectors.Value == 1)
                return;
            x = T.Load(row + T.Count);
            a.v1 = T.MultiplyAdd(x, aWeight, a.v1);
            b.v1 = T.MultiplyAdd(x, bWeight, b.v1);
            if (TVectors.Value == 2)
                return;
            x = T.Load(row + 2 * T.Count);
            a.v2 = T.MultiplyAdd(x, aWeight, a.v2);
            b.v2 = T.MultiplyAdd(x, bWeight, b.v2);
            x = T.Load(row + 3 * T.Count);
            a.v3 = T.MultiplyAdd(x, aWeight, a.v3);
            b.v3 = T.MultiplyAdd(x, bWeight, b.v3);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(double* row)
        {
            T.Store(v0, row);
            if (TVectors.Value == 1)
                return;
            T.Store(v1, row + T.Count);
            if (TVectors.Value == 2)
                return;
            T.Store(v2, row + 2 * T.Count);
            T.Store(v3, row + 3 * T.Count);
        }
    }
}
