using System.Numerics.Tensors;

namespace SignalFlow.Dsp;

/// <summary>
/// The power of the continuous transform with one complex Morlet wavelet of unit energy. The signal is 0 outside the
/// epoch.
/// </summary>
internal sealed class MorletTransform
{
    // The Gaussian is cut off this many standard deviations from its centre.
    private const double Reach = 5;

    private readonly int channels;
    private readonly int half;
    private readonly double[] wavelet;

    /// <param name="frequency">In cycles per sample.</param>
    /// <param name="cycles">2π times the standard deviation of the Gaussian, in periods.</param>
    public MorletTransform(double frequency, double cycles, int length, int channels)
    {
        this.channels = channels;
        var spread = cycles / (Math.Tau * frequency);
        half = Taps(frequency, cycles, length) / 2;
        wavelet = [.. Part(double.CosPi), .. Part(double.SinPi)];

        IEnumerable<double> Part(Func<double, double> wave) =>
            Enumerable
                .Range(-half, 2 * half + 1)
                .Select(t =>
                    wave(2 * frequency * t)
                    * Math.Exp(-0.5 * (t / spread) * (t / spread))
                    / Math.Sqrt(spread * Math.Sqrt(Math.PI))
                );
    }

    /// <summary>The length of the wavelet, which is odd.</summary>
    public static int Taps(double frequency, double cycles, int length) =>
        2 * (int)Math.Min(length - 1, Reach * (cycles / (Math.Tau * frequency))) + 1;

    /// <summary>Gives the squared magnitude at each sample, in the first half of <paramref name="work"/>.</summary>
    /// <param name="padded">The epoch between two epochs of zeros.</param>
    /// <param name="work">Room for two epochs.</param>
    public Span<double> Power(ReadOnlySpan<double> padded, Span<double> work)
    {
        var (size, taps) = (padded.Length / 3, 2 * half + 1);
        // Each row of this view is the epoch one sample later, so the product is a convolution with full vectors at any
        // channel count.
        var shifts = new MatrixView(padded[(size - half * channels)..], taps, size, channels);
        MatrixProduct.Multiply(new MatrixView(wavelet, 2, taps, taps), shifts, work, size);
        TensorPrimitives.Multiply(work, work, work);
        TensorPrimitives.Add(work[..size], work[size..], work[..size]);
        return work[..size];
    }
}
