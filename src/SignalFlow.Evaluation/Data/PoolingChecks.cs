namespace SignalFlow.Evaluation;

/// <summary>Finds what makes recordings unfit to be learned from together.</summary>
internal static class PoolingChecks
{
    /// <summary>Units lie a thousand apart, and people and amplifiers far less.</summary>
    private const double SlippedUnit = 100;

    public static void Warn(Examples examples)
    {
        WarnOfRepeats(examples);
        foreach (var source in examples.Recordings[0].Levels.Keys)
            WarnOfUnits(examples, source);
    }

    private static void WarnOfRepeats(Examples examples)
    {
        var repeats = examples
            .Streams.Values.Where(data => data.Info is not DecisionsInfo)
            .Select(RepeatedTrials)
            .DefaultIfEmpty()
            .Min();
        if (repeats > 0)
            examples.Warnings.Add(
                "Some trials hold the same data as earlier ones, which leaks from training to test. "
                    + "Remove the copies, or the flat trials.",
                "trial",
                repeats
            );
    }

    // Real trials never agree in these three numbers to the last bit.
    private static int RepeatedTrials(StreamData data) =>
        data
            .Stamps.Zip(data.Numbers)
            .DistinctBy(item => item.First.Key.OfTrial)
            .CountBy(item => (item.Second.Span[0], item.Second.Span[item.Second.Length / 2], item.Second.Span[^1]))
            .Sum(same => same.Value - 1);

    private static void WarnOfUnits(Examples examples, string source)
    {
        var byLevel = examples
            .Used.Select(recording => (recording.Name, Level: TypicalLevel(recording, source)))
            .Where(each => each.Level > 0)
            .OrderBy(each => each.Level)
            .ToList();
        if (byLevel.Count < 2 || byLevel[^1].Level < SlippedUnit * byLevel[0].Level)
            return;
        var factor = Math.Pow(10, Math.Round(Math.Log10(byLevel[^1].Level / byLevel[0].Level)));
        examples.Warnings.Add(
            $"The samples of {byLevel[^1].Name} are about {Phrase.Number(factor)} times larger than those of "
                + $"{byLevel[0].Name}, so what is learned from both means little. One of them probably has no unit, "
                + "or a wrong one. Set the source's \"unit\", or use files of one format."
        );
    }

    private static double TypicalLevel(RecordingData recording, string source)
    {
        if (!recording.Levels.TryGetValue(source, out var levels) || SignalLevels.Pooled([levels]) is not { } channels)
            return 0;
        return channels.Select(channel => channel.Median).Order().ElementAt(channels.Length / 2);
    }
}
