namespace SignalFlow.Evaluation.Drafting;

/// <summary>Which trials to hold in memory, how much of each, and in which fold. The markers alone decide it.</summary>
/// <param name="Seconds">How much is held after each cue.</param>
/// <param name="Decimation">One sample in this many is held.</param>
/// <param name="Overlaps">Whether cues follow one another faster than a response fades, as flashes do.</param>
/// <param name="Landmarks">The delays after a cue at which other markers usually come, in seconds.</param>
internal sealed record TrialPlan(
    PlacedMarker[] Trials,
    int[] Folds,
    double Seconds,
    int Decimation,
    bool Overlaps,
    double[] Landmarks
)
{
    public const int FoldCount = 5;

    /// <summary>The seconds before an epoch in which filters settle.</summary>
    public const double LeadIn = 1;

    private const int MostValues = 16_000_000;
    private const int MostTrials = 300;
    private const int MostFlashes = 1500;
    private const double LongestTrial = 30;

    /// <summary>An evoked response is over within this many seconds.</summary>
    private const double ShortestTrial = 1;

    public static TrialPlan For(List<PlacedMarker> markers, string[] cues, double rate, int channels, int seed)
    {
        var isCue = cues.ToHashSet();
        var all = markers.FindAll(marker => isCue.Contains(marker.Text));
        double[] gaps = [.. all.Select((cue, i) => (Next(all, i) - cue.Sample) / rate)];
        var seconds = CommonLength(all.Zip(gaps, (cue, gap) => Math.Min(Room(cue), Math.Max(gap, ShortestTrial))));
        // A recording that stops a little before the next cue is due shows where a trial ends.
        seconds = all.Select(Room).Where(room => room >= 0.7 * seconds).Append(seconds).Min();
        var overlaps = gaps.Count(gap => gap < 0.9 * seconds) > all.Count / 3;

        var isLarge = rate > 600 || all.Count * (seconds + LeadIn) * rate * channels > MostValues;
        var decimation = isLarge ? Math.Max(1, (int)(rate / 249)) : 1;
        var secondsInAll = MostValues / (rate / decimation * channels);
        // Many short trials tell more than a few long ones.
        seconds = Math.Min(seconds, Math.Max(6, secondsInAll / Math.Min(all.Count, 60) - LeadIn));
        seconds = Math.Floor(seconds * 20 + 1e-6) / 20;

        var most = Math.Min(seconds > ShortestTrial ? MostTrials : MostFlashes, secondsInAll / (seconds + LeadIn));
        var trials = Thinned(all.FindAll(cue => Room(cue) >= seconds), (int)most);
        int[] places = [.. Enumerable.Range(0, trials.Length)];
        var folds = overlaps
            ? Learning.Folds.Consecutive(places, FoldCount)
            : Learning.Folds.Assign([.. trials.Select(cue => Array.IndexOf(cues, cue.Text))], places, FoldCount, seed);
        var apart = Array.FindAll(places, i => !ReachesAnotherFold(i));
        return new(
            [.. apart.Select(i => trials[i])],
            [.. apart.Select(i => folds[i])],
            seconds,
            decimation,
            overlaps,
            UsualDelays(markers, isCue, rate)
        );

        double Room(PlacedMarker cue) => (cue.End - cue.Sample) / rate;

        // No sample may be on both sides of a fold.
        bool ReachesAnotherFold(int i) =>
            places
                .Skip(i + 1)
                .TakeWhile(j => trials[j].Recording == trials[i].Recording)
                .TakeWhile(j => (trials[j].Sample - trials[i].Sample) / rate < seconds)
                .Any(j => folds[j] != folds[i]);
    }

    private static long Next(List<PlacedMarker> cues, int index) =>
        cues.Skip(index + 1)
            .TakeWhile(next => next.Recording == cues[index].Recording)
            .FirstOrDefault(next => next.Sample > cues[index].Sample)
            ?.Sample
        ?? cues[index].End;

    // What nearly all trials have, apart from any that were cut short.
    private static double CommonLength(IEnumerable<double> lengths)
    {
        double[] rising = [.. lengths.Order()];
        var whole = Array.FindAll(rising, length => length >= rising[rising.Length / 2] / 2);
        return Math.Min(LongestTrial, whole[whole.Length / 20]);
    }

    // The same share of each class, spread over all recordings.
    private static PlacedMarker[] Thinned(List<PlacedMarker> cues, int most)
    {
        if (cues.Count <= most)
            return [.. cues];
        var kept = cues.GroupBy(cue => cue.Text, (_, own) => own.ToArray())
            .SelectMany(own =>
            {
                var count = Math.Max(1, (long)own.Length * most / cues.Count);
                return Enumerable.Range(0, (int)count).Select(i => own[(long)i * own.Length / count]);
            });
        return [.. kept.OrderBy(cue => cue.Recording).ThenBy(cue => cue.Sample)];
    }

    private static double[] UsualDelays(List<PlacedMarker> markers, HashSet<string> cues, double rate)
    {
        List<(string Text, double Delay)> delays = [];
        PlacedMarker? cue = null;
        foreach (var marker in markers)
        {
            if (cues.Contains(marker.Text))
                cue = marker;
            else if (cue?.Recording == marker.Recording)
                delays.Add((marker.Text, (marker.Sample - cue.Sample) / rate));
        }
        var trials = markers.Count(marker => cues.Contains(marker.Text));
        return
        [
            .. delays
                .GroupBy(each => each.Text, each => each.Delay)
                .Where(own => own.Count() > trials / 2)
                .Select(own => own.Order().ElementAt(own.Count() / 2))
                .Order()
                .Take(3),
        ];
    }
}
