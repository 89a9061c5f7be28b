using System.Numerics;
using System.Numerics.Tensors;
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

    private readonly double[] series = new double[length];
    private readonly double[] work = new double[BitOperations.RoundUpToPowerOf2((uint)length)];
    private readonly PowerSpectrum? spectrum = measures.Contains(Measure.SpectralEntropy)
        ? new([.. Enumerable.Repeat(1.0, length)], 1, removeMean: false)
        : null;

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
    public void Compute(ReadOnlySpan<double> rows, Span<double> values)
    {
        for (var c = 0; c < channels; c++)
        {
            Interleaved.Column(rows, c, series);
            for (var m = 0; m < measures.Count; m++)
                values[m * channels + c] = Take(measures[m]);
        }
    }

    private double Take(Measure measure)
    {
        var copy = work.AsSpan(0, length);
        switch (measure)
        {
            case Measure.Mean:
                return TensorPrimitives.Average<double>(series);
            case Measure.Median:
                series.CopyTo(copy);
                copy.Sort();
                return (copy[(length - 1) / 2] + copy[length / 2]) / 2;
            case Measure.Std:
                TensorPrimitives.Subtract(series, Take(Measure.Mean), copy);
                return Math.Sqrt(TensorPrimitives.SumOfSquares<double>(copy) / length);
            case Measure.Energy:
                return TensorPrimitives.SumOfSquares<double>(series);
            case Measure.LogPower:
                var power = Take(Measure.Energy) / length;
                Logarithm.OfPowers(new(ref power));
                return power;
            case Measure.ShannonEntropy:
                return Entropy.OfAmplitudes(series, copy);
            case Measure.SpectralEntropy:
                spectrum!.Compute(series, copy[..spectrum.Bins]);
                return Entropy.OfWeights(copy[..spectrum.Bins]);
            default:
                return Entropy.OfSequencies(series, work);
        }
    }
}
