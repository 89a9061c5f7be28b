using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

[Node(
    "cca",
    "Scores SSVEP frequencies without calibration. "
        + "Each value is the largest canonical correlation between the epoch and sines at one frequency "
        + "and its harmonics, and is named after that frequency. After a filterbank it is FBCCA: "
        + "the weighted sum of the bands' squared correlations.",
    In = StreamKinds.Epochs,
    Out = StreamKinds.Features
)]
public sealed record Cca : Node
{
    [Setting("The flicker frequencies. If left out, it scores the targets of a stimulus node.", Unit = "Hz", Above = 0)]
    public IReadOnlyList<double> Frequencies { get; init; } = [];

    [Setting("How many multiples of each frequency to use, counting itself.", Min = 1, Max = 20)]
    public int Harmonics { get; init; } = 3;

    public override void Check(CheckContext context)
    {
        var frequencies = Frequencies.Count > 0 ? Frequencies : context.Before<StimulusNode>()?.Frequencies;
        if (frequencies is null)
            context.Error(
                nameof(Frequencies),
                "It is missing. Add the flicker frequencies, here or in a stimulus node."
            );
        else
            context.CheckDistinct(nameof(Frequencies), frequencies);
    }

    public override Binding Bind(BindContext context)
    {
        var epochs = context.Input<EpochsInfo>();
        var bands = Band.Of(epochs);
        var targets = Targets(context);
        double[] frequencies = [.. targets.Select(target => target.Frequency!.Value)];
        context.HarmonicsBelowNyquist(nameof(Frequencies), frequencies.Max(), Harmonics);
        context.CheckReferences(frequencies.Length, Harmonics);
        var references = new Lazy<SineReferences>(() => new(frequencies, Harmonics, epochs.Length, epochs.Rate));
        var output = new FeaturesInfo(
            targets.Select(target => target.Name).Distinct().Select(name => new FeatureInfo(name) { Group = name })
        );
        return bands is [{ Name: null }]
            ? Binding.Of(epochs, output, () => new OneBand(epochs, references.Value))
            : Binding.Of(epochs, output, () => new FilterBankCca(epochs, bands, references.Value));
    }

    private IReadOnlyList<StimulusTarget> Targets(BindContext context)
    {
        if (Frequencies.Count > 0)
            return [.. Frequencies.Select(frequency => new StimulusTarget(Phrase.Number(frequency), frequency))];
        context.StopIfErrors();
        return context.Stimulus().Targets;
    }

    private sealed class OneBand(EpochsInfo epochs, SineReferences references) : Processor<Epoch, FeatureVector>
    {
        private readonly SineCorrelator correlator = new(references, epochs.Channels.Count);
        private readonly WindowOverlap overlap = new(epochs, epochs.Channels.Count);
        private readonly double[] scores = new double[references.Frequencies];

        public override void Process(Epoch item)
        {
            var samples = new MatrixView(
                item.Samples.Span,
                epochs.Length,
                epochs.Channels.Count,
                epochs.Channels.Count
            );
            overlap.Correlate(correlator, item.Stamp, samples, scores);
            Emit(new FeatureVector(item.Stamp, scores));
        }
    }
}
