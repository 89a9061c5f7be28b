using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

/// <summary>
/// Correlates the epochs of one band, and shares work between them where their stamps say that they overlap.
/// </summary>
internal sealed class WindowOverlap(EpochsInfo epochs, int channels)
{
    private SlidingGram? shared;
    private double step;

    public void Correlate(SineCorrelator correlator, in Stamp stamp, MatrixView samples, Span<double> result)
    {
        if (!step.Equals(stamp.Step))
        {
            step = stamp.Step;
            shared = SlidingGram.For(epochs.Length, channels, step * epochs.Rate);
        }
        if (shared is null || stamp.Index < 0)
            correlator.Compute(samples, result);
        else
            correlator.Compute(samples, shared, (long)Math.Round(stamp.Index * step * epochs.Rate), result);
    }
}
