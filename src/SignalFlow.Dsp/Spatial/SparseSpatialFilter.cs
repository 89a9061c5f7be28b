using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>
/// Makes each output channel a weighted sum of a few input channels. Unlike a matrix product, its time grows linearly
/// with the channels, and a missing value reaches only the outputs that use it.
/// </summary>
internal sealed unsafe class SparseSpatialFilter
{
    private readonly int inputs;
    private readonly int outputs;
    private readonly int terms;
    private readonly int[] indices;
    private readonly double[] weights;
    private readonly VectorWidth width;

    /// <param name="rows">The terms of each output; at least one each.</param>
    public SparseSpatialFilter(
        int inputs,
        IReadOnlyList<(int Channel, double Weight)[]> rows,
        VectorWidth width = VectorWidth.Best
    )
    {
        Simd.Require(rows.All(row => row.Length > 0 && row.All(term => (uint)term.Channel < inputs)));
        (this.inputs, outputs, terms, this.width) = (inputs, rows.Count, rows.Max(row => row.Length), width);
        var padded = Enumerable
            .Range(0, terms)
            .SelectMany(k => rows.Select(row => k < row.Length ? row[k] : (row[0].Channel, Weight: 0)))
            .ToArray();
        indices = [.. padded.Select(term => term.Channel)];
        weights = [.. padded.Select(term => term.Weight)];
    }

    public void Apply(ReadOnlySpan<double> input, Span<double> output)
    {
        Simd.Require(input.Length % inputs == 0 && output.Length == input.Length / inputs * outputs);
        fixed (
            double* source = input,
                target = output,
                allWeights = weights
        )
        fixed (int* allIndices = indices)
        {
            var kernel = new Kernel(
                source,
                target,
                input.Length / inputs,
                inputs,
                outputs,
                terms,
                allIndices,
                allWeights
            );
            Simd.Across(ref kernel, outputs, width);
        }
    }

    private readonly struct Kernel(
        double* source,
        double* target,
        int samples,
        int inputs,
        int outputs,
        int terms,
        int* indices,
        double* weights
    ) : IColumnKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<T>(int start, int end)
            where T : unmanaged, ILanes<T>
        {
            for (var t = 0; t < samples; t++)
            {
                for (var c = start; c < end; c += T.Count)
                {
                    T sum = default;
                    for (var term = c; term < terms * outputs; term += outputs)
                        sum = T.MultiplyAdd(T.Load(weights + term), T.Gather(source + t * inputs, indices + term), sum);
                    T.Store(sum, target + t * outputs + c);
                }
            }
        }
    }
}
