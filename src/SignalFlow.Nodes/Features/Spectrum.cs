using System.Runtime.CompilerServices;
using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

/// <summary>The window that samples are multiplied by before their spectrum is taken.</summary>
public enum Taper
{
    /// <summary>Rectangular: the narrowest peaks, and the most leakage.</summary>
    None,

    /// <summary>A raised cosine: wider peaks, and far less leakage.</summary>
    Hann,
}

[Node(
    "spectrum",
    "The power spectral density of each channel, by FFT of any length or by Welch's method. "
        + "Values are per hertz and named as in Oz@12.5.",
    In = StreamKinds.Epochs,
    Out = StreamKinds.Features
)]
public sealed record Spectrum : Node
{
    [Setting("The lowest frequency, included.", Unit = "Hz", Min = 0)]
    public double Low { get; init; }

    [Setting("The frequency to stop before. Up to and including Nyquist if left out.", Unit = "Hz", Above = 0)]
    public double? High { get; init; }

    [Setting(
        "The length of Welch's segments. The whole epoch if left out.",
        Unit = "s",
        Above = 0,
        Max = Shapes.MaxSeconds
    )]
    public double? Segment { get; init; }

    [Setting("The share of each segment that the next one overlaps.", Min = 0, Max = 0.99)]
    public double Overlap { get; init; } = 0.5;

    [Setting("The window function. Hann with \"segment\" and none without, if left out.")]
    public Taper? Taper { get; init; }

    [Setting("Gives the natural logarithm, which suits linear classifiers.")]
    public bool Log { get; init; }

    public override void Check(CheckContext context) => context.CheckBand(Low, High);

    public override Binding Bind(BindContext context)
    {
        var epochs = context.Input<EpochsInfo>();
        var samples = Segment is { } seconds ? Math.Round(seconds * epochs.Rate) : epochs.Length;
        if (samples < 2 || samples > epochs.Length)
            throw context.Fail(
                nameof(Segment),
                $"It must be from two samples to the epochs' {Phrase.Number(epochs.Length / epochs.Rate)} s."
            );
        var length = (int)samples;
        var (first, count) = context.SpectrumBins(length, Low, High ?? epochs.Rate / 2, includeHigh: High is null);

        var output = new FeaturesInfo(
            from bin in Enumerable.Range(first, count)
            let frequency = Phrase.Number(Math.Round(bin * epochs.Rate / length, 6))
            from channel in epochs.Channels
            select new FeatureInfo($"{channel.Name}@{frequency}") { Channel = channel.Name, Group = $"{frequency} Hz" }
        );
        return Binding.Of(epochs, output, () =>
        {
            var isHann = Taper is null ? Segment is not null : Taper == Nodes.Taper.Hann;
            var taper = isHann ? PowerSpectrum.Hann(length) : [.. Enumerable.Repeat(1.0, length)];
            var welch = new Welch(
                epochs.Length,
                taper,
                length - (int)(Overlap * length),
                epochs.Channels.Count,
                epochs.Rate
            );
            // Without a taper, only rounding error is left at 0 Hz, and leaving it out saves a pass. Its logarithm is
            // kept, since models have been trained on it.
            var emptyBins = first == 0 && !isHann && !Log ? 1 : 0;
            return new Estimator(epochs, welch, first, emptyBins, count, Log);
        });
    }

    /// <param name="emptyBins">So many of the bins, from the first, stay zero.</param>
    private sealed class Estimator(EpochsInfo epochs, Welch welch, int firstBin, int emptyBins, int bins, bool takesLog)
        : Processor<Epoch, FeatureVector>
    {
        private readonly AlignedBuffer values = new(bins * epochs.Channels.Count);
        private SlidingWelch? shared;
        private double step;

        [MethodImpl(Simd.Hot)]
        public override void Process(Epoch item)
        {
            var density = values.Span[(emptyBins * epochs.Channels.Count)..];
            if (!step.Equals(item.Stamp.Step))
            {
                step = item.Stamp.Step;
                shared = SlidingWelch.For(welch, step * epochs.Rate, firstBin + emptyBins, density.Length);
            }
            if (shared is null)
                welch.Compute(item.Samples.Span, firstBin + emptyBins, density);
            else
                shared.Compute(item.Samples.Span, density);
            if (takesLog)
                Logarithm.OfPowers(values.Span);
            Emit(new FeatureVector(item.Stamp, values.Memory));
        }
    }
}
