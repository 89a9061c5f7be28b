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
        waves = Waves(rate);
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
            var cosines = Row(parts, 2 * tone);
            var sines = Row(parts, 2 * tone + 1);
            for (var c = 0; c < channels; c++)
                powers[tone * channels + c] = cosines[c] * cosines[c] + sines[c] * sines[c];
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

    private static bool IsClipped(ReadOnlySpan<double> samples, Extremes extremes)
    {
        if (extremes.Count < ClippedShare * samples.Length)
            return false;
        var stuck = 0;
        for (var t = 1; t < samples.Length; t++)
        {
            if (samples[t] == samples[t - 1] && (samples[t] == extremes.Lowest || samples[t] == extremes.Highest))
                stuck++;
        }
        return stuck >= ClippedShare * samples.Length;
    }

    private ChannelFault FaultOf(ReadOnlySpan<double> samples, Electrode electrode)
    {
        var extremes = Extremes.Of(samples);
        var range = extremes.Highest - extremes.Lowest;
        if (!double.IsFinite(extremes.Mean) || !double.IsFinite(range * range))
            return ChannelFault.Missing;
        return dead.Judge(samples, extremes) switch
        {
            Deadness.Flat when electrode.IsMicrovolts && Math.Abs(samples[0]) >= RailMicrovolts => ChannelFault.Railed,
            Deadness.Flat => ChannelFault.Flat,
            Deadness.Railed => ChannelFault.Railed,
            Deadness.Mains => ChannelFault.Mains,
            _ => IsClipped(samples, extremes) ? ChannelFault.Railed : ChannelFault.None,
        };
    }

    /// <returns>The factor that gives the channel's weighted band a power of 1.</returns>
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
        PlainSums.AddScaled(correlations, products, 1);
    }

    private Span<double> Row(double[] matrix, int row) => matrix.AsSpan(row * channels, channels);

    private double Amplitude(double[] logPowers, int channel)
    {
        var alive = Count(channel, ChannelFault.None);
        return alive == 0 ? 0 : Math.Exp(logPowers[channel] / alive / 2);
    }

    private double[] Waves(double rate)
    {
        var hums = 0;
        foreach (var hertz in MainsHum.Frequencies)
            hums += hertz < rate / 2 ? 1 : 0;
        var all = new double[2 * (bins + hums) * Length];
        // Tapered bins overlap, so that their powers add up to 1.5 times the band's.
        for (var bin = 0; bin < bins; bin++)
            WriteTone(all.AsSpan(2 * bin * Length), (double)(FirstBin + bin) / Length, 1 / 1.5);
        for (var hum = 0; hum < hums; hum++)
            WriteTone(all.AsSpan(2 * (bins + hum) * Length), MainsHum.Frequencies[hum] / rate, 1);
        return all;
    }

    /// <summary>
    /// A tapered cosine and sine, whose squared products with a tone add up to its power times a gain.
    /// </summary>
    private void WriteTone(Span<double> pair, double cyclesPerSample, double gain)
    {
        // A Hann taper has a mean of one half.
        var scale = Math.Sqrt(2 * gain) / (Length / 2.0);
        for (var t = 0; t < Length; t++)
        {
            var weight = scale * (0.5 - 0.5 * double.CosPi(2.0 * t / Length));
            pair[t] = weight * double.CosPi(2 * cyclesPerSample * t);
            pair[Length + t] = weight * double.SinPi(2 * cyclesPerSample * t);
        }
        RemoveLine(pair[..Length]);
        RemoveLine(pair.Slice(Length, Length));
    }

    // Such a wave is blind to an offset and a drift, which can be ten thousand times the EEG.
    private static void RemoveLine(Span<double> wave)
    {
        var middle = (wave.Length - 1) / 2.0;
        var sum = 0.0;
        var moment = 0.0;
        var spread = 0.0;
        for (var t = 0; t < wave.Length; t++)
        {
            sum += wave[t];
            moment += wave[t] * (t - middle);
            spread += (t - middle) * (t - middle);
        }
        for (var t = 0; t < wave.Length; t++)
            wave[t] -= sum / wave.Length + moment / spread * (t - middle);
    }
}
