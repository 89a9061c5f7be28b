namespace SignalFlow.Evaluation.Drafting;

/// <param name="Flicker">What the spectra say, if the decoder rests on it.</param>
internal sealed record Choice(Decoder Decoder, Flicker? Flicker);

/// <summary>Chooses a decoder on the trials of some folds, and looks at the class of no other trial.</summary>
internal sealed class DecoderSearch
{
    /// <summary>The trials that a class needs before anything is learned from it.</summary>
    public const int FewestToLearn = 4;

    private readonly TrialSet set;
    private readonly CrossScores scores;
    private readonly FlickerFinder? finder;
    private readonly int[] counts;

    public DecoderSearch(TrialSet set, CrossScores scores, IReadOnlyList<double>? frequencies)
    {
        this.set = set;
        this.scores = scores;
        counts = [.. Enumerable.Range(0, set.Cues.Count).Select(cue => set.Trials.Count(trial => trial.Cue == cue))];
        if (!set.Plan.Overlaps && set.Seconds >= 0.75 && set.Highest >= 20)
            finder = new FlickerFinder(set, frequencies);
    }

    private bool CanMeasurePower => !set.Plan.Overlaps && set.Seconds >= 1 && set.Highest >= 30;

    /// <summary>The best there is, even in noise; null where the trials are too few for any decoder.</summary>
    public Choice? Choose(int folds)
    {
        var training = set.In(folds);
        if (training.Length == 0)
            return null;
        var flicker = finder?.Find(training);
        // Whoever names frequencies expects flicker, so less evidence will do. The honest score still has the last
        // word.
        var isLikely = flicker is { IsClear: true } or { Origin: not FrequencyOrigin.Spectra, Chance: < 0.05 };
        if (isLikely && flicker is { Classes.Count: > 1 })
            return ForFlicker(flicker, folds);
        if (Learned(folds) is not { } learned)
            return flicker is { Classes.Count: > 1 } ? new(new CcaSearch(set, flicker, training).Run(), flicker) : null;
        if (!isLikely || flicker is null)
            return new(learned, null);

        // One frequency leaves CCA nothing to choose between.
        var againstRest = new NarrowBandDecoder
        {
            Classes = learned.Classes,
            Flickers = flicker.Classes,
            Channels = ChannelSet.Of(flicker.Ranking.Take(8)),
            Stretch = flicker.Seen.Stretch,
        };
        // A sharp rhythm can pass for flicker, but then a broad band decodes it as well.
        var isFlawless = Merits(againstRest, folds).Average() > 0.99;
        return new(isFlawless ? againstRest : Improve(learned, [againstRest], folds), null);
    }

    private Choice ForFlicker(Flicker flicker, int folds)
    {
        var cca = new CcaSearch(set, flicker, set.In(folds)).Run();
        var fewest = counts.Where((_, cue) => flicker.Classes.Of(cue) >= 0).Min();
        if (fewest < FewestToLearn)
            return new(cca, flicker);

        // Targets may differ in phase alone, or lie closer than the spectra resolve. Their waveforms still differ.
        var byCue = ByCue();
        var isIncomplete =
            flicker.Classes.Merges || Enumerable.Range(0, counts.Length).Count(cue => flicker.Classes.Of(cue) < 0) > 1;
        var before = Hits(cca, folds);
        if (isIncomplete && byCue.Count > flicker.Classes.Count)
        {
            var templates = Templates(byCue, cca.Channels, folds);
            if (Hits(templates, folds).Average() > 0.6 * before.Average() + 0.4 / byCue.Count)
                return new(templates, null);
        }
        if (before.Average() > 0.97)
            return new(cca, flicker);

        // CCA was tuned on these trials and its rivals are cross-validated, which favours the one that needs no
        // training.
        List<Decoder> rivals = [cca with { Calibrates = !cca.Slides }, Templates(flicker.Classes, cca.Channels, folds)];
        var narrow = new NarrowBandDecoder
        {
            Classes = flicker.Classes,
            Flickers = flicker.Classes,
            Channels = cca.Channels.Count > 3 ? cca.Channels : ChannelSet.Of(flicker.Ranking.Take(8)),
            Stretch = cca.Stretch,
        };
        if (before.Average() < 0.85 && narrow.IsAffordable)
            rivals.Add(narrow);
        var best = rivals.MaxBy(Gain)!;
        // Sharp rhythms can pass for flicker in the spectra. Then CCA does badly, and broad bands do as well as any.
        if (flicker.Origin == FrequencyOrigin.Spectra && before.Average() < 0.85 && CanMeasurePower)
        {
            var power = Power(byCue, ChannelSet.Eeg(set.Channels), folds);
            var accuracy = Hits(power, folds).Average();
            if (accuracy > before.Average() + 0.05 && accuracy > Hits(best, folds).Average() - 0.05)
                return new(power, null);
        }
        return new(Gain(best) > 0.005 ? best : cca, flicker);

        double Gain(Decoder rival) => Gains.Cautious(Hits(rival, folds), before, 0.5);
    }

