using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>
/// Sums up what <see cref="ChannelJudge"/> needs to know of some pieces of raw signal, half a second each. Averages are
/// taken of logarithms and of correlations, so that one blink or jolt weighs little.
/// </summary>
internal sealed class ChannelMeasures
{
    private const double PieceSeconds = 0.5;
    private const int FewestSamples = 16;
    private const int MostSamples = 16384;
    private const double TopHertz = 40;

    /// <summary>The bins below hold drift.</summary>
    private const int FirstBin = 2;

    /// <summary>Pairs cost the square of this in time and memory.</summary>
    private const int MostPaired = 512;

    /// <summary>A piece is clipped if this share of its samples repeat its lowest or its highest value.</summary>
    private const double ClippedShare = 0.15;

    /// <summary>No electrode rests this far from the reference without any noise.</summary>
    private const double RailMicrovolts = 1000;

    private const int Faults = (int)ChannelFault.Mains + 1;
    private const double Tiny = 1e-300;

    private readonly Electrode[] electrodes;
    private readonly int channels;
    private readonly int bins;
    private readonly DeadSignal dead;

    // A cosine and a sine for each bin of the band, and then for each mains frequency.
    private readonly double[] waves;
    private readonly double[] parts;
    private readonly double[] powers;
    private readonly double[] one;
    private readonly double[] scales;
    private readonly double[] products;

    private readonly int[] counts;
    private readonly double[] logLevels;
    private readonly double[] logFloors;
    private readonly double[] logHums;
    private readonly double[] correlations;

    public ChannelMeasures(double rate, Electrode[] electrodes)
    {
        this.electrodes = electrodes;
        channels = electrodes.Length;
        Length = (int)Math.Clamp(PieceSeconds * rate, FewestSamples, MostSamples);
        bins = (int)Math.Clamp(Math.Round(TopHertz * Length / rate), FirstBin, Length / 2 - 1) - FirstBin + 1;
        dead = new DeadSignal(Length, rate);
        // Tapered bins overlap, so that their powers add up to 1.5 times the band's.
        var band = Enumerable.Range(FirstBin, bins).SelectMany(bin => Tone((double)bin / Length, 1 / 1.5));
        var mains = MainsHum.Frequencies.Where(hertz => hertz < rate / 2).SelectMany(hertz => Tone(hertz / rate, 1));
        waves = [.. band, .. mains];
        parts = new double[waves.Length / Length * channels];
        powers = new double[parts.Length / 2];
        one = new double[Length];
        scales = new double[channels];
        products = new double[channels <= MostPaired ? channels * channels : 0];
        counts = new int[Faults * channels];
        logLevels = new double[channels];
        logFloors = new double[channels];
        logHums = new double[channels];
        correlations = new double[products.Length];
    }

    /// <summary>The samples in a piece.</summary>
    public int Length { get; }

    public int Pieces { get; private set; }

    public bool HasPairs => correlations.Length > 0;

    /// <summary>The pieces in which a channel was missing, flat, railed, pure hum, or none of these.</summary>
    public int Count(int channel, ChannelFault fault) => counts[channel * Faults + (int)fault];

    /// <summary>The RMS in the band.</summary>
    public double Level(int channel) => Amplitude(logLevels, channel);

    /// <summary>The typical amplitude of a bin, which a rhythm or a response at one frequency hardly raises.</summary>
    public double Floor(int channel) => Amplitude(logFloors, channel);

    public double Hum(int channel) => Amplitude(logHums, channel);

    /// <summary>In the band, with the higher frequencies raised to the weight of the lower.</summary>
    public double Correlation(int a, int b) =>
        correlations[a * channels + b]
        / Math.Max(1, Math.Max(Count(a, ChannelFault.None), Count(b, ChannelFault.None)));

    public void Clear()
    {
        Pieces = 0;
        Array.Clear(counts);
        Array.Clear(logLevels);
        Array.Clear(logFloors);
        Array.Clear(logHums);
        Array.Clear(correlations);
    }

    [MethodImpl(Simd.Hot)]
    public void Add(ReadOnlySpan<double> piece)
    {
        Pieces++;
        MatrixProduct.Multiply(
            new MatrixView(waves, waves.Length / Length, Length, Length),
            new MatrixView(piece, Length, channels, channels),
            parts,
            channels
        );
        for (var tone = 0; tone < powers.Length / channels; tone++)
        {
            var power = Row(powers, tone);
            TensorPrimitives.Multiply(Row(parts, 2 * tone), Row(parts, 2 * tone), power);
            TensorPrimitives.MultiplyAdd(Row(parts, 2 * tone + 1), Row(parts, 2 * tone + 1), power, power);
        }
        for (var c = 0; c < channels; c++)
        {
            for (var t = 0; t < one.Length; t++)
                one[t] = piece[t * channels + c];
            var fault = FaultOf(one, electrodes[c]);
            counts[c * Faults + (int)fault]++;
            scales[c] = fault == ChannelFault.None ? AddLevels(c) : 0;
        }
        if (HasPairs)
            AddCorrelations();
    }

