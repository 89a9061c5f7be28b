using SignalFlow.Dsp;
using SignalFlow.Learning;
using SignalFlow.Nodes;

namespace SignalFlow.Evaluation.Drafting;

/// <summary>A node of a draft. It follows the one before it.</summary>
internal sealed record Step(string Id, Node Node, string? Comment = null);

/// <summary>
/// A candidate for the draft. It scores trials with the arithmetic of its nodes but without a graph, so that candidates
/// and folds can share work. Equal decoders give equal scores.
/// </summary>
internal abstract record Decoder
{
    public required CueClasses Classes { get; init; }

    public required ChannelSet Channels { get; init; }

    public required Stretch Stretch { get; init; }

    public abstract ResponseKind Response { get; }

    public virtual bool Learns => true;

    /// <summary>The node that cuts its epochs, without the labels.</summary>
    public virtual EpochNode Epoch => new() { Start = Stretch.Start, Length = Stretch.Length };

    /// <summary>Such as "CCA".</summary>
    public abstract string Name { get; }

    /// <summary>The upper edge of its filters, in hertz.</summary>
    public abstract double HighestFrequency(TrialSet set);

    /// <summary>The nodes between the notch and the epochs.</summary>
    public abstract IEnumerable<Step> Filters(TrialSet set);

    /// <summary>The nodes after the epochs.</summary>
    public abstract IEnumerable<Step> Decisions(TrialSet set);

    /// <summary>Learns from some trials, and gives the score of each class for any trial.</summary>
    public abstract Func<int, double[]> Fit(TrialSet set, int[] training);

    /// <summary>Gives a trial's epoch once per band, behind the notch and the nodes of <see cref="Filters"/>.</summary>
    protected Func<int, Matrix[]> Cutter(TrialSet set)
    {
        List<FilterDesign> shared = [.. set.Notches(HighestFrequency(set))];
        FilterDesign[][] bands =
        [
            [],
        ];
        foreach (var step in Filters(set))
        {
            if (step.Node is Butterworth filter)
                shared.Add(FilterDesign.Butterworth(filter.Order, filter.Low, filter.High, false, set.Rate));
            if (step.Node is FilterBank bank)
                bands =
                [
                    .. bank.Bands.Select(band =>
                        new[] { FilterDesign.Butterworth(bank.Order, band[0], band[1], false, set.Rate) }
                    ),
                ];
        }
        return trial => Array.ConvertAll(bands, band => set.Cut(trial, Channels, Stretch, [.. shared, .. band]));
    }

    protected Func<int, double[]> FitLda(TrialSet set, int[] training, Func<int, double[]> features) =>
        FitClassifier(new LdaTrainer(), set, training, features);

    protected Func<int, double[]> FitClassifier(
        ITrainer<LinearModel> trainer,
        TrialSet set,
        int[] training,
        Func<int, double[]> features
    )
    {
        var rows = Array.ConvertAll(training, trial => features(trial));
        var labels = Array.ConvertAll(training, trial => Classes.Of(set.Trials[trial]));
        var data = new Dataset([.. rows.SelectMany(row => row)], rows[0].Length, labels);
        var model = trainer.Fit(data, set.Cancellation);
        return trial =>
        {
            var scores = new double[Classes.Count];
            model.Predict(features(trial), scores);
            return scores;
        };
    }

    /// <summary>The filterbank node's weight for a band, counted from 0.</summary>
    protected static double BandWeight(int band) => Math.Pow(band + 1, -1.25) + 0.25;
}
