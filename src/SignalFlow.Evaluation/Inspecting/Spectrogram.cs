using System.Numerics.Tensors;
using SignalFlow.Dsp;

namespace SignalFlow.Evaluation;

/// <summary>
/// The spectrum of each second of a signal, four times a second. A frame holds the fourth root of the density, which is
/// close to normally distributed, as a row of the view for each frequency from 3 to 45 Hz.
/// </summary>
internal sealed class Spectrogram
{
    public const int FramesPerSecond = 4;

    private const int FirstBin = 3;
    private const int LastBin = 45;

    private readonly SharpenedView view;
    private readonly Welch welch;
    private readonly int length;
    private readonly int channels;
    private readonly double[] second;
    private readonly double[] density;
    private readonly double[] change;
    private readonly Moments densities;
    private readonly Moments levels;
    private readonly Moments changes;

    public Spectrogram(double rate, SharpenedView view, int secondsHeld)
    {
        this.view = view;
        channels = view.Width;
        length = (int)Math.Round(rate);
        Hop = length / FramesPerSecond;
        Step = Hop / rate;
        welch = new Welch(length, channels, rate, length, 0);
        Bins = Math.Min(LastBin, (int)(0.45 * length)) - FirstBin + 1;
        second = new double[length * channels];
        density = new double[welch.BinCount * channels];
        change = new double[Bins * channels];
        Frames = new RowRing((int)(secondsHeld / Step), change.Length);
        densities = new Moments(1, density.Length);
        levels = new Moments(1, change.Length);
        changes = new Moments(1, change.Length);
    }

    public RowRing Frames { get; }

    /// <summary>The frequencies in a frame.</summary>
    public int Bins { get; }

    /// <summary>The samples from one frame to the next.</summary>
    public int Hop { get; }

    /// <summary>The same in seconds.</summary>
    public double Step { get; }

    public double Frequency(int bin) => (FirstBin + bin) * welch.BinWidth;

    /// <summary>The nearest bin, or null outside the frames' range.</summary>
    public int? BinOf(double frequency)
    {
        var bin = (int)Math.Round(frequency / welch.BinWidth) - FirstBin;
        return bin >= 0 && bin < Bins ? bin : null;
    }

    /// <summary>The frame whose middle is nearest to a sample.</summary>
    public long FrameAt(long sample) => (long)Math.Round((sample - length / 2.0) / Hop);

    /// <summary>The mean of a cell over all frames.</summary>
    public double Usual(int cell) => levels.Mean(0, cell);

    /// <summary>The variance of a cell from one second to the next, which a lasting response does not raise.</summary>
    public double Scatter(int cell) => changes.Count(0) < 2 ? levels.Variance(0, cell) : changes.Variance(0, cell) / 2;

    /// <summary>The mean density of a channel from 1 Hz up; empty if no segment was a second long.</summary>
    public IEnumerable<(double Hertz, double Density)> Spectrum(int channel) =>
        Enumerable
            .Range(1, densities.Count(0) == 0 ? 0 : (int)(0.42 * length))
            .Select(bin => (bin * welch.BinWidth, densities.Mean(0, bin * channels + channel)));

    /// <summary>Is called after each new sample.</summary>
    public void Update(RowRing samples)
    {
        if (samples.Count < length || (samples.Count - length) % Hop != 0)
            return;
        samples.CopyTo(samples.Count - length, second, channels);
        view.Complete(second);
        welch.Compute(second, density);
        densities.Add(0, density);
        var frame = Frames.Next();
        TensorPrimitives.Sqrt(density.AsSpan(FirstBin * channels, frame.Length), frame);
        TensorPrimitives.Sqrt(frame, frame);
        levels.Add(0, frame);
        if (Frames.Count <= FramesPerSecond)
            return;
        TensorPrimitives.Subtract(frame, Frames[Frames.Count - 1 - FramesPerSecond], change);
        changes.Add(0, change);
    }
}
