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

    internal sealed override Type ModelType => typeof(Learned);

    /// <summary>False where one trial per class is enough to fit it.</summary>
    private protected virtual bool NeedsRepeats => true;

    public override StreamInfo Describe(BindContext context)
    {
        context.Bands();
        return new DecisionsInfo([]);
    }

    internal sealed override object FitModel(FitContext context, IList examples)
    {
        var (classes, bands) = (context.ByClass(examples), context.Bands());
        var places = classes.Max(epochs => epochs.Max(epoch => epoch.Stamp.Index)) + 1;
        var hasRepeats = CheckTrials(context, classes, places);
        var trials = examples
            .Cast<Epoch>()
            .Zip(context.Trials)
            .ToDictionary(each => each.First.Stamp.Key, each => each.Second);
        var (learned, isLocked) = (new List<LearnedBand>(), false);
        foreach (var band in bands)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            Repeats[] calibration =
            [
                .. classes
                    .SelectMany(
                        (epochs, c) =>
                            epochs
                                .GroupBy(epoch => epoch.Stamp.Index)
                                .Select(place => new Repeats(
                                    place.Key,
                                    c,
                                    [.. place.Select(epoch => band.Centred(epoch.Samples.Span))],
                                    [.. place.Select(epoch => trials[epoch.Stamp.Key])]
                                ))
                    )
                    .OrderBy(repeats => repeats.Place),
            ];
            learned.Add(
                new LearnedBand(
                    FitFilters(context, calibration)?.Values,
                    [.. calibration.Select(repeats => repeats.Template.Values)]
                )
            );
            isLocked =
                isLocked || (hasRepeats && Calibration.IsPhaseLocked(calibration, context.Seed, context.Cancellation));
        }
        if (hasRepeats && !isLocked)
        {
            context.Warn(
                "The training trials show no clear waveform that is phase-locked to their cues, "
                    + "so its templates are mostly noise. If the flicker restarts "
                    + "at each marker, use longer epochs or more trials. "
                    + "If not, use a decoder that ignores phase: cca after a filterbank, or tangent."
            );
        }
        return new Learned([.. context.Classes], places, [.. learned]);
    }

    internal sealed override Binding BindModel(BindContext context, object model)
    {
        var (epochs, bands, learned) = (context.Input<EpochsInfo>(), context.Bands(), (Learned)model);
        var classes = context.Counted(learned.Classes, learned.Classes.Length);
        var parts = bands
            .Zip(context.Counted(learned.Bands, bands.Length), (band, stored) =>
                (
                    Create: Prepare(context, classes, band.Size, stored.Filters),
                    Places: context
                        .Counted(stored.Templates, (long)learned.Places * classes.Length)
                        .Select(values => context.Stored(values, epochs.Length, band.Size))
                        .Chunk(classes.Length)
                        .ToArray()
                )
            )
            .ToList();
        var output = new DecisionsInfo(classes);
        return Binding.Of(epochs, output, () =>
            new Matcher(output, bands, [.. parts.Select(part => part.Places.Select(part.Create).ToArray())])
        );
    }

    /// <summary>The frequencies that the classes are named after.</summary>
    private protected static double[] Frequencies(BindContext context, IEnumerable<string> classes) =>
        [
            .. classes.Select(name =>
                LabelOrder.Frequency(name) is > 0 and var frequency
                    ? frequency
                    : throw context.Fail(
                        null,
                        $"It takes each class's frequency from its name, and \"{name}\" is none. "
                            + "Name the classes in hertz with the epoch node's \"labels\", as in { \"1\": "
                            + "\"9.25\" }, or use trca without \"neighbours\"."
                    )
            ),
        ];

    /// <summary>A basis of sines for each class.</summary>
    private protected static Matrix[] Sines(BindContext context, IEnumerable<string> classes, int harmonics)
    {
        var (epochs, frequencies) = (context.Input<EpochsInfo>(), Frequencies(context, classes));
        context.BelowNyquist("in", frequencies.Max());
        context.CheckReferences(frequencies.Length, harmonics);
        // The classes are not known when the graph is checked, so harmonics that do not fit are dropped rather than
        // refused.
        int Fitting(double frequency) =>
            Enumerable.Range(1, harmonics).Count(harmonic => harmonic * frequency < epochs.Rate / 2);
        if (context is FitContext fit && Fitting(frequencies.Max()) < harmonics)
        {
            fit.Warn(
                $"Harmonics that are not below the Nyquist frequency, {Phrase.Number(epochs.Rate / 2)} Hz, "
                    + "were dropped. "
                    + $"Set \"harmonics\" to {Fitting(frequencies.Max())} to give every class as many."
            );
        }
        return context.Errors.Count == 0
            ? Array.ConvertAll(frequencies, frequency =>
                Calibration.Sines(frequency, Fitting(frequency), epochs.Length, epochs.Rate)
            )
            : throw new GraphException(context.Errors);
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

    // True where every class has two or more trials.
    private bool CheckTrials(FitContext context, Epoch[][] classes, int places)
    {
        if (
            classes.FirstOrDefault(epochs => epochs.DistinctBy(epoch => epoch.Stamp.Index).Count() < places) is
            { } partial
        )
        {
            throw context.Fail(
                null,
                $"No training trial of class \"{partial[0].Stamp.Truth}\" has all {places} epochs, "
                    + "so a template is missing. "
                    + "Lower the epoch node's \"end\", or record more trials."
            );
        }
        var single = classes
            .Where(epochs => epochs.DistinctBy(epoch => epoch.Stamp.Key.OfTrial).Count() < 2)
            .Select(epochs => $"\"{epochs[0].Stamp.Truth}\"")
            .ToList();
        if (single.Count == 0)
            return true;
        var cause = $"There is only one training trial of class {Phrase.List(single)}";
        if (NeedsRepeats)
        {
            throw context.Fail(
                null,
                $"{cause}, and it learns from what repeats between trials. "
                    + "Record at least two of each, or use ecca, which can do with one, "
                    + "or cca after a filterbank, which needs none."
            );
        }
        context.Warn(
            $"{cause}, so its template is noisy, and phase-locking cannot be checked. "
                + "Record more trials, or compare with cca after a filterbank."
        );
        return false;
    }

    internal sealed record Learned(string[] Classes, int Places, LearnedBand[] Bands);

    /// <param name="Templates">An epoch for each class, place after place.</param>
    internal sealed record LearnedBand(double[]? Filters = null, double[][]? Templates = null);

    /// <param name="scorers">Per band, one for each place.</param>
    private sealed class Matcher(DecisionsInfo output, Band[] bands, TemplateScorer[][] scorers)
        : Processor<Epoch, Decision>
    {
        private readonly Matrix[] buffers = Array.ConvertAll(bands, band => band.NewBuffer());
        private readonly double[] ofBand = new double[output.Size];
        private readonly double[] scores = new double[output.Size];

        public override void Process(Epoch item)
        {
            if (item.Stamp.Index >= scorers[0].Length)
            {
                Drop("Left out epochs that lie later in their trial than any that it was trained on.");
                return;
            }
            Array.Clear(scores);
            for (var b = 0; b < bands.Length; b++)
            {
                scorers[b][item.Stamp.Index](bands[b].Centred(item.Samples.Span, buffers[b]), ofBand);
                for (var c = 0; c < scores.Length; c++)
                    scores[c] += bands[b].Weight * ofBand[c];
            }
            Emit(output.Decide(item.Stamp, scores));
        }
    }
}
