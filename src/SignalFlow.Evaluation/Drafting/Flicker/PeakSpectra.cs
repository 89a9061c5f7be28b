using System.Numerics;
using System.Numerics.Tensors;
using SignalFlow.Dsp;

namespace SignalFlow.Evaluation.Drafting;

/// <summary>
/// For each trial, how far each frequency stands above its neighbours in some channels and some stretch. In noise the
/// values have mean 0 and deviation 1. Broad rhythms hardly show, and no label is used.
/// </summary>
/// <param name="Step">The hertz from one value to the next.</param>
/// <param name="Peaks">A spectrum per trial.</param>
internal sealed record PeakSpectra(ChannelSet Channels, Stretch Stretch, double Step, float[][] Peaks)
{
    /// <summary>One for each group of channels, which are whitened so that what they share counts once.</summary>
    public static PeakSpectra[] Measure(TrialSet set, Stretch stretch, IReadOnlyList<ChannelSet> groups)
    {
        var length = set.Samples(stretch.Length);
        var padded = (int)BitOperations.RoundUpToPowerOf2((uint)(2.5 * length));
        var step = set.Rate / padded;
        var bins = (int)(set.Highest / step);
        var used = ChannelSet.Of(groups.SelectMany(group => group.Indices));
        var width = groups.Sum(group => group.Count);
        var spectrum = new PowerSpectrum([.. Enumerable.Repeat(1.0, padded)], width, removeMean: false);
        FilterDesign[] filters =
        [
            .. set.Notches(set.Highest),
            FilterDesign.Butterworth(1, set.Rate / 4, null, false, set.Rate),
            FilterDesign.Butterworth(2, 3, Math.Min(45, set.Highest), false, set.Rate),
        ];
        var samples = new double[padded * width];
        var power = new double[spectrum.Bins * width];
        var results = groups
            .Select(group => new PeakSpectra(group, stretch, step, new float[set.Trials.Count][]))
            .ToArray();
        var summed = new double[bins];
        for (var trial = 0; trial < set.Trials.Count; trial++)
        {
            var epoch = set.Cut(trial, used, stretch, filters);
            (epoch * Whitening(epoch.Gram(), used, groups, width)).Values.CopyTo(samples, 0);
            spectrum.Compute(samples, power);
            var first = 0;
            foreach (var result in results)
            {
                var count = result.Channels.Count;
                Array.Clear(summed);
                for (var k = 0; k < bins; k++)
                {
                    for (var c = first; c < first + count; c++)
                        summed[k] += power[k * width + c];
                }
                result.Peaks[trial] = AboveNeighbours(summed, step, stretch.Length);
                first += count;
            }
        }
        return results;
    }

    // The columns of all groups side by side.
    private static Matrix Whitening(Matrix gram, ChannelSet used, IReadOnlyList<ChannelSet> groups, int width)
    {
        var all = new Matrix(used.Count, width);
        var columns = used.Indices;
        var first = 0;
        foreach (var group in groups)
        {
            var rows = Array.ConvertAll(group.Indices, c => Array.IndexOf(columns, c));
            var own = Matrix.Of(rows.Length, rows.Length, (i, j) => gram[rows[i], rows[j]]).Whitening();
            for (var i = 0; i < own.Values.Length; i++)
                all.Values[rows[i / own.Columns] * width + first + i % own.Columns] = own.Values[i];
            first += rows.Length;
        }
        return all;
    }

    // The cube root makes a ratio of powers nearly normal (Wilson and Hilferty 1931).
    private static float[] AboveNeighbours(double[] power, double step, double seconds)
    {
        var near = (int)Math.Ceiling(1 / seconds / step);
        var far = near + (int)Math.Ceiling(Math.Max(1.25, 4 / seconds) / step);
        var sums = new double[power.Length + 1];
        for (var k = 0; k < power.Length; k++)
            sums[k + 1] = sums[k] + power[k];
        var peaks = new float[power.Length];
        for (var k = 0; k < power.Length; k++)
        {
            var from = Math.Max(0, k - far);
            var to = Math.Min(power.Length, k + far + 1);
            var skipFrom = Math.Max(0, k - near);
            var skipTo = Math.Min(power.Length, k + near + 1);
            var beside = sums[to] - sums[skipTo] + sums[skipFrom] - sums[from];
            peaks[k] = beside > 0 ? (float)(power[k] * (to - skipTo + skipFrom - from) / beside) : 1;
        }
        TensorPrimitives.Cbrt<float>(peaks, peaks);
        TensorPrimitives.Subtract(peaks, TensorPrimitives.Average<float>(peaks), peaks);
        var deviation = TensorPrimitives.Norm<float>(peaks) / MathF.Sqrt(peaks.Length);
        TensorPrimitives.Multiply(peaks, deviation > 0 ? 1 / deviation : 0, peaks);
        return peaks;
    }
}
