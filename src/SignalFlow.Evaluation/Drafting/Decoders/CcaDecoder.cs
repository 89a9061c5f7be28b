using SignalFlow.Dsp;
using SignalFlow.Nodes;

namespace SignalFlow.Evaluation.Drafting;

/// <summary>CCA or FBCCA, for classes that are named in hertz.</summary>
internal sealed record CcaDecoder : Decoder
{
    /// <summary>Over a longer stretch, a flicker that is a hundredth of a hertz off falls out of step.</summary>
    private const double LongestEpoch = 8;

    private const double PieceSeconds = 4;
    private const double PieceStep = 2;

    public required int Harmonics { get; init; }

    /// <summary>How many bands the filter bank has; 1 for none.</summary>
    public int Bands { get; init; } = 1;

    /// <summary>Whether the spectrum is tilted, so that slow rhythms do not outweigh the flicker.</summary>
    public bool Tilts { get; init; }

    /// <summary>Whether LDA takes the place of argmax.</summary>
    public bool Calibrates { get; init; }

    /// <summary>Whether the scores of shorter epochs are added up over the trial. It excludes LDA.</summary>
    public bool Slides => Stretch.Length > LongestEpoch;

    public override EpochNode Epoch =>
        Slides ? base.Epoch with { Length = PieceSeconds, Step = PieceStep, End = Stretch.End } : base.Epoch;

    public override ResponseKind Response => ResponseKind.Ssvep;

    public override bool Learns => Calibrates;

    public override string Name => (Bands > 1 ? "FBCCA" : "CCA") + (Calibrates ? " and LDA" : "");

    private double[] Frequencies => Classes.Frequencies;

    /// <summary>The most harmonics that the cca node takes at this rate.</summary>
    public int MostHarmonics(TrialSet set) => (int)(0.499 * set.Rate / Frequencies.Max());

    public override double HighestFrequency(TrialSet set) =>
        Math.Max(
            Math.Min(set.Highest, Math.Ceiling(Math.Max(40, Harmonics * Frequencies.Max() + 4))),
            Frequencies.Max()
        );

    public override IEnumerable<Step> Filters(TrialSet set)
    {
        var high = HighestFrequency(set);
        var lowest = Frequencies.Min();
        if (Tilts)
            yield return new(
                "tilt",
                new Butterworth { Low = Math.Floor(Frequencies.Max()), Order = 1 },
                "Flattens the spectrum, so that slow rhythms do not outweigh the flicker."
            );
        double[][] bands =
        [
            .. Enumerable
                .Range(1, Bands)
                .Select(n => new[] { Math.Max(n * lowest / 2, Math.Floor(n * lowest - 1.5)), high })
                .Where((band, index) => index == 0 || band[0] < high - 8),
        ];
        yield return bands.Length == 1
            ? new("band", new Butterworth { Low = bands[0][0], High = high })
            : new("bank", new FilterBank { Bands = bands }, "Each band starts one harmonic higher.");
    }

    public override IEnumerable<Step> Decisions(TrialSet set)
    {
        yield return new("scores", new Cca { Frequencies = Frequencies, Harmonics = Harmonics });
        yield return Calibrates
            ? new("choice", new Lda(), "Learns how strongly this user responds to each frequency.")
            : new("choice", new Argmax(), "Nothing is learned, so the graph runs without training.");
        if (Slides)
            yield return new("sum", new Accumulate(), "Adds up a trial's epochs. With a \"margin\" it decides sooner.");
    }

    public override Func<int, double[]> Fit(TrialSet set, int[] training)
    {
        var key = this with { Calibrates = false };
        var cut = Cutter(set);
        SineCorrelator? correlator = null;
        return Calibrates ? FitLda(set, training, Scores) : Scores;

        double[] Scores(int trial) => set.Remember(key, trial, () => [Correlate(cut(trial))])[0].Values;

        Matrix Correlate(Matrix[] bands)
        {
            var length = Slides ? set.Samples(PieceSeconds) : bands[0].Rows;
            var step = set.Samples(PieceStep);
            correlator ??= new SineCorrelator(Frequencies, Harmonics, length, Channels.Count, set.Rate);
            var sums = new Matrix(1, Classes.Count);
            var own = new double[Classes.Count];
            foreach (var (index, band) in bands.Index())
            {
                for (var start = 0; start + length <= band.Rows; start += step)
                {
                    correlator.Compute(band.Values.AsSpan(start * band.Columns, length * band.Columns), own);
                    for (var f = 0; f < own.Length; f++)
                        sums.Values[f] += bands.Length == 1 ? own[f] : BandWeight(index) * own[f] * own[f];
                }
            }
            return sums;
        }
    }
}
