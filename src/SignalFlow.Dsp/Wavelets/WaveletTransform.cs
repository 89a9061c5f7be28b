namespace SignalFlow.Dsp;

/// <summary>
/// The discrete wavelet transform of an epoch. Its bands come in the order of PyWavelets' wavedec: the last
/// approximation, then the details from the coarsest to the finest, each as rows of channels.
/// </summary>
internal sealed class WaveletTransform
{
    private readonly WaveletLevel[] levels;
    private readonly int channels;
    private readonly int[] starts;
    private readonly AlignedBuffer[] between;

    public WaveletTransform(
        Wavelet wavelet,
        int depth,
        int length,
        int channels,
        bool periodic,
        VectorWidth width = VectorWidth.Best
    )
    {
        this.channels = channels;
        levels = new WaveletLevel[depth];
        for (var level = 0; level < depth; level++)
            levels[level] = new(wavelet, level == 0 ? length : levels[level - 1].Rows, channels, periodic, width);
        var rows = BandRows(wavelet, depth, length, periodic);
        starts = [.. Enumerable.Range(0, depth + 2).Select(band => rows.Take(band).Sum() * channels)];
        between = [.. levels.Take(2).Select(level => new AlignedBuffer(level.Rows * channels))];
    }

    /// <summary>The number of coefficients of all bands and channels.</summary>
    public int Size => starts[^1];

    public static int[] BandRows(Wavelet wavelet, int depth, int length, bool periodic)
    {
        var rows = new int[depth + 1];
        for (var band = depth; band > 0; band--)
            rows[band] = length = WaveletLevel.RowsAfter(wavelet, length, periodic);
        rows[0] = length;
        return rows;
    }

    public Span<double> Band(Span<double> coefficients, int band) => coefficients[starts[band]..starts[band + 1]];

    public void Decompose(ReadOnlySpan<double> epoch, Span<double> coefficients)
    {
        for (var level = 0; level < levels.Length; level++)
            levels[level]
                .Split(
                    level == 0 ? epoch : Approximation(coefficients, level - 1),
                    Approximation(coefficients, level),
                    Band(coefficients, levels.Length - level)
                );
    }

    public void Reconstruct(Span<double> coefficients, Span<double> epoch)
    {
        for (var level = levels.Length - 1; level >= 0; level--)
            levels[level]
                .Merge(
                    Approximation(coefficients, level),
                    Band(coefficients, levels.Length - level),
                    level == 0 ? epoch : Approximation(coefficients, level - 1)
                );
    }

    private Span<double> Approximation(Span<double> coefficients, int level) =>
        level == levels.Length - 1 ? Band(coefficients, 0) : between[level % 2].Span[..(levels[level].Rows * channels)];
}
