using System.Numerics.Tensors;

namespace SignalFlow.Evaluation.Drafting;

/// <summary>
/// Tunes CCA one setting at a time, from usual values. A change must gain more than its standard error, so that a few
/// trials leave the defaults alone.
/// </summary>
internal sealed class CcaSearch(TrialSet set, Flicker flicker, int[] training)
{
    private const int MostTrials = 80;
    private const double LeastGain = 0.004;
    private const int FewestToTrim = 12;
    private const double TrimmingLoss = 0.015;

    /// <summary>Lets the epoch close in on the response even where every trial is right anyway.</summary>
    private const double LeadWeight = 0.08;

    private static readonly int[] ChannelCounts = [1, 2, 3, 4, 6, 8, 12];
    private static readonly double[] Shares = [0.05, 0.1, 0.17, 0.25, 0.35, 0.45, 0.55, 0.65, 0.75, 0.87, 1];

    private readonly int[] trials = TrialSet.Spread(
        [.. training.Where(trial => flicker.Classes.Of(set.Trials[trial]) >= 0)],
        MostTrials
    );

    public CcaDecoder Run()
    {
        var best = Usual();
        if (trials.Length < 3)
            return best;
        best = Improve(best, ChannelSets(best), 0.5);
        best = Improve(best, Filters(best), 1);
        best = Improve(best, Ends(best), 0.5, LeadWeight);
        best = Improve(best, Starts(best), 0.5, LeadWeight);
        for (var round = 0; round < 3; round++)
        {
            var before = best;
            best = Improve(best, Toggles(best), 2);
            if (best == before)
                break;
        }
        return Trim(Improve(best, Filters(best), 1));
    }

    // A recording often stops with its last trial, which an epoch that runs on into the pause would lose.
    private CcaDecoder Trim(CcaDecoder best)
    {
        if (trials.Length < FewestToTrim)
            return best;
        var merit = Merits(best).Average();
        return Ends(best)
            .Where(shorter => shorter.Stretch.End >= 0.7 * set.Seconds && shorter.Stretch.End < best.Stretch.End)
            .Where(IsSound)
            .FirstOrDefault(shorter => Merits(shorter).Average() > merit - TrimmingLoss, best);
    }

    private CcaDecoder Usual()
    {
        var occipital = FlickerFinder.Occipital(set)[0];
        int[] eeg = [.. flicker.Ranking.Intersect(ChannelSet.Eeg(set.Channels).Indices)];
        var usual = new CcaDecoder
        {
            Classes = flicker.Classes,
            Channels = occipital.Count > 1 ? occipital : ChannelSet.Of(eeg.Take(eeg.Length <= 8 ? 8 : 4)),
            Stretch = flicker.Seen.Stretch,
            Harmonics = 3,
            Bands = 3,
        };
        return usual with { Harmonics = Math.Min(usual.Harmonics, usual.MostHarmonics(set)) };
    }

    private IEnumerable<CcaDecoder> ChannelSets(CcaDecoder best) =>
        FlickerFinder
            .Occipital(set)
            .Concat(ChannelCounts.Append(ChannelSet.Most).Select(count => ChannelSet.Of(flicker.Ranking.Take(count))))
            .Select(channels => best with { Channels = channels });

    private IEnumerable<CcaDecoder> Toggles(CcaDecoder best) =>
        flicker
            .Ranking.Take(12)
            .Union(best.Channels.Indices)
            .Take(16)
            .Select(c => best with { Channels = best.Channels.Toggle(c) });

    private IEnumerable<CcaDecoder> Filters(CcaDecoder best) =>
        [
            best with
            {
                Tilts = !best.Tilts,
            },
            best with
            {
                Bands = best.Bands == 1 ? 3 : 1,
            },
            best with
            {
                Bands = best.Bands == 1 ? 3 : 1,
                Tilts = !best.Tilts,
            },
            .. Enumerable
                .Range(1, Math.Min(5, best.MostHarmonics(set)))
                .Select(count => best with { Harmonics = count }),
        ];

    private IEnumerable<CcaDecoder> Ends(CcaDecoder best) =>
        Shares
            .Where(share => share > 0.3)
            .Select(share => best with { Stretch = Stretch.Tidy(best.Stretch.Start, share * set.Seconds) });

    private IEnumerable<CcaDecoder> Starts(CcaDecoder best) =>
        Shares
            .Where(share => share < 0.5)
            .Select(share => share * set.Seconds)
            .Prepend(FlickerFinder.Latency)
            .Select(start => best with { Stretch = Stretch.Tidy(start, best.Stretch.End) });

    /// <param name="caution">How many standard errors are taken off each gain.</param>
    private CcaDecoder Improve(
        CcaDecoder best,
        IEnumerable<CcaDecoder> candidates,
        double caution,
        double leadWeight = 0
    )
    {
        var before = Merits(best, leadWeight);
        var most = LeastGain;
        foreach (var candidate in candidates.Distinct().Where(IsSound))
        {
            var gain = Gains.Cautious(Merits(candidate, leadWeight), before, caution);
            if (gain > most)
            {
                best = candidate;
                most = gain;
            }
        }
        return best;
    }

    private bool IsSound(CcaDecoder decoder) =>
        decoder.Channels.Count > 0
        && decoder.Stretch.Length >= 0.5
        && set.Samples(decoder.Stretch.Length) > 3 * (decoder.Channels.Count + 2 * decoder.Harmonics);

    // Each trial's chance of being right, from its lead in units of the wrong classes' scatter. Unlike a count of hits,
    // that still tells two decoders apart on a few trials.
    private double[] Merits(CcaDecoder decoder, double leadWeight = 0)
    {
        var score = decoder.Fit(set, trials);
        var rows = Array.ConvertAll(trials, trial =>
            Array.ConvertAll(score(trial), each => decoder.Bands > 1 ? Math.Sqrt(each) : each)
        );
        var truths = Array.ConvertAll(trials, trial => decoder.Classes.Of(set.Trials[trial]));
        double[] wrong = [.. rows.SelectMany((row, i) => row.Where((_, c) => c != truths[i]))];
        var scatter = Math.Max(1e-9, TensorPrimitives.StdDev<double>(wrong));
        return [.. rows.Zip(truths, Merit)];

        double Merit(double[] row, int truth)
        {
            var lead = (row[truth] - row.Where((_, c) => c != truth).Max()) / scatter;
            var chance = 1 / row.Sum(each => Math.Exp(1.3 * (each - row[truth]) / scatter));
            return chance + leadWeight * Math.Log(1 + Math.Max(0, lead));
        }
    }
}
