using System.Runtime.CompilerServices;
using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

/// <summary>
/// A built-in node that scores flicker frequencies by the periodogram at each of them and at its harmonics.
/// </summary>
public abstract record ToneNode : Node
{
    private protected ToneNode() { }

    [Setting("The flicker frequencies. They need not fall on the steps of the FFT.", Unit = "Hz", Above = 0)]
    public required IReadOnlyList<double> Frequencies { get; init; }

    [Setting("How many multiples of each frequency to average, counting itself.", Min = 1, Max = 20)]
    public int Harmonics { get; init; } = 1;

    [Setting("Gives a value for each channel, named as in Oz@12, instead of their mean.")]
    public bool PerChannel { get; init; }

    public override void Check(CheckContext context) => context.CheckDistinct(nameof(Frequencies), Frequencies);

    /// <param name="sides">
    /// The steps of the spectrum on each side that a power is divided by; 0 for the power itself.
    /// </param>
    private protected Binding Bind(BindContext context, int sides)
    {
        var epochs = context.Input<EpochsInfo>();
        var (channels, step, span) = (epochs.Channels.Count, epochs.Rate / epochs.Length, 2 * sides + 1);
        context.HarmonicsBelowNyquist(nameof(Frequencies), Frequencies.Max(), Harmonics);
        if (
            !context.HasErrors
            && (Frequencies.Min() <= sides * step || Frequencies.Max() * Harmonics + sides * step >= epochs.Rate / 2)
        )
        {
            context.Error(
                "neighbours",
                $"{Phrase.Count(sides, "step")} of {Phrase.Number(step)} Hz "
                    + "from a frequency would reach 0 Hz or the Nyquist frequency. "
                    + "Use fewer, or lengthen the epochs."
            );
        }
        context.Reserve(
            null,
            2.0 * Frequencies.Count * Harmonics * span * Math.Max(epochs.Length, channels),
            "Use shorter epochs, or fewer frequencies."
        );

        var output = new FeaturesInfo(
            Frequencies
                .Select(Phrase.Number)
                .Distinct()
                .SelectMany(name =>
                    PerChannel
                        ? epochs.Channels.Select(channel => new FeatureInfo($"{channel.Name}@{name}")
                        {
                            Channel = channel.Name,
                            Group = $"{name} Hz",
                        })
                        : [new FeatureInfo(name) { Group = name }]
                )
        );
        return Binding.Map(epochs, output, () =>
        {
            var tones =
                from f in Frequencies
                from h in Enumerable.Range(1, Harmonics)
                from k in Enumerable.Range(-sides, span)
                select h * f + k * step;
            var meter = new TonePower([.. tones], epochs.Length, channels, epochs.Rate);
            return (samples, values) => Score(meter.Compute(samples), channels, sides, values);
        });
    }

    [MethodImpl(Simd.Hot)]
    private void Score(ReadOnlySpan<double> powers, int channels, int sides, Span<double> values)
    {
        values.Clear();
        // The mean of the neighbours, over the harmonics, and perhaps over the channels.
        var weight = (double)Math.Max(1, 2 * sides) / Harmonics / (PerChannel ? 1 : channels);
        for (var tone = 0; tone < Frequencies.Count * Harmonics; tone++)
        {
            var frequency = tone / Harmonics;
            for (var c = 0; c < channels; c++)
            {
                var centre = (tone * (2 * sides + 1) + sides) * channels + c;
                var noise = sides == 0 ? 1.0 : 0;
                for (var k = 1; k <= sides; k++)
                    noise += powers[centre - k * channels] + powers[centre + k * channels];
                if (noise > 0)
                    values[PerChannel ? frequency * channels + c : frequency] += weight * powers[centre] / noise;
            }
        }
    }
}
