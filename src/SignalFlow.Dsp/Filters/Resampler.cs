namespace SignalFlow.Dsp;

/// <summary>
/// Changes the rate of interleaved channels by <see cref="Up"/> / <see cref="Down"/> with a polyphase Kaiser-windowed
/// sinc, as SciPy's resample_poly does. Output k lies at input position k * Down / Up, without delay, so it waits for
/// ten samples at the lower rate.
/// </summary>
internal sealed class Resampler
{
    private const int MaxFactor = 4096;
    private const int ZeroCrossings = 10;
    private const double KaiserBeta = 5;

    private readonly int channels;
    private readonly int reach;
    private readonly int taps;
    private readonly double[] phases;
    private readonly double[] history;
    private readonly VectorWidth width;
    private long firstHeld;
    private int held;
    private long produced;

    public Resampler(int up, int down, int channels, VectorWidth width = VectorWidth.Best)
    {
        (Up, Down, this.channels, this.width) = (up, down, channels, width);
        var longer = Math.Max(up, down);
        reach = (ZeroCrossings * longer + up - 1) / up;
        taps = 2 * reach + 1;
        history = new double[(2 * taps + 256) * channels];
        phases = new double[up * taps];
        for (var phase = 0; phase < up; phase++)
        {
            var row = Enumerable
                .Range(-reach, taps)
                .Select(tap => WindowedSinc((phase - (double)tap * up) / longer))
                .ToArray();
            // Each phase sums to exactly 1; otherwise a large DC offset would come out as a tone.
            var sum = row.Sum();
            row.Select(value => value / sum).ToArray().CopyTo(phases, phase * taps);
        }
    }

    public int Up { get; }

    public int Down { get; }

    /// <summary>How many input samples each output waits for.</summary>
    public int Lookahead => reach;

    /// <summary>The fraction nearest to a ratio of rates, in terms up to 4096.</summary>
    public static (int Up, int Down) Factors(double ratio) =>
        Enumerable
            .Range(1, MaxFactor)
            .Select(down => (Up: (int)Math.Clamp(Math.Round(ratio * down), 1, MaxFactor), Down: down))
            .MinBy(fraction => Math.Round(Math.Abs((double)fraction.Up / fraction.Down / ratio - 1), 12));

    /// <summary>The most samples that one call can give for this many.</summary>
    public int MaxOutput(int samples) => (int)((long)(samples + reach) * Up / Down) + 2;

    /// <summary>Returns the number of samples written.</summary>
    public int Process(ReadOnlySpan<double> input, Span<double> output)
    {
        if (held == 0 && !input.IsEmpty)
        {
            // The signal is taken to hold its first and last values beyond its ends.
            for (firstHeld = -reach; held < reach; held++)
                input[..channels].CopyTo(history.AsSpan(held * channels));
        }
        var written = 0;
        while (!input.IsEmpty)
        {
            if (held * channels == history.Length)
                Compact();
            var length = Math.Min(input.Length, history.Length - held * channels);
            input[..length].CopyTo(history.AsSpan(held * channels));
            held += length / channels;
            input = input[length..];
            written += Produce(output[(written * channels)..]);
        }
        return written;
    }

    /// <summary>
    /// Ends a segment: writes the samples that were waiting, returns their number, and starts afresh.
    /// </summary>
    public int Flush(Span<double> output)
    {
        var written = 0;
        if (held > 0)
        {
            Compact();
            for (var i = 0; i < reach; i++, held++)
                history.AsSpan((held - 1) * channels, channels).CopyTo(history.AsSpan(held * channels));
            written = Produce(output);
        }
        (held, produced) = (0, 0);
        return written;
    }

    private int Produce(Span<double> output)
    {
        for (var written = 0; ; written++, produced++)
        {
            var (centre, phase) = Math.DivRem(produced * Down, Up);
            var first = (int)(centre - reach - firstHeld);
            if (first + taps > held)
                return written;
            var weights = new MatrixView(phases.AsSpan((int)phase * taps), 1, taps, taps);
            MatrixProduct.Multiply(
                weights,
                new MatrixView(history.AsSpan(first * channels), taps, channels, channels),
                output[(written * channels)..],
                channels,
                width
            );
        }
    }

    private void Compact()
    {
        var surplus = Math.Max(0, held - taps);
        history.AsSpan(surplus * channels, (held - surplus) * channels).CopyTo(history);
        (firstHeld, held) = (firstHeld + surplus, held - surplus);
    }

    private static double WindowedSinc(double x) =>
        Math.Abs(x) > ZeroCrossings
            ? 0
            : (x == 0 ? 1 : double.SinPi(x) / (Math.PI * x))
                * BesselI0(KaiserBeta * Math.Sqrt(1 - x * x / (ZeroCrossings * ZeroCrossings)));

    private static double BesselI0(double x)
    {
        double sum = 1,
            term = 1;
        for (var k = 1; term > 1e-17 * sum; k++)
            sum += term *= x * x / (4 * k * k);
        return sum;
    }
}
