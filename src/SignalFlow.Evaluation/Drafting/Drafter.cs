using SignalFlow.Nodes;

namespace SignalFlow.Evaluation.Drafting;

/// <summary>Writes the graph that decodes some recordings, and says how well such drafts do on unseen trials.</summary>
internal static class Drafter
{
    private const int MostCues = 200;

    /// <summary>Folds share training trials, which makes their p-value too small; so the limit is strict.</summary>
    private const double Significant = 0.005;

    /// <param name="graph">The settings of its first source go into the draft.</param>
    /// <param name="inputs">Each opens one recording, and is called twice.</param>
    /// <param name="inspection">Of the same inputs. Its bad channels are left out.</param>
    /// <exception cref="SignalFlowException">
    /// An input is live or unlike the others, or a frequency is impossible.
    /// </exception>
    public static Draft Draft(
        Graph graph,
        IReadOnlyList<Func<SourceSet>> inputs,
        Inspection inspection,
        DraftOptions options,
        CancellationToken cancellation
    )
    {
        var rate = CommonRate(inspection);
        CheckFrequencies(options.Frequencies, rate);
        options.Progress?.Report("Drafting: reading the trials");
        var reader = new TrialReader(inputs, options.Duration, cancellation);
        var markers = reader.Markers();
        var channels = UsableChannels.Of(inspection, graph.Source());
        if (channels.Count == 0)
            return None(
                "No channel is usable in every recording. Check the electrodes, or give recordings of one cap."
            );

        var cues = CueMarkers.Among(markers);
        if (cues.Length is < 2 or > MostCues)
            return None(DraftFindings.WithoutCues(cues, MostCues));
        var plan = TrialPlan.For(markers, cues, rate, channels.Count, options.Seed);
        var set = new TrialSet
        {
            Trials = plan.Seconds >= Math.Max(0.2, 16 / rate) ? reader.Trials(plan, cues, channels, rate) : [],
            Cues = cues,
            Channels = channels,
            Rate = rate / plan.Decimation,
            Plan = plan,
            Cancellation = cancellation,
        };
        if (set.Trials.DistinctBy(trial => trial.Cue).Count() < 2)
            return None("Fewer than two kinds of cue are followed by a whole trial without gaps or missing values.");
        set.Mains = MainsLine.Find(set);

        var (choice, score) = ChooseAndScore(set, options);
        var findings = new DraftFindings(set, inspection, markers, options.Frequencies);
        if (choice is null || !(choice.Flicker is { IsClear: true } || score?.PValue <= Significant))
            return new(ResponseKind.None, findings.WithoutResponse(choice, score)) { Score = score };

        var decoder = choice.Decoder;
        var writer = new DraftWriter(set, choice, graph.Source());
        return new(decoder.Response, findings.Of(choice, score))
        {
            Graph = writer.Text(score),
            Score = score,
            Labels = writer.Labels,
            Channels = writer.ChannelNames,
            Epoch = decoder.Stretch,
            Mains = set.Mains,
            Decoder = decoder.Name,
            NeedsTraining = decoder.Learns,
        };
    }

    public static SignalFlowException NeedsRecording(string input) =>
        new(
            $"A draft needs whole trials, and {input} is live. "
                + "Save some with `signalflow record`, and inspect that file."
        );

    private static Draft None(string reason) => new(ResponseKind.None, [reason]);

    private static (Choice?, HonestScore?) ChooseAndScore(TrialSet set, DraftOptions options)
    {
        options.Progress?.Report("Drafting: looking for a response");
        var scores = new CrossScores(set);
        var search = new DecoderSearch(set, scores, options.Frequencies);
        var choice = search.Choose(CrossScores.AllFolds);
        List<Outcome[]> heldOut = [];
        foreach (var fold in set.Trials.Select(trial => trial.Fold).Distinct().Order())
        {
            options.Progress?.Report($"Drafting: fold {fold + 1} of {TrialPlan.FoldCount}");
            var others = CrossScores.AllFolds & ~(1 << fold);
            if (search.Choose(others) is { } own)
                heldOut.Add(scores.Outside(own.Decoder, others));
        }
        return (choice, HonestScore.Of(heldOut, options.Seed));
    }

    private static double CommonRate(Inspection inspection)
    {
        var first = inspection.Recordings[0];
        return
            inspection.Recordings.FirstOrDefault(each => Math.Abs(each.Signal.Rate / first.Signal.Rate - 1) > 1e-3)
                is { } other
            ? throw new SignalFlowException(
                $"{first.Name} has a rate of {Phrase.Number(first.Signal.Rate)} Hz, and {other.Name} has "
                    + $"{Phrase.Number(other.Signal.Rate)} Hz. Draft from recordings of one rate."
            )
            : first.Signal.Rate;
    }

    private static void CheckFrequencies(IReadOnlyList<double>? frequencies, double rate)
    {
        if (frequencies is null)
            return;
        if (frequencies.Count is < 1 or > MostCues || frequencies.Distinct().Count() < frequencies.Count)
            throw new SignalFlowException($"Give from 1 to {MostCues} different frequencies, as in 10,12,15.");
        var highest = Math.Floor(Math.Min(90, 0.47 * rate)) - 1;
        foreach (var frequency in frequencies.Where(each => !(each >= 1 && each <= highest)))
            throw new SignalFlowException(
                $"No flicker at {Phrase.Number(frequency)} Hz can be sought at a rate of {Phrase.Number(rate)} Hz. "
                    + $"Give frequencies from 1 to {Phrase.Number(highest)} Hz."
            );
    }
}
