using SignalFlow.Dsp;

namespace SignalFlow.Studio;

/// <summary>Welch's spectrum of each channel.</summary>
/// <param name="Step">Hertz from one bin to the next.</param>
/// <param name="Bins">A row of channels per bin, from 0 Hz.</param>
internal sealed record PowerDensity(double Step, double[] Bins)
{
    private const double HighestHertz = 100;
    private const int FewestSamples = 16;

    /// <summary>Null for too few samples.</summary>
    public static PowerDensity? Of(double[] samples, SignalInfo signal, double segmentSeconds)
    {
        var length = samples.Length / signal.Size;
        var segment = (int)Math.Min(length, Math.Round(signal.Rate * segmentSeconds));
        if (segment < FewestSamples)
            return null;
        var bins = new double[Welch.Bins(segment, signal.Rate, 0, HighestHertz, includeHigh: true).Count * signal.Size];
        new Welch(length, PowerSpectrum.Hann(segment), segment / 2, signal.Size, signal.Rate).Compute(samples, 0, bins);
        return new PowerDensity(signal.Rate / segment, bins);
    }
}
