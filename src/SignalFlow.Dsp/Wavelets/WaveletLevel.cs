namespace SignalFlow.Dsp;

/// <summary>One level of the wavelet transform of interleaved channels, with one channel per lane.</summary>
internal sealed class WaveletLevel
{
    private readonly int length;
    private readonly int channels;
    private readonly FilterPair analysis;
    private readonly FilterPair synthesis;

    /// <param name="periodic">PyWavelets' "periodization" instead of its "symmetric".</param>
    public WaveletLevel(Wavelet wavelet, int length, int channels, bool periodic, VectorWidth width = VectorWidth.Best)
    {
        this.length = length;
        this.channels = channels;
        Rows = RowsAfter(wavelet, length, periodic);
        // The extended signal starts so many samples before the real one.
        var lead = periodic ? wavelet.Taps / 2 - 1 : wavelet.Taps - 2;
        analysis = new(wavelet.Low, wavelet.High, Rows, SampleToRead, i => i / 2, channels, width);
        // Merging reads an approximation and a detail in turn, and writes two neighbouring samples.
        var steps = (length + lead % 2 + 1) / 2;
        synthesis = new(Phase(wavelet, 0), Phase(wavelet, 1), steps, RowToRead, SampleToWrite, channels, width);

        int SampleToRead(int i)
        {
            var t = Wrap(i - lead, periodic ? 2 * Rows : 2 * length);
            return Math.Min(t, periodic ? length - 1 : 2 * length - 1 - t);
        }

        int RowToRead(int i) => Wrap(i / 2 + lead / 2 + 1 - wavelet.Taps / 2, Rows);

        int SampleToWrite(int i) => i - lead % 2 < length ? i - lead % 2 : -1;
    }

    /// <summary>The coefficients per channel in each half.</summary>
    public int Rows { get; }

    public static int RowsAfter(Wavelet wavelet, int length, bool periodic) =>
        (length + (periodic ? 1 : wavelet.Taps - 1)) / 2;

    public void Split(ReadOnlySpan<double> signal, Span<double> approximation, Span<double> detail)
    {
        Simd.Require(Fits(signal, approximation, detail));
        analysis.Apply(signal, signal, approximation, detail);
    }

    public void Merge(ReadOnlySpan<double> approximation, ReadOnlySpan<double> detail, Span<double> signal)
    {
        Simd.Require(Fits(signal, approximation, detail));
        synthesis.Apply(approximation, detail, signal, signal);
    }

    private static int Wrap(int index, int period) => (index % period + period) % period;

    /// <summary>The even or the odd taps of both filters, in turn and from the last.</summary>
    private static double[] Phase(Wavelet wavelet, int parity)
    {
        var weights = new double[wavelet.Taps];
        for (var k = 0; k < weights.Length; k += 2)
        {
            weights[k] = wavelet.Low[weights.Length - 2 - k + parity];
            weights[k + 1] = wavelet.High[weights.Length - 2 - k + parity];
        }
        return weights;
    }

    private bool Fits(ReadOnlySpan<double> signal, ReadOnlySpan<double> approximation, ReadOnlySpan<double> detail) =>
        signal.Length == length * channels
        && approximation.Length == Rows * channels
        && detail.Length == approximation.Length;
}
