namespace SignalFlow.Dsp;

/// <summary>
/// The discrete wavelet transform of an epoch. Its bands come in the order of PyWavelets' wavedec: the last
/// approximation, then the details from the coarsest to the finest, each as rows of channels.
/// An instance serves one thread at a time.
/// </summary>
public sealed class WaveletTransform
{
    private readonly WaveletLevel[] levels;
    private readonly int length;
    private readonly int channels;
    private readonly int[] starts;
    private readonly AlignedBuffer[] between;

    /// <summary>Makes a transform for epochs of one shape.</summary>
    /// <param name="wavelet">As in PyWavelets: haar, db1 to db20, sym2 to sym20, or coif1 to coif5.</param>
    /// <param name="depth">The number of levels, from 1 to PyWavelets' <c>dwt_max_level</c>.</param>
    /// <param name="length">The samples in each epoch.</param>
    /// <param name="channels">The values in each sample.</param>
    /// <param name="periodic">Extends the edges as PyWavelets' "periodization" instead of its "symmetric".</param>
    /// <exception cref="ArgumentException">The wavelet is unknown, or a size is out of range.</exception>
    public WaveletTransform(string wavelet, int depth, int length, int channels, bool periodic)
        : this(CheckedWavelet(wavelet, depth, length, channels), depth, length, channels, periodic) { }

    internal WaveletTransform(
        Wavelet wavelet,
        int depth,
        int length,
        int channels,
        bool periodic,
        VectorWidth width = VectorWidth.Best
    )
    {
        this.length = length;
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

    internal static int[] BandRows(Wavelet wavelet, int depth, int length, bool periodic)
    {
        var rows = new int[depth + 1];
        for (var band = depth; band > 0; band--)
            rows[band] = length = WaveletLevel.RowsAfter(wavelet, length, periodic);
        rows[0] = length;
        return rows;
    }

    /// <summary>The part of the coefficients that is one band, as rows of channels.</summary>
    /// <param name="coefficients"><see cref="Size"/> values.</param>
    /// <param name="band">0 for the approximation; from 1 (the coarsest) to the depth for the details.</param>
    /// <exception cref="ArgumentException">The length is wrong, or there is no such band.</exception>
    public Span<double> Band(Span<double> coefficients, int band)
    {
        ArgumentChecks.Length(coefficients, Size);
        ArgumentChecks.InRange(band, 0, levels.Length);
        return coefficients[Place(band)];
    }

    /// <summary>Transforms one epoch, without allocating.</summary>
    /// <param name="epoch">One sample after another, each with a value per channel.</param>
    /// <param name="coefficients">Gets <see cref="Size"/> values.</param>
    /// <exception cref="ArgumentException">A length is wrong, or the spans overlap.</exception>
    public void Decompose(ReadOnlySpan<double> epoch, Span<double> coefficients)
    {
        ArgumentChecks.Length(epoch, length * channels);
        ArgumentChecks.Length(coefficients, Size);
        ArgumentChecks.Apart(epoch, coefficients);
        var signal = epoch;
        for (var level = 0; level < levels.Length; level++)
        {
            var approximation = level == levels.Length - 1 ? coefficients[Place(0)] : Between(level);
            levels[level].Split(signal, approximation, coefficients[Place(levels.Length - level)]);
            signal = approximation;
        }
    }

    /// <summary>The inverse of <see cref="Decompose"/>, without allocating.</summary>
    /// <param name="coefficients"><see cref="Size"/> values.</param>
    /// <param name="epoch">Gets one sample after another, each with a value per channel.</param>
    /// <exception cref="ArgumentException">A length is wrong, or the spans overlap.</exception>
    public void Reconstruct(ReadOnlySpan<double> coefficients, Span<double> epoch)
    {
        ArgumentChecks.Length(coefficients, Size);
        ArgumentChecks.Length(epoch, length * channels);
        ArgumentChecks.Apart(coefficients, epoch);
        var approximation = coefficients[Place(0)];
        for (var level = levels.Length - 1; level >= 0; level--)
        {
            var signal = level == 0 ? epoch : Between(level - 1);
            levels[level].Merge(approximation, coefficients[Place(levels.Length - level)], signal);
            approximation = signal;
        }
    }

    private static Wavelet CheckedWavelet(string wavelet, int depth, int length, int channels)
    {
        ArgumentNullException.ThrowIfNull(wavelet);
        ArgumentChecks.Shape(length, channels);
        ArgumentChecks.Positive(depth);
        var found = Wavelet.Find(wavelet)
            ?? throw new ArgumentException($"There is no \"{wavelet}\". Choose {Wavelet.Names}.", nameof(wavelet));
        var most = found.MaxLevels(length);
        if (depth > most)
            ArgumentChecks.Fail(nameof(depth), $"{length} samples allow {most} levels of {wavelet}, not {depth}.");
        return found;
    }

    private Range Place(int band) => starts[band]..starts[band + 1];

    // A level's approximation on its way to the next. Two buffers take turns.
    private Span<double> Between(int level) => between[level % 2].Span[..(levels[level].Rows * channels)];
}
