using System.Numerics.Tensors;
using SignalFlow.Dsp;
using SignalFlow.Nodes;

namespace SignalFlow.Evaluation.Drafting;

/// <summary>Ensemble TRCA, for flicker that restarts at each cue. It needs no frequencies.</summary>
internal sealed record TrcaDecoder : Decoder
{
    private static readonly double[] LowerEdges = [6, 14, 22];

    public override ResponseKind Response => ResponseKind.Ssvep;

    public override string Name => "ensemble TRCA";

    public override double HighestFrequency(TrialSet set) => Math.Min(80, set.Highest);

    public override IEnumerable<Step> Filters(TrialSet set)
    {
        var high = HighestFrequency(set);
        double[][] bands = [.. LowerEdges.Where(low => low < high).Select(low => new[] { low, high })];
        yield return new("bank", new FilterBank { Bands = bands, Order = 2 });
    }

    public override IEnumerable<Step> Decisions(TrialSet set)
    {
        yield return new("choice", new Trca(), "The response is phase-locked to the cue, so its waveform is learned.");
    }

    public override Func<int, double[]> Fit(TrialSet set, int[] training)
    {
        var cut = Cutter(set);
        var epochs = training.ToDictionary(trial => trial, Epochs);
        var classes = training.GroupBy(trial => Classes.Of(set.Trials[trial])).ToList();
        TemplateScorer[] scorers = [.. Enumerable.Range(0, epochs[training[0]].Length).Select(FitBand)];
        return trial =>
        {
            var sums = new double[classes.Count];
            var own = new double[classes.Count];
            foreach (var (index, band) in Epochs(trial).Index())
            {
                scorers[index](band, own);
                TensorPrimitives.MultiplyAdd(own, BandWeight(index), sums, sums);
            }
            var scores = new double[Classes.Count];
            foreach (var (index, each) in classes.Index())
                scores[each.Key] = sums[index];
            return scores;
        };

        Matrix[] Epochs(int trial) => set.Remember(this, trial, () => cut(trial));

        TemplateScorer FitBand(int band)
        {
            var repeats = classes.ConvertAll(own => new Repeats(
                0,
                own.Key,
                [.. own.Select(trial => epochs[trial][band])],
                [.. own]
            ));
            return TaskRelatedComponents.Scorer(
                TaskRelatedComponents.Fit(repeats, 0),
                [.. repeats.Select(each => each.Template)]
            );
        }
    }
}