    private Decoder? Learned(int folds)
    {
        var classes = ByCue();
        if (classes.Count < 2 || set.Highest < 10)
            return null;
        var eeg = ChannelSet.Eeg(set.Channels);
        List<Decoder> kinds = [Evoked(classes, eeg, folds)];
        if (CanMeasurePower)
            kinds.Add(Power(classes, eeg, folds));
        var best = kinds.MaxBy(decoder => Merits(decoder, folds).Average())!;
        if (finder is null)
            return best;
        var occipital = FlickerFinder.Occipital(set)[0];
        return Improve(best, [Templates(classes, occipital.Count > 1 ? occipital : eeg, folds)], folds);
    }

    // Markers that are very rare beside the others are notes, and no class.
    private CueClasses ByCue() =>
        new(set.Cues.Select((cue, c) => counts[c] >= Math.Max(FewestToLearn, counts.Max() / 40) ? cue : null));

    private EvokedDecoder Evoked(CueClasses classes, ChannelSet channels, int folds) =>
        Improve(
            EvokedDecoder.For(set, classes, channels, Math.Min(0.8, set.Seconds)),
            [EvokedDecoder.For(set, classes, channels, Math.Min(0.5, set.Seconds))],
            folds
        );

    private PowerDecoder Power(CueClasses classes, ChannelSet channels, int folds)
    {
        var whole = set.Seconds;
        var motor = ChannelSet.Near(set.Channels, ["C3", "Cz", "C4"], 33, 21);
        var best = new PowerDecoder
        {
            Classes = classes,
            Channels = channels,
            Stretch = Stretch.Tidy(Math.Min(0.5, whole / 4), Math.Min(4, whole)),
        };
        if (channels.Count > 16 && motor.Count > 2)
            best = Improve(best with { Channels = motor }, [best], folds);
        Stretch[] stretches =
        [
            Stretch.Tidy(best.Stretch.Start, Math.Min(2.5, whole)),
            Stretch.Tidy(best.Stretch.Start, whole),
            Stretch.Tidy(0.2 * whole, 0.6 * whole),
            Stretch.Tidy(0.4 * whole, 0.75 * whole),
            Stretch.Tidy(0.5 * whole, whole),
        ];
        best = Improve(best, [.. stretches.Select(stretch => best with { Stretch = stretch })], folds);
        return Improve(best, [.. PowerDecoder.Banks.Select(bands => best with { Bands = bands })], folds);
    }

    private TrcaDecoder Templates(CueClasses classes, ChannelSet channels, int folds)
    {
        var usual = new TrcaDecoder
        {
            Classes = classes,
            Channels = channels,
            Stretch = Stretch.Tidy(FlickerFinder.Latency, Math.Min(2 + FlickerFinder.Latency, set.Seconds)),
        };
        var later = Stretch.Tidy(0.25 * Math.Min(5, set.Seconds), Math.Min(5, set.Seconds));
        return Improve(usual, [usual with { Stretch = later }], folds);
    }

    private T Improve<T>(T usual, T[] candidates, int folds)
        where T : Decoder
    {
        var before = Merits(usual, folds);
        var (best, gain) = candidates
            .Select(candidate => (candidate, Gain: Gains.Cautious(Merits(candidate, folds), before, 1)))
            .MaxBy(each => each.Gain);
        return gain > 0 ? best : usual;
    }

    private double[] Merits(Decoder decoder, int folds) =>
        [.. CrossScores.Merits(scores.Within(decoder, folds)).DefaultIfEmpty()];

    private double[] Hits(Decoder decoder, int folds) =>
        [.. scores.Within(decoder, folds).Select(outcome => outcome.IsRight ? 1.0 : 0).DefaultIfEmpty()];
}
