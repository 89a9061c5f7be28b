using System.Runtime.CompilerServices;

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
    private readonly AlignedBuffer history;
    private readonly VectorWidth width;
    private long firstHeld;
    private int held;
    private long produced;

    public Resampler(int up, int down, int channels, VectorWidth width = VectorWidth.Best)
    {
        Up = up;
        Down = down;
        this.channels = channels;
        this.width = width;
        var longer = Math.Max(up, down);
        reach = (ZeroCrossings * longer + up - 1) / up;
        taps = 2 * reach + 1;
        history = new AlignedBuffer((2 * taps + 256) * channels);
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
    [MethodImpl(Simd.Hot)]
    public int Process(ReadOnlySpan<double> input, Span<double> output)
    {
        if (held == 0 && !input.IsEmpty)
        {
            // The signal is taken to hold its first and last values beyond its ends.
            for (firstHeld = -reach; held < reach; held++)
                input[..channels].CopyTo(history.Span[(held * channels)..]);
        }
        var written = 0;
        while (!input.IsEmpty)
        {
            if (held * channels == history.Span.Length)
                Compact();
            var length = Math.Min(input.Length, history.Span.Length - held * channels);
            input[..length].CopyTo(history.Span[(held * channels)..]);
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
                history.Span.Slice((held - 1) * channels, channels).CopyTo(history.Span[(held * channels)..]);
            written = Produce(output);
        }
        held = 0;
        produced = 0;
        return written;
    }

    [MethodImpl(Simd.Hot)]
    private unsafe int Produce(Span<double> output)
    {
        // Output k is ready when input k * Down / Up + reach is held.
        var centres = Math.Max(0, firstHeld + held - reach);
        var count = (int)((centres * Up + Down - 1) / Down - produced);
        Simd.Require(output.Length >= count * channels);
        fixed (
            double* source = history.Span,
                weights = phases,
                target = output
        )
        {
            var kernel = new Kernel(this, source, weights, target, count);
            Simd.Across(ref kernel, channels, width);
        }
        produced += count;
        return count;
    }

    private void Compact()
    {
        var surplus = Math.Max(0, held - taps);
        history.Span.Slice(surplus * channels, (held - surplus) * channels).CopyTo(history.Span);
        firstHeld += surplus;
        held -= surplus;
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

    private readonly unsafe struct Kernel(
        Resampler resampler,
        double* history,
        double* phases,
        double* target,
        int count
    ) : IColumnKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<T>(int start, int end)
            where T : unmanaged, ILanes<T>
        {
            var output = 0;
            for (; output + 3 <= count; output += 3)
                Rows<T, Three>(Locate(output), Locate(output + 1), Locate(output + 2), start, end);
            for (; output < count; output++)
            {
                var only = Locate(output);
                Rows<T, One>(only, only, only, start, end);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Rows<T, TOutputs>(in Window a, in Window b, in Window c, int column, int end)
            where T : unmanaged, ILanes<T>
            where TOutputs : IConstant
        {
            for (; column + 4 * T.Count <= end; column += 4 * T.Count)
                Tile<T, TOutputs, Four>(a, b, c, column);
            for (; column < end; column += T.Count)
                Tile<T, TOutputs, One>(a, b, c, column);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Window Locate(int output)
        {
            var (centre, phase) = Math.DivRem((resampler.produced + output) * resampler.Down, resampler.Up);
            var first = (nint)(centre - resampler.reach - resampler.firstHeld);
            return new(first, phases + phase * resampler.taps - first, target + (nint)output * resampler.channels);
        }

        // Three outputs use each row while it is in the cache. Each sum runs in the same order, whichever its
        // neighbours are.
        [MethodImpl(Simd.Hot)]
        private void Tile<T, TOutputs, TVectors>(Window a, Window b, Window c, nint column)
            where T : unmanaged, ILanes<T>
            where TOutputs : IConstant
            where TVectors : IConstant
        {
            Sums<T, TVectors> sumsA = default,
                sumsB = default,
                sumsC = default;
            nint taps = resampler.taps,
                channels = resampler.channels;
            var x = (T*)(history + a.First * channels + column);
            for (var row = a.First; row < c.First + taps; row++, x = (T*)((double*)x + channels))
            {
                if (TOutputs.Value == 1 || row < a.First + taps)
                    sumsA.Add(x, T.All(a.Weights[row]));
                if (TOutputs.Value > 1 && (nuint)(row - b.First) < (nuint)taps)
                    sumsB.Add(x, T.All(b.Weights[row]));
                if (TOutputs.Value > 1 && row >= c.First)
                    sumsC.Add(x, T.All(c.Weights[row]));
            }
            sumsA.Store(a.Target + column);
            if (TOutputs.Value == 1)
                return;
            sumsB.Store(b.Target + column);
            sumsC.Store(c.Target + column);
        }
    }

    /// <summary>The first row of the history that an output needs, its weights by row, and where it goes.</summary>
    private readonly unsafe struct Window(nint first, double* weights, double* target)
    {
        public readonly nint First = first;
        public readonly double* Weights = weights;
        public readonly double* Target = target;
    }

    /// <summary>One vector or four, in registers.</summary>
    private unsafe struct Sums<T, TVectors>
        where T : unmanaged, ILanes<T>
        where TVectors : IConstant
    {
        private T v0;
        private T v1;
        private T v2;
        private T v3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(T* values, T weight)
        {
            v0 = T.MultiplyAdd(weight, values[0], v0);
            if (TVectors.Value == 1)
                return;
            v1 = T.MultiplyAdd(weight, values[1], v1);
            v2 = T.MultiplyAdd(weight, values[2], v2);
            v3 = T.MultiplyAdd(weight, values[3], v3);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(double* target)
        {
            T.Store(v0, target);
            if (TVectors.Value == 1)
                return;
            T.Store(v1, target + T.Count);
            T.Store(v2, target + 2 * T.Count);
            T.Store(v3, target + 3 * T.Count);
        }
    }
}
