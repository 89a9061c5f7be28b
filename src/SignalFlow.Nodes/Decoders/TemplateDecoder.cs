using System.Collections;
using SignalFlow.Dsp;

namespace SignalFlow.Nodes;

/// <summary>
/// A built-in node that compares each epoch with the mean training epoch of each class, band by band.
/// Where epochs slide within a trial, each place has its own templates, and all places share the spatial filters.
/// </summary>
public abstract record TemplateDecoder : LearningNode
{
    private protected const string HarmonicsHelp =
        "How many multiples of each class's frequency to use, counting itself.";

    private protected TemplateDecoder() { }

    protected sealed override Type ModelType => typeof(Learned);

    /// <summary>False where one trial per class is enough to fit it.</summary>
    private protected virtual bool NeedsRepeats => true;

    public override StreamInfo Describe(BindContext context)
    {
        context.Bands();
        return new DecisionsInfo([]);
    }

    protected sealed override object FitModel(FitContext context, IList examples)
    {
        var trials = new CalibrationTrials(context, examples);
        var hasRepeats = trials.CheckRepeats(NeedsRepeats);
        var learned = new List<LearnedBand>();
        var isPhaseLocked = false;
        foreach (var band in context.Bands())
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var calibration = trials.Of(band);
            var filters = FitFilters(context, calibration);
            learned.Add(new LearnedBand(filters?.Values, [.. calibration.Select(repeats => repeats.Template.Values)]));
            isPhaseLocked =
                isPhaseLocked
                || (hasRepeats && Calibration.IsPhaseLocked(calibration, context.Seed, context.Cancellation));
        }
        if (hasRepeats && !isPhaseLocked)
        {
            context.Warn(
                "The training trials show no clear waveform that is phase-locked to their cues, "
                    + "so its templates are mostly noise. If the flicker restarts "
                    + "at each marker, use longer epochs or more trials. "
                    + "If not, use a decoder that ignores phase: cca after a filterbank, or tangent."
            );
        }
        return new Learned([.. context.Classes], trials.Places, [.. learned]);
    }

    protected sealed override Binding BindModel(BindContext context, object model)
    {
        var learned = (Learned)model;
        var classes = context.Counted(learned.Classes, learned.Classes.Length);
        var bands = context.Bands();
        var storedBands = context.Counted(learned.Bands, bands.Length);
        var makers = bands.Zip(storedBands, (band, stored) => ScorerMaker(context, learned, band, stored)).ToList();
        var output = new DecisionsInfo(classes);
        return Binding.Of(context.Input<EpochsInfo>(), output, () =>
            new TemplateMatcher(output, bands, [.. makers.Select(make => make())])
        );
    }

    /// <summary>The spatial filters of one band, if it learns any.</summary>
    private protected abstract Matrix? FitFilters(FitContext context, Repeats[] calibration);

    /// <summary>How to make a scorer for one band from the templates of one place.</summary>
    private protected abstract Func<Matrix[], TemplateScorer> Prepare(
        BindContext context,
        string[] classes,
        int channels,
        double[]? filters
    );

    /// <summary>
    /// Checks one band of a model now, and gives a way to make its scorers, one per place, for each run.
    /// </summary>
    private Func<TemplateScorer[]> ScorerMaker(BindContext context, Learned learned, Band band, LearnedBand stored)
    {
        var scorerFor = Prepare(context, learned.Classes, band.Size, stored.Filters);
        var length = context.Input<EpochsInfo>().Length;
        var templates = context
            .Counted(stored.Templates, (long)learned.Places * learned.Classes.Length)
            .Select(values => context.Stored(values, length, band.Size));
        Matrix[][] byPlace = [.. templates.Chunk(learned.Classes.Length)];
        return () => [.. byPlace.Select(scorerFor)];
    }

    /// <param name="Places">How many epochs a trial has.</param>
    internal sealed record Learned(string[] Classes, int Places, LearnedBand[] Bands);

    /// <param name="Templates">An epoch for each class, place after place.</param>
    internal sealed record LearnedBand(double[]? Filters = null, double[][]? Templates = null);
}
