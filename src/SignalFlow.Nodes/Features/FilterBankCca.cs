using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

/// <summary>The weighted sum of the bands' squared correlations (Chen, Wang, Gao, Jung and Gao 2015).</summary>
internal sealed class FilterBankCca(EpochsInfo epochs, Band[] bands, SineReferences references)
    : Processor<Epoch, FeatureVector>,
        IParts
{
    // The second is made only if a second core comes to help.
    private readonly Worker?[] workers = [new(bands, references), null];
    private readonly WindowOverlap[] overlaps = Array.ConvertAll(bands, band => new WindowOverlap(epochs, band.Size));
    private readonly double[] correlations = new double[bands.Length * references.Frequencies];
    private readonly double[] scores = new double[references.Frequencies];
    private readonly double cost = bands.Sum(band =>
        0.5 * references.Length * band.Size * (band.Size + 2.0 * references.Columns)
    );
    private Epoch epoch;

    public override void Process(Epoch item)
    {
        epoch = item;
        // An odd band out comes last and alone, when the second core is free to help within it.
        var paired = bands.Length / SecondCore.Workers * SecondCore.Workers;
        SecondCore.For(this, paired, cost);
        for (var b = paired; b < bands.Length; b++)
            Run(b, worker: 0);

        Array.Clear(scores);
        for (var b = 0; b < bands.Length; b++)
        {
            var ofBand = CorrelationsOf(b);
            for (var f = 0; f < scores.Length; f++)
                scores[f] += bands[b].Weight * ofBand[f] * ofBand[f];
        }
        Emit(new FeatureVector(item.Stamp, scores));
    }

    public void Run(int part, int worker) =>
        (workers[worker] ??= new(bands, references)).Correlate(
            bands[part],
            overlaps[part],
            epoch,
            CorrelationsOf(part)
        );

    private Span<double> CorrelationsOf(int band) => correlations.AsSpan(band * scores.Length, scores.Length);

    /// <summary>Bands of one size share their buffers, which then stay in the cache.</summary>
    private sealed class Worker(Band[] bands, SineReferences references)
    {
        private readonly Scratch<double> samples = new();
        private readonly Dictionary<int, SineCorrelator> correlators = bands
            .Select(band => band.Size)
            .Distinct()
            .ToDictionary(size => size, size => new SineCorrelator(references, size));

        public void Correlate(Band band, WindowOverlap overlap, in Epoch epoch, Span<double> correlations) =>
            overlap.Correlate(correlators[band.Size], epoch.Stamp, band.In(epoch.Samples.Span, samples), correlations);
    }
}
