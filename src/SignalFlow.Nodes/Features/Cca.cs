using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

[Node("cca", "Scores SSVEP frequencies without calibration. Each value is the largest canonical correlation between the epoch and sines at one frequency " +
    "and its harmonics, and is named after that frequency.", In = StreamKinds.Epochs, Out = StreamKinds.Features)]
public sealed record Cca : Node
{
    [Setting("The flicker frequencies.", Unit = "Hz", Above = 0)]
    public required IReadOnlyList<double> Frequencies { get; init; }

    [Setting("How many multiples of each frequency to use, counting itself.", Min = 1, Max = 20)]
    public int Harmonics { get; init; } = 3;

    public override void Check(CheckContext context)
    {
        foreach (var twice in Frequencies.Select(Phrase.Number).GroupBy(name => name).Where(same => same.Count() > 1))
            context.Error(nameof(Frequencies), $"{twice.Key} Hz is listed twice. Remove one.");
    }

    public override Binding Bind(BindContext context)
    {
        var epochs = context.Input<EpochsInfo>();
        context.HarmonicsBelowNyquist(nameof(Frequencies), Frequencies.Max(), Harmonics);
        if (epochs.Length <= epochs.Channels.Count + 2 * Harmonics)
        {
            context.Error(null, $"With {epochs.Length} samples, {Phrase.Count(epochs.Channels.Count, "channel")} and {Phrase.Count(Harmonics, "harmonic")}, " +
                "every frequency would correlate perfectly. Lengthen the epochs, or select fewer channels.");
        }
        if ((double)epochs.Length * Harmonics * Simd.RoundUp(Frequencies.Count) > GraphBinder.MaxItemSize)
            context.Error(null, $"Its references would hold more than {GraphBinder.MaxItemSize} values. Use shorter epochs, or fewer frequencies.");

        var references = new Lazy<SineReferences>(() => new(Frequencies, Harmonics, epochs.Length, epochs.Rate));
        var output = new FeaturesInfo(Frequencies.Select(Phrase.Number).Distinct().Select(name => new FeatureInfo(name) { Group = name }));
        return Binding.Map(epochs, output, () => new SineCorrelator(references.Value, epochs.Channels.Count).Compute);
    }
}
