using System.Globalization;

namespace SignalFlow.Evaluation.Drafting;

/// <summary>Says what drafting found, and each guess that it made.</summary>
internal sealed class DraftFindings(
    TrialSet set,
    Inspection inspection,
    List<PlacedMarker> markers,
    IReadOnlyList<double>? given
)
{
    private static readonly string[] BesideTheEyes = ["Fp1", "Fp2", "F7", "F8"];

    public static string Of(ResponseKind response) =>
        response switch
        {
            ResponseKind.Ssvep => "SSVEP",
            ResponseKind.Evoked => "An evoked response",
            _ => "A change in power",
        };

    public static string Of(HonestScore score) =>
        "Honest score, drafting inside folds: "
        + $"{ResultText.Percent(score.Accuracy)} of {Phrase.Count(score.Trials, "trial")} "
        + string.Create(
            CultureInfo.InvariantCulture,
            $"({100 * score.Interval.Low:0} to {100 * score.Interval.High:0} %; "
        )
        + $"chance {ResultText.Percent(score.Chance)})"
        + (score.Auc is { } auc ? string.Create(CultureInfo.InvariantCulture, $", AUC {auc:0.00}.") : ".");

    /// <summary>A warning where a decoder that learns may have told recordings or times apart, and not cues.</summary>
    public static string? Drift(TrialSet set, Decoder decoder)
    {
        var trials = set.Plan.Trials;
        List<List<string>> sequences =
        [
            .. trials.GroupBy(cue => cue.Recording, (_, own) => own.Select(cue => cue.Text).ToList()),
        ];
        var isCut = trials.DistinctBy(cue => (cue.Recording, cue.First)).Count() == trials.Length;
        return decoder.Learns && ClassRuns.Cause(sequences, isCut) is { } cause
            ? $"This may be no response at all. {cause} Record the classes in mixed order."
            : null;
    }

    public static string WithoutCues(string[] cues, int most) =>
        cues.Length switch
        {
            0 => "No marker is a cue, so there is no response to look for. "
                + "If the file names, a column or a variable hold the classes, name that with --set labels=...",
            1 => $"The only cue is \"{cues[0]}\", and a decoder needs two classes. Add recordings with another.",
            _ => $"There are {cues.Length} kinds of marker, and a draft takes at most {most}. "
                + "Give the trials of one class the same marker.",
        };

    public List<string> WithoutResponse(Choice? choice, HonestScore? score)
    {
        List<string> findings = [$"No response was found that tells the cues {Quoted(set.Cues)} apart."];
        if (score is not null)
            findings.Add(Of(score));
        if (choice is not { Decoder.Learns: true })
            findings.Add(
                "Only flicker was sought: an evoked response or a change in power needs "
                    + $"{DecoderSearch.FewestToLearn} trials of each class, and mostly tens."
            );
        findings.Add(
            "Check the electrodes and that the markers are on time, or add recordings."
                + (given is null && !set.Plan.Overlaps ? " Weak flicker is easier to find with --frequencies." : "")
        );
        findings.Add(Used());
        return findings;
    }

    public List<string> Of(Choice choice, HonestScore? score)
    {
        var decoder = choice.Decoder;
        var channels = Array.ConvertAll(decoder.Channels.Indices, c => set.Channels[c]);
        List<string> findings =
        [
            $"{Of(decoder.Response)} in {Phrase.List(channels.Select(channel => channel.Name), 12)}, "
                + $"from {Phrase.Number(decoder.Stretch.Start)} to "
                + $"{Phrase.Number(decoder.Stretch.End)} s after the cue.",
            .. Cues(choice),
        ];
        if (Drift(set, decoder) is { } drift)
            findings.Insert(1, drift);
        if (decoder is EvokedDecoder evoked)
            findings.Add(Where(evoked.Clearest(set)));
        foreach (var channel in channels.Where(channel => channel.Kind != ChannelKind.Eeg))
            findings.Add($"{channel.Name} is used although it is not marked as EEG. Check that it is an electrode.");
        List<string> bad = [.. inspection.Channels.Where(each => !each.Verdict.IsUsable).Select(each => each.Name)];
        if (bad.Count == inspection.Channels.Count)
            findings.Add("No channel was judged good, so the draft chose among all. Check the unit.");
        else if (bad.Count > 0)
            findings.Add($"Left out as bad: {Phrase.List(bad, 12)}.");
        findings.Add(
            $"The decoder is {decoder.Name}, which {(decoder.Learns ? "must be trained" : "needs no training")}."
                + (set.Mains is { } mains ? $" The mains is at {Phrase.Number(mains)} Hz." : "")
        );
        findings.Add(
            score is null
                ? "The trials are too few for an honest score. Score the draft on another recording."
                : Of(score)
        );
        if (
            score is not null
            && choice.Flicker is { Origin: not FrequencyOrigin.Text }
            && set.Trials.Count < 4 * set.Cues.Count
        )
            findings.Add("With so few trials of each cue, check the frequencies against what was shown.");
        findings.Add(Used());
        return findings;
    }

    private static string Where(ChannelInfo clearest) =>
        $"The classes differ most in {clearest.Name}."
        + (
            BesideTheEyes.Any(place => ChannelSet.Angle(clearest, place) < 25)
                ? " That is near the eyes, so it may be their movement."
                : ""
        );

    private IEnumerable<string> Cues(Choice choice)
    {
        var classes = choice.Decoder.Classes;
        var isUsed = Enumerable.Range(0, set.Cues.Count).ToLookup(cue => classes.Of(cue) >= 0);
        var unused = Quoted(isUsed[false].Select(cue => set.Cues[cue]));
        if (choice.Flicker is not { } flicker)
        {
            yield return $"The classes are {Quoted(classes.Names)}.";
            if (isUsed[false].Any())
                yield return $"Too rare to learn, and left out: {unused}.";
            if (choice.Decoder is NarrowBandDecoder narrow)
                yield return $"Flicker was found at {Phrase.List(narrow.Flickers.Names)} Hz only.";
            else if (given is not null)
                yield return "The spectra do not tie the given frequencies to the cues, "
                    + "so the draft does not use them.";
        }
        else
        {
            var origin = flicker.Origin switch
            {
                FrequencyOrigin.Text => "as their text says",
                FrequencyOrigin.Given => "matched by their spectra",
                _ => "found in their spectra",
            };
            yield return $"The cues, {origin}: "
                + $"{Phrase.List(isUsed[true].Select(cue => $"\"{set.Cues[cue]}\" = {classes.NameOf(cue)} Hz"), 40)}.";
            if (
                isUsed[true]
                    .Any(cue => Math.Abs(CueMarkers.Hertz(set.Cues[cue]) - flicker.Frequencies[cue] ?? 0) > 0.05)
            )
                yield return "That is not what the markers say. Check the stimulus program, and the sample rate.";
            if (flicker.Origin == FrequencyOrigin.Spectra)
                yield return "Some people respond only at twice the flicker's frequency. --frequencies settles that.";
            if (isUsed[false].Any())
                yield return $"No flicker was found after {unused}, so those trials are neither decoded nor scored."
                    + (given is null ? " If they are not rest, give --frequencies." : "");
            List<string> spare = [.. (given ?? []).Select(Phrase.Number).Except(classes.Names)];
            if (spare.Count > 0)
                yield return $"No cue was found for {Phrase.List(spare)} Hz.";
        }
        List<string> others = [.. markers.Select(marker => marker.Text).Except(set.Cues).Order(LabelOrder.Instance)];
        if (others.Count > 0)
            yield return $"Not taken for cues: {Quoted(others)}.";
    }

    private string Used() =>
        $"Drafting used {set.Trials.Count} of "
        + $"{Phrase.Count(markers.Count(marker => set.Cues.Contains(marker.Text)), "trial")}, "
        + $"{Phrase.Number(set.Seconds)} s of each, and {Phrase.Count(set.Channels.Count, "channel")}.";

    private static string Quoted(IEnumerable<string> texts) => Phrase.List(texts.Select(text => $"\"{text}\""), 12);
}
