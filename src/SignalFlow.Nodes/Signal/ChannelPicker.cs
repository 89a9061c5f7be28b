using System.Runtime.CompilerServices;

namespace SignalFlow.Nodes;

/// <summary>Copies some of the interleaved channels, each times a factor.</summary>
internal sealed class ChannelPicker(int channels, int[] chosen, double[] factors)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<double> input, Span<double> output)
    {
        for (int from = 0, to = 0; from < input.Length; from += channels)
        {
            for (var c = 0; c < chosen.Length; c++)
                output[to++] = input[from + chosen[c]] * factors[c];
        }
    }
}
