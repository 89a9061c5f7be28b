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

    private static readonly int[] ChannelCounts = [1, 2, 3, 4, 6, 8, 12];
    private static readonly double[] Shares = [0.05, 0.1, 0.17, 0.25, 0.35, 0.45, 0.55, 0.65, 0.75, 0.87, 1];

    private readonly int[] trials = Spread([.. training.Where(trial => flicker.Classes.Of(set.Trials[trial]) >= 0)]);

    public CcaDecoder Run()
    {
        var best = Usual();
        if (trials.Length < 3)
            return best;
        best = Improve(best, ChannelSets(best), 0.5);
        best = Improve(best, Filters(best), 1);
        best = Improve(best, Ends(best), 0.5);
        best = Improve(best, Starts(best), 0.5);
        for (var round = 0; round < 3; round++)
        {
            var before = best;
            best = Improve(best, Toggles(best), 2);
            if (best == before)
                break;
        }
        return Improve(best, Filters(best), 1);
    }

    private static int[] Spread(int[] all) =>
        all.Length <= MostTrials
            ? all
            : [.. Enumerable.Range(0, MostTrials).Select(i => all[i * all.Length / MostTrials])];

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
    private CcaDecoder Improve(CcaDecoder best, IEnumerable<CcaDecoder> candidates, double caution)
    {
        var before = Merits(best);
        var most = LeastGain;
        foreach (var candidate in candidates.Distinct().Where(IsSound))
        {
            var gain = Gains.Cautious(Merits(candidate), before, caution);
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
    private double[] Merits(CcaDecoder decoder)
    {
        var score = decoder.Fit(set, trials);
        var rows = Array.ConvertAll(trials, trial =>
            Array.ConvertAll(score(trial), each => decoder.Bands > 1 ? Math.Sqrt(each) : each)
        );
        var truths = Array.ConvertAll(trials, trial => decoder.Classes.Of(set.Trials[trial]));
        double[] wrong = [.. rows.SelectMany((row, i) => row.Where((_, c) => c != truths[i]))];
        var scatter = Math.Max(1e-9, TensorPrimitives.StdDev<double>(wrong));
        return
        [
            .. rows.Zip(truths, (row, truth) => 1 / row.Sum(each => Math.Exp(1.3 * (each - row[truth]) / scatter))),
        ];
    }
}
