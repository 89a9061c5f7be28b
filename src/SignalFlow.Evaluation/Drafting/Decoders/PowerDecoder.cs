using SignalFlow.Dsp;
using SignalFlow.Nodes;

namespace SignalFlow.Evaluation.Drafting;

/// <summary>Filter-bank CSP and LDA, for a rhythm that grows or fades, as in imagined movement.</summary>
internal sealed record PowerDecoder : Decoder
{
    /// <summary>The banks to choose from. The first is the mu and the beta rhythm.</summary>
    public static readonly double[][][] Banks =
    [
        [
            [8, 13],
            [13, 30],
        ],
        [
            [8, 30],
        ],
        [
            [8, 13],
        ],
        [
            [4, 8],
            [8, 13],
            [13, 20],
            [20, 30],
        ],
    ];

    /// <summary>One of <see cref="Banks"/>.</summary>
    public double[][] Bands { get; init; } = Banks[0];

    public override ResponseKind Response => ResponseKind.Power;

    public override string Name => "CSP and LDA";

    private int Components => Math.Min(Channels.Count, Math.Min(2 * Classes.Count, 8));

    public override double HighestFrequency(TrialSet set) => Bands[^1][1];

    public override IEnumerable<Step> Filters(TrialSet set)
    {
        yield return Bands is [var only]
            ? new("band", new Butterworth { Low = only[0], High = only[1] })
            : new("bank", new FilterBank { Bands = Bands });
    }

    public override IEnumerable<Step> Decisions(TrialSet set)
    {
        yield return new(
            "powers",
            new Csp { Components = Components },
            "Learns where on the scalp the power differs between the classes."
        );
        yield return new("choice", new Lda());
    }

    public override Func<int, double[]> Fit(TrialSet set, int[] training)
    {
        var cut = Cutter(set);
        var classes = training.GroupBy(trial => Classes.Of(set.Trials[trial])).OrderBy(own => own.Key).ToList();
        Matrix[] filters = [.. Enumerable.Range(0, Bands.Length).Select(FitBand)];
        return FitLda(set, training, trial => [.. Covariances(trial).Zip(filters, LogPowers).SelectMany(band => band)]);

        Matrix[] Covariances(int trial) =>
            set.Remember(this, trial, () => Array.ConvertAll(cut(trial), band => 1.0 / band.Rows * band.Gram()));

        Matrix FitBand(int band) =>
            CommonSpatialPatterns.Fit(
                classes.ConvertAll(own => Matrix.Mean([.. own.Select(trial => Covariances(trial)[band])])),
                Components
            );
    }

    private static IEnumerable<double> LogPowers(Matrix covariance, Matrix filters)
    {
        var filtered = filters.Cross(covariance * filters);
        return Enumerable.Range(0, filtered.Rows).Select(k => Math.Log(Math.Max(filtered[k, k], 1e-30)));
    }
}
