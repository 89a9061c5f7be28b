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

    [Setting(
        "Gives the natural logarithm, which suits linear classifiers. "
            + "Without a taper, set \"low\" above 0 Hz, where only rounding error is left."
    )]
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
            return new Estimator(epochs, welch, first, count, startsEmpty: first == 0 && !isHann, Log);
        });
    }

    /// <param name="startsEmpty">
    /// True where the first bin is 0 Hz without a taper. Only rounding error is left there, so it is given as zero,
    /// which saves a pass, unless its logarithm is wanted.
    /// </param>
    private sealed class Estimator(EpochsInfo epochs, Welch welch, int first, int bins, bool startsEmpty, bool takesLog)
        : Processor<Epoch, FeatureVector>
    {
        private const string OtherRounding =
            "At 0 Hz only rounding error is left, and at this length it is not that of SignalFlow 0.1.0, "
            + "whose models may now decide close trials differently. Set \"low\" above 0, and train any model again.";

        private readonly AlignedBuffer values = new(bins * epochs.Channels.Count);
        private readonly int firstBin = startsEmpty ? 1 : first;
        private readonly int skipped = startsEmpty ? epochs.Channels.Count : 0;
        private readonly RoundingAtZero? rounding = startsEmpty && takesLog ? new(welch) : null;
        private SlidingWelch? shared;
        private double step;

        [MethodImpl(Simd.Hot)]
        public override void Process(Epoch item)
        {
            var density = values.Span[skipped..];
            if (!step.Equals(item.Stamp.Step))
            {
                step = item.Stamp.Step;
                shared = SlidingWelch.For(welch, step * epochs.Rate, firstBin, density.Length);
            }
            if (shared is null)
                welch.Compute(item.Samples.Span, firstBin, density);
            else
                shared.Compute(item.Samples.Span, density);
            rounding?.Compute(item.Samples.Span, values.Span[..skipped]);
            if (rounding is { IsAsReleased: false })
                Warn(OtherRounding);
            if (takesLog)
                Logarithm.OfPowers(values.Span);
            Emit(new FeatureVector(item.Stamp, values.Memory));
        }
    }
}