    [MethodImpl(Simd.Hot)]
    private static bool IsClipped(ReadOnlySpan<double> samples)
    {
        var lowest = TensorPrimitives.Min(samples);
        var highest = TensorPrimitives.Max(samples);
        if (samples.Count(lowest) + samples.Count(highest) < ClippedShare * samples.Length)
            return false;
        var stuck = 0;
        for (var t = 1; t < samples.Length; t++)
            stuck += samples[t] == samples[t - 1] && (samples[t] == lowest || samples[t] == highest) ? 1 : 0;
        return stuck >= ClippedShare * samples.Length;
    }

    private ChannelFault FaultOf(ReadOnlySpan<double> samples, Electrode electrode)
    {
        if (!double.IsFinite(TensorPrimitives.SumOfSquares(samples)))
            return ChannelFault.Missing;
        return dead.Judge(samples) switch
        {
            Deadness.Flat when electrode.IsMicrovolts && Math.Abs(samples[0]) >= RailMicrovolts => ChannelFault.Railed,
            Deadness.Flat => ChannelFault.Flat,
            Deadness.Railed => ChannelFault.Railed,
            Deadness.Mains => ChannelFault.Mains,
            _ => IsClipped(samples) ? ChannelFault.Railed : ChannelFault.None,
        };
    }

    /// <returns>The factor that gives the channel's weighted band a power of 1.</returns>
    [MethodImpl(Simd.Hot)]
    private double AddLevels(int channel)
    {
        var total = Tiny;
        var weighted = Tiny;
        for (var bin = 0; bin < bins; bin++)
        {
            total += powers[bin * channels + channel];
            weighted += powers[bin * channels + channel] * (FirstBin + bin) * (FirstBin + bin);
        }
        // One logarithm of a product is cheaper than a sum of them, and shares of the total cannot overflow.
        var product = 1.0;
        for (var bin = 0; bin < bins; bin++)
            product *= powers[bin * channels + channel] / total + 1e-12;
        var hum = Tiny;
        for (var at = bins * channels + channel; at < powers.Length; at += channels)
            hum = Math.Max(hum, powers[at]);
        logLevels[channel] += Math.Log(total);
        logFloors[channel] += Math.Log(total) + Math.Log(product + Tiny) / bins;
        logHums[channel] += Math.Log(hum);
        return 1 / Math.Sqrt(weighted);
    }

    [MethodImpl(Simd.Hot)]
    private void AddCorrelations()
    {
        for (var row = 0; row < 2 * bins; row++)
        {
            var values = Row(parts, row);
            for (var c = 0; c < values.Length; c++)
                values[c] = scales[c] == 0 ? 0 : values[c] * scales[c] * (FirstBin + row / 2);
        }
        var band = new MatrixView(parts, 2 * bins, channels, channels);
        MatrixProduct.Multiply(band.Transposed, band, products, channels);
        TensorPrimitives.Add(correlations, products, correlations);
    }

    private Span<double> Row(double[] matrix, int row) => matrix.AsSpan(row * channels, channels);

    private double Amplitude(double[] logPowers, int channel)
    {
        var alive = Count(channel, ChannelFault.None);
        return alive == 0 ? 0 : Math.Exp(logPowers[channel] / alive / 2);
    }

    /// <summary>
    /// A tapered cosine and sine, whose squared products with a tone add up to its power times a gain.
    /// </summary>
    private IEnumerable<double> Tone(double cyclesPerSample, double gain)
    {
        var taper = PowerSpectrum.Hann(Length);
        var scale = Math.Sqrt(2 * gain) / taper.Sum();
        return Wave(double.CosPi).Concat(Wave(double.SinPi));

        double[] Wave(Func<double, double> shape) =>
            WithoutLine([.. taper.Select((weight, t) => scale * weight * shape(2 * cyclesPerSample * t))]);
    }

    // Such a wave is blind to an offset and a drift, which can be ten thousand times the EEG.
    private static double[] WithoutLine(double[] wave)
    {
        double[] ramp = [.. wave.Select((_, t) => t - (wave.Length - 1) / 2.0)];
        var slope = TensorPrimitives.Dot<double>(wave, ramp) / TensorPrimitives.SumOfSquares<double>(ramp);
        var mean = wave.Average();
        return [.. wave.Select((value, t) => value - mean - slope * ramp[t])];
    }
}
