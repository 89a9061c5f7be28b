using SignalFlow.Dsp;
using SignalFlow.Nodes;

namespace SignalFlow.Evaluation.Drafting;

/// <summary>LDA on each channel's means over short bins, for a response such as the P300.</summary>
internal sealed record EvokedDecoder : Decoder
{
    private const int MostFeatures = 320;

    /// <summary>A bin has 2 to the power of this many samples.</summary>
    public required int Levels { get; init; }

    public override ResponseKind Response => ResponseKind.Evoked;

    public override string Name => "LDA on the waveform";

    /// <summary>
    /// With bins of about 30 ms, or up to 120 ms where there are many channels, and a whole number of them.
    /// </summary>
    public static EvokedDecoder For(TrialSet set, CueClasses classes, ChannelSet channels, double seconds)
    {
        var levels = Math.Max(1, (int)Math.Round(Math.Log2(0.03 * set.Rate)));
        while (channels.Count * (set.Samples(seconds) >> levels) > MostFeatures && (1 << levels) < 0.08 * set.Rate)
            levels++;
        var samples = Math.Max(1, set.Samples(seconds) >> levels) << levels;
        return new()
        {
            Classes = classes,
            Channels = channels,
            Stretch = new(0, Math.Round(samples / set.Rate, 3)),
            Levels = levels,
        };
    }

    public override double HighestFrequency(TrialSet set) => Math.Min(20, set.Highest);

    public override IEnumerable<Step> Filters(TrialSet set)
    {
        yield return new(
            "band",
            new Butterworth
            {
                Low = 1,
                High = HighestFrequency(set),
                Order = 2,
            }
        );
    }

    public override IEnumerable<Step> Decisions(TrialSet set)
    {
        yield return new("level", new Detrend { Trend = Trend.Constant });
        yield return new(
            "shape",
            new Dwt
            {
                Wavelet = "haar",
                Levels = Levels,
                Bands = [$"A{Levels}"],
            },
            "The waveform, "
                + $"as each channel's sums over {Phrase.Number(Math.Round(1000 * (1 << Levels) / set.Rate))} ms."
        );
        yield return new("choice", new Lda());
    }

    public override Func<int, double[]> Fit(TrialSet set, int[] training)
    {
        var cut = Cutter(set);
        return FitLda(set, training, trial => set.Remember(this, trial, () => [Binned(cut(trial)[0])])[0].Values);
    }

    /// <summary>The channel in which the classes' mean waveforms differ most, beside its own size.</summary>
    public ChannelInfo Clearest(TrialSet set)
    {
        var cut = Cutter(set);
        var classes = Enumerable
            .Range(0, set.Trials.Count)
            .Where(trial => Classes.Of(set.Trials[trial]) >= 0)
            .GroupBy(trial => Classes.Of(set.Trials[trial]), trial => Binned(cut(trial)[0]))
            .Select(own => own.ToList())
            .ToList();
        var means = classes.ConvertAll(Matrix.Mean);
        var overall = Matrix.Mean(means);
        var between = Matrix.Sum(means.Select(mean => (mean - overall).Gram()));
        var total = Matrix.Sum(classes.SelectMany(own => own).Select(epoch => epoch.Gram()));
        var best = Enumerable.Range(0, Channels.Count).MaxBy(c => between[c, c] / total[c, c]);
        return set.Channels[Channels.Indices[best]];
    }

    private Matrix Binned(Matrix epoch)
    {
        var bins = new Matrix(((epoch.Rows - 1) >> Levels) + 1, epoch.Columns);
        for (var i = 0; i < epoch.Values.Length; i++)
            bins.Values[(i / epoch.Columns >> Levels) * epoch.Columns + i % epoch.Columns] += epoch.Values[i];
        return bins;
    }
}
