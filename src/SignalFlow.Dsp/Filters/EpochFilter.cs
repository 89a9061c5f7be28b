using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>Filters each epoch on its own: causally, or forwards and backwards as SciPy's sosfiltfilt does.</summary>
internal sealed class EpochFilter(
    FilterDesign design,
    int length,
    int channels,
    bool zeroPhase,
    VectorWidth width = VectorWidth.Best
)
{
    private readonly IirFilter filter = new(design, channels, width);
    private readonly int padding = Padding(design);
    private readonly double[] forwards = new double[zeroPhase ? (length + 2 * Padding(design)) * channels : 0];
    private readonly double[] backwards = new double[zeroPhase ? (length + Padding(design)) * channels : 0];

    /// <summary>The samples mirrored beyond each end for zero phase. The epoch must be longer.</summary>
    public static int Padding(FilterDesign design) => 3 * (design.Order + 1);

    [MethodImpl(Simd.Hot)]
    public void Process(ReadOnlySpan<double> epoch, Span<double> output)
    {
        filter.Restart();
        if (!zeroPhase)
        {
            filter.Process(epoch, output);
            return;
        }
        Extend(epoch);
        filter.Process(forwards, forwards);
        Reverse(forwards.AsSpan(padding * channels), backwards);
        filter.Restart();
        filter.Process(backwards, backwards);
        Reverse(backwards.AsSpan(padding * channels), output);
    }

    // Point reflection keeps both value and slope continuous at the ends.
    private void Extend(ReadOnlySpan<double> epoch)
    {
        var (first, last) = (padding * channels, (length - 1) * channels);
        epoch.CopyTo(forwards.AsSpan(first));
        for (var away = channels; away <= first; away += channels)
        {
            for (var c = 0; c < channels; c++)
            {
                forwards[first - away + c] = 2 * epoch[c] - epoch[away + c];
                forwards[first + last + away + c] = 2 * epoch[last + c] - epoch[last - away + c];
            }
        }
    }

    [MethodImpl(Simd.Hot)]
    private void Reverse(ReadOnlySpan<double> samples, Span<double> reversed)
    {
        for (var at = 0; at < samples.Length; at += channels)
            samples.Slice(at, channels).CopyTo(reversed[(samples.Length - channels - at)..]);
    }
}
