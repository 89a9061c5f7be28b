using System.Runtime.CompilerServices;
using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

/// <summary>One number that sums up a series.</summary>
public enum Measure
{
    /// <summary>The arithmetic mean.</summary>
    Mean,

    /// <summary>The middle value, or the mean of the middle two.</summary>
    Median,

    /// <summary>The standard deviation, dividing by n.</summary>
    Std,

    /// <summary>The sum of squares.</summary>
    Energy,

    /// <summary>The natural logarithm of the mean square.</summary>
    LogPower,

    /// <summary>The entropy of a histogram with √n bins, in nats.</summary>
    ShannonEntropy,

    /// <summary>The entropy of the FFT's power, in nats.</summary>
    SpectralEntropy,

    /// <summary>The entropy of the Walsh transform's power, in nats.</summary>
    WalshEntropy,
}

/// <summary>Takes measures of each of several interleaved series of one length.</summary>
internal sealed class Meter(IReadOnlyList<Measure> measures, int length, int channels)
{
    public const string Help =
        "Std divides by n, energy is the sum of squares, and logPower the natural logarithm of the mean square. "
        + "Entropies are in nats: Shannon of a histogram with √n bins, spectral of the FFT's power, "
        + "and Walsh of the Walsh transform's.";

    private readonly Measure[] wanted = [.. measures];
    private readonly Summariser summariser = new(length, channels);
    private readonly PowerSpectrum? spectrum = measures.Contains(Measure.SpectralEntropy)
        ? new([.. Enumerable.Repeat(1.0, length)], channels, removeMean: false)
        : null;
    private readonly AlignedBuffer power = new(
        measures.Contains(Measure.SpectralEntropy) ? (length / 2 + 1) * channels : 0
    );

    /// <summary>The number of values that it gives.</summary>
    public int Size { get; } = measures.Count * channels;

    /// <param name="part">What was measured, such as a band; empty for the channel itself.</param>
    public static IEnumerable<FeatureInfo> Describe(
        IEnumerable<Measure> measures,
        IEnumerable<string?> channels,
        string part = ""
    ) =>
        from measure in measures
        let name = (part == "" ? "" : $"{part}.") + SettingInfo.NameOf(measure.ToString())
        from channel in channels
        select new FeatureInfo(channel is null ? name : $"{channel}.{name}") { Channel = channel, Group = name };

    /// <summary>Writes a row of channels per measure.</summary>
    [MethodImpl(Simd.Hot)]
    public void Compute(ReadOnlySpan<double> rows, Span<double> values)
    {
        for (var m = 0; m < wanted.Length; m++)
            Take(wanted[m], rows, values.Slice(m * channels, channels));
    }

    [MethodImpl(Simd.Hot)]
    private void Take(Measure measure, ReadOnlySpan<double> rows, Span<double> values)
    {
        switch (measure)
        {
            case Measure.Mean:
                summariser.Take<MeanSummary>(rows, values);
                break;
            case Measure.Median:
                summariser.Take<MedianSummary>(rows, values);
                break;
            case Measure.Std:
                summariser.Take<VarianceSummary>(rows, values);
                foreach (ref var value in values)
                    value = Math.Sqrt(value);
                break;
            case Measure.Energy:
                summariser.Take<EnergySummary>(rows, values);
                break;
            case Measure.LogPower:
                summariser.Take<EnergySummary>(rows, values);
                foreach (ref var value in values)
                    value /= length;
                Logarithm.OfPowers(values);
                break;
            case Measure.ShannonEntropy:
                summariser.Take<Entropy.OfAmplitudes>(rows, values);
                break;
            case Measure.SpectralEntropy:
                spectrum!.Compute(rows, power.Span);
                summariser.Take<Entropy.OfWeights>(power.Span, values);
                break;
            default:
                summariser.Take<Entropy.OfSequencies>(rows, values);
                break;
        }
    }
}
