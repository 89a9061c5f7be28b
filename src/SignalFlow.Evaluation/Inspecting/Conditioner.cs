using SignalFlow.Dsp;

namespace SignalFlow.Evaluation;

/// <summary>
/// Prepares a raw signal for the eye: without its offset, at 400 Hz at most, and in a second copy without hum.
/// </summary>
internal sealed class Conditioner
{
    public const double LowHertz = 0.5;
    public const double SmoothHertz = 30;

    private const double LeastRate = 200;

    /// <summary>Beyond this a value counts as missing, since its powers would overflow.</summary>
    private const double Largest = 1e30;

    private readonly IirFilter[] widening;
    private readonly IirFilter[] smoothing;
    private readonly double[] held;
    private readonly double[] wide;
    private readonly double[] smooth;
    private readonly double[] spare;
    private long seen;

    public Conditioner(SignalInfo signal)
    {
        Stride = Math.Max(1, (int)(signal.Rate / LeastRate));
        Rate = signal.Rate / Stride;
        List<FilterDesign> first = [FilterDesign.Butterworth(1, LowHertz, null, stop: false, signal.Rate)];
        if (Stride > 1)
            first.Add(FilterDesign.Butterworth(8, null, 0.42 * Rate, stop: false, signal.Rate));
        List<FilterDesign> second =
        [
            FilterDesign.Butterworth(4, null, Math.Min(SmoothHertz, 0.45 * Rate), stop: false, Rate),
            .. MainsHum.Frequencies.Where(hum => hum < 0.49 * Rate).Select(hum => FilterDesign.Notch([hum], 8, Rate)),
        ];
        widening = [.. first.Select(design => new IirFilter(design, signal.Size))];
        smoothing = [.. second.Select(design => new IirFilter(design, signal.Size))];
        held = new double[signal.Size];
        wide = new double[signal.Size];
        smooth = new double[signal.Size];
        spare = new double[signal.Size];
    }

    /// <summary>One sample in this many is kept.</summary>
    public int Stride { get; }

    public double Rate { get; }

    /// <summary>The last sample that was kept, from 0.5 Hz up.</summary>
    public ReadOnlySpan<double> Wide => wide;

    /// <summary>The same from 0.5 to 30 Hz.</summary>
    public ReadOnlySpan<double> Smooth => smooth;

    public void Restart()
    {
        seen = 0;
        foreach (var filter in widening.Concat(smoothing))
            filter.Restart();
    }

    /// <returns>Whether this sample is kept.</returns>
    public bool Add(ReadOnlySpan<double> sample)
    {
        for (var c = 0; c < held.Length; c++)
            held[c] = Math.Abs(sample[c]) < Largest ? sample[c] : held[c];
        Filter(widening, held, wide);
        if (seen++ % Stride != 0)
            return false;
        Filter(smoothing, wide, smooth);
        return true;
    }

    private void Filter(IirFilter[] filters, double[] input, double[] output)
    {
        input.CopyTo(output, 0);
        foreach (var filter in filters)
        {
            output.CopyTo(spare, 0);
            filter.Process(spare, output);
        }
    }
}
