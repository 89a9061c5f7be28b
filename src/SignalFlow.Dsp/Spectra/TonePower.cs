using System.Runtime.CompilerServices;

namespace SignalFlow.Dsp;

/// <summary>
/// The periodogram of each channel, without its mean, at frequencies that need not be bins of an FFT. Values are
/// one-sided and per hertz.
/// </summary>
/// <remarks>
/// Power does not depend on where time starts. From the middle of the epoch, cosines are even and sines odd, so they
/// need only the sums and the differences of mirrored samples: half as many products.
/// </remarks>
internal sealed unsafe class TonePower
{
    private readonly int length;
    private readonly int half;
    private readonly int tones;
    private readonly int channels;
    private readonly VectorWidth width;
    private readonly double[] cosines;
    private readonly double[] sines;
    private readonly AlignedBuffer sums;
    private readonly AlignedBuffer differences;
    private readonly double[] real;
    private readonly double[] imaginary;

    public TonePower(
        IReadOnlyList<double> frequencies,
        int length,
        int channels,
        double rate,
        VectorWidth width = VectorWidth.Best
    )
    {
        this.length = length;
        this.channels = channels;
        this.width = width;
        half = (length + 1) / 2;
        tones = frequencies.Count;
        cosines = new double[tones * half];
        sines = new double[tones * half];
        sums = new AlignedBuffer(half * channels);
        differences = new AlignedBuffer(half * channels);
        real = new double[tones * channels];
        imaginary = new double[tones * channels];
        var height = Math.Sqrt(2 / (rate * length));
        for (var f = 0; f < tones; f++)
        {
            for (var t = 0; t < half; t++)
            {
                var distance = length - 1 - 2 * t;
                var (sin, cos) = double.SinCosPi(frequencies[f] * distance / rate);
                // A middle sample is its own mirror, and is in its sum twice.
                cosines[f * half + t] = distance == 0 ? height / 2 : height * cos;
                sines[f * half + t] = height * sin;
            }
        }
    }

    /// <summary>A row of channels per frequency, valid until the next call.</summary>
    [MethodImpl(Simd.Hot)]
    public ReadOnlySpan<double> Compute(ReadOnlySpan<double> epoch)
    {
        Simd.Require(epoch.Length == length * channels);
        fixed (
            double* source = epoch,
                even = sums.Span,
                odd = differences.Span
        )
        {
            var kernel = new Fold(source, length, channels, even, odd);
            Simd.Across(ref kernel, channels, width);
        }
        Multiply(cosines, sums, real);
        Multiply(sines, differences, imaginary);
        for (var i = 0; i < real.Length; i++)
            real[i] = real[i] * real[i] + imaginary[i] * imaginary[i];
        return real;
    }

    private void Multiply(double[] waves, AlignedBuffer folded, double[] parts) =>
        MatrixProduct.Multiply(
            new MatrixView(waves, tones, half, half),
            new MatrixView(folded.Span, half, channels, channels),
            parts,
            channels,
            width
        );

    private readonly struct Fold(double* source, int length, nint channels, double* sums, double* differences)
        : IColumnKernel
    {
        [MethodImpl(Simd.Hot)]
        public void Run<T>(int start, int end)
            where T : unmanaged, ILanes<T>
        {
            var middle = (length + 1) / 2 * channels;
            for (nint c = start; c < end; c += T.Count)
            {
                // Sums are taken from the first sample, so that a flat channel comes out as exact zeros.
                T first = T.Load(source + c),
                    sum = default,
                    total = default;
                for (nint at = c, mirror = c + (length - 1) * channels; at < middle; at += channels, mirror -= channels)
                {
                    T early = T.Load(source + at),
                        late = T.Load(source + mirror);
                    sum = (early - first) + (late - first);
                    total += sum;
                    T.Store(sum, sums + at);
                    T.Store(late - early, differences + at);
                }
                if (length % 2 == 1)
                    total -= sum * T.All(0.5);
                var twiceMean = (total + total) / T.All(length);
                for (var at = c; at < middle; at += channels)
                    T.Store(T.Load(sums + at) - twiceMean, sums + at);
            }
        }
    }
}
