using System.Numerics.Tensors;
using SignalFlow.Dsp;

namespace SignalFlow.Evaluation;

/// <summary>The spectrum of up to four seconds after a marker, and how far each frequency stands out in it.</summary>
internal sealed class TrialSpectrum
{
    private const int Seconds = 4;
    private const int FirstBin = 2 * Seconds;
    private const int TopHertz = 48;

    // The neighbours of a frequency, in steps of the resolution. Nearer ones hold some of its own power.
    private const int Nearest = 3;
    private const int Furthest = 7;

    private readonly SharpenedView view;
    private readonly Welch periodogram;
    private readonly double[] stretch;
    private readonly double[] density;
    private readonly double[] prominence;

    public TrialSpectrum(double rate, SharpenedView view)
    {
        this.view = view;
        Length = (int)Math.Round(Seconds * rate);
        periodogram = Welch.Periodogram(Length, view.Width, rate);
        Bins = (int)(Math.Min(TopHertz, 0.45 * rate) * Seconds) - FirstBin;
        stretch = new double[Length * view.Width];
        density = new double[periodogram.BinCount * view.Width];
        prominence = new double[Bins * view.Width];
    }

    /// <summary>The most samples that it takes.</summary>
    public int Length { get; }

    public int Bins { get; }

    /// <summary>A row of the view's columns for each bin.</summary>
    public ReadOnlySpan<double> Density => density.AsSpan(FirstBin * view.Width, prominence.Length);

    /// <summary>Likewise: the logarithm of 1 plus the density over that of the neighbouring frequencies.</summary>
    public ReadOnlySpan<double> Prominence => prominence;

    public double Frequency(int bin) => (FirstBin + bin) * periodogram.BinWidth;

    public void Compute(RowRing samples, long first, int length)
    {
        Array.Clear(stretch);
        // A Tukey taper that is flat over its middle half, and whose mean square is 11/16.
        var gain = Math.Sqrt(Length / (11.0 / 16 * length));
        for (var t = 0; t < length; t++)
        {
            var taper = Math.Pow(double.SinPi(Math.Min(0.5, 2.0 * Math.Min(t, length - t) / length)), 2);
            TensorPrimitives.Multiply(samples[first + t], gain * taper, stretch.AsSpan(t * view.Width));
        }
        view.Complete(stretch);
        periodogram.Compute(stretch, density);
        var step = (int)Math.Round((double)Length / length);
        for (var bin = 0; bin < Bins; bin++)
            Compare(FirstBin + bin, step, prominence.AsSpan(bin * view.Width, view.Width));
    }

    private void Compare(int bin, int step, Span<double> result)
    {
        result.Fill(double.Epsilon);
        var count = 0;
        // Both sides count alike, or the slope of the spectrum would pass for a peak.
        var room = Math.Min(bin - Seconds, periodogram.BinCount - 1 - bin);
        for (var distance = Nearest * step; distance <= Math.Min(Furthest * step, room); distance += step)
        {
            TensorPrimitives.Add(result, density.AsSpan((bin - distance) * view.Width, view.Width), result);
            TensorPrimitives.Add(result, density.AsSpan((bin + distance) * view.Width, view.Width), result);
            count += 2;
        }
        if (count == 0)
        {
            result.Fill(Math.Log(2));
            return;
        }
        TensorPrimitives.Divide(density.AsSpan(bin * view.Width, view.Width), result, result);
        TensorPrimitives.Multiply(result, count, result);
        TensorPrimitives.LogP1(result, result);
    }
}
