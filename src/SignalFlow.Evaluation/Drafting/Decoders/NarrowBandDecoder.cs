using SignalFlow.Dsp;
using SignalFlow.Learning;
using SignalFlow.Nodes;

namespace SignalFlow.Evaluation.Drafting;

/// <summary>
/// Covariances in a narrow band at each frequency and its double. Unlike CCA it learns where on the scalp the flicker
/// shows, which helps where that is weak, and it can tell flicker from rest.
/// </summary>
internal sealed record NarrowBandDecoder : Decoder
{
    /// <summary>The tangent space changes little with its reference, so this many trials stand for all.</summary>
    private const int ReferenceTrials = 24;

    private const int MostFeatures = 600;

    /// <summary>Classes that are named in hertz.</summary>
    public required CueClasses Flickers { get; init; }

    public override ResponseKind Response => ResponseKind.Ssvep;

    public override string Name => "narrow-band covariances";

    public bool IsAffordable => Flickers.Count * Channels.Count * (Channels.Count + 1) <= MostFeatures;

    public override double HighestFrequency(TrialSet set) => Bands(set)[^1][1];

    public override IEnumerable<Step> Filters(TrialSet set)
    {
        yield return new("bank", new FilterBank { Bands = Bands(set), Order = 2 }, "Each frequency, and its double.");
    }

    public override IEnumerable<Step> Decisions(TrialSet set)
    {
        yield return new("spread", new Tangent(), "Learns where on the scalp the flicker shows.");
        yield return new("choice", new Logistic());
    }

    public override Func<int, double[]> Fit(TrialSet set, int[] training)
    {
        var cut = Cutter(set);
        var shrinkage = new Tangent().Shrinkage;
        var reference = TrialSet.Spread(training, ReferenceTrials).Select(Covariances).ToList();
        TangentSpace[] spaces =
        [
            .. reference[0]
                .Select(
                    (_, band) =>
                        new TangentSpace(TangentSpace.Mean(reference.ConvertAll(own => own[band]), set.Cancellation))
                ),
        ];
        return FitClassifier(new LogisticTrainer(), set, training, Features);

        Matrix[] Covariances(int trial) =>
            set.Remember(this, trial, () => Array.ConvertAll(cut(trial), band => Covariance.Shrunk(band, shrinkage)));

        double[] Features(int trial)
        {
            var size = Channels.Count * (Channels.Count + 1) / 2;
            var features = new double[size * spaces.Length];
            foreach (var (band, covariance) in Covariances(trial).Index())
                spaces[band].Project(covariance.Values, features.AsSpan(band * size, size));
            return features;
        }
    }

    private double[][] Bands(TrialSet set)
    {
        var centres = Flickers.Frequencies.Union(Flickers.Frequencies.Select(f => 2 * f).Where(f => f < set.Highest));
        return
        [
            .. centres.Order().Select(centre => new[] { Math.Round(centre - 0.5, 6), Math.Round(centre + 0.5, 6) }),
        ];
    }
}
