namespace SignalFlow.Evaluation;

/// <summary>
/// The time of one recording that a fold may learn the continuous signal from. Each moment belongs to the trial that
/// began last, and the lead-in to the first. It is used if that trial trains and no test epoch covers it.
/// </summary>
internal sealed class TrainingStretches
{
    private readonly double[] beginnings;
    private readonly bool[] trains;
    private readonly string? recording;
    private readonly CoveredTime tested;

    private TrainingStretches(IReadOnlyList<Stamp> epochs, Fold fold)
    {
        var trials = epochs
            .GroupBy(stamp => stamp.Trial)
            .Select(trial => (Begins: trial.Min(Beginning), Trains: trial.Any(stamp => fold.Trains(stamp.Key))))
            .OrderBy(trial => trial.Begins)
            .ToList();
        beginnings = [.. trials.Select(trial => trial.Begins)];
        trains = [.. trials.Select(trial => trial.Trains)];
        recording = epochs[0].Recording;
        tested = new CoveredTime(epochs.Where(stamp => fold.Test.Contains(stamp.Key)));
    }

    /// <summary>The training stretches of all recordings, one after another. Each starts a segment.</summary>
    /// <param name="signals">The whole signal of each recording.</param>
    /// <param name="fold">Null to learn from everything.</param>
    public static StreamData Of(IReadOnlyList<RecordingData> recordings, IReadOnlyList<StreamData> signals, Fold? fold)
    {
        var blocks = new List<SignalBlock>();
        var isAfterTest = false;
        foreach (var (recording, signal) in recordings.Zip(signals))
        {
            var whole = (IReadOnlyList<SignalBlock>)signal.Items;
            if (fold is not null && recording.Epochs.Count > 0)
                blocks.AddRange(new TrainingStretches(recording.Epochs, fold).Cut(whole));
            // A recording without trials, such as a baseline, is never scored. In time order it serves only what
            // follows it.
            else if (fold is not { IsInTimeOrder: true } || !isAfterTest)
                blocks.AddRange(whole);
            isAfterTest |= recording.Epochs.Any(stamp => fold?.Test.Contains(stamp.Key) == true);
        }
        return StreamData.Of((SignalInfo)signals[0].Info, blocks);
    }

    private static double Beginning(Stamp stamp) =>
        Math.Min(stamp.Facts.Span.From, stamp.Cue ?? double.PositiveInfinity);

    /// <summary>The place of the last value that is not above a time, or -1.</summary>
    private static int LastUpTo(double[] sorted, double time)
    {
        var low = 0;
        for (var high = sorted.Length; low < high; )
        {
            var middle = (low + high) / 2;
            if (sorted[middle] <= time)
                low = middle + 1;
            else
                high = middle;
        }
        return low - 1;
    }

    private bool Holds(double time) =>
        trains[Math.Max(0, LastUpTo(beginnings, time))] && !tested.Overlaps(recording, new TimeRange(time, time));

    private List<SignalBlock> Cut(IReadOnlyList<SignalBlock> whole)
    {
        var markers = new PendingMarkers();
        foreach (var marker in whole.SelectMany(block => block.Markers.ToArray()))
            markers.Add(marker);
        var parts = new List<SignalBlock>();
        var followsOn = -1L;
        foreach (var part in whole.SelectMany(PartsOf))
        {
            markers.TakeBefore(part.FirstSample);
            var end = part.FirstSample + part.SampleCount;
            parts.Add(
                part with
                {
                    StartsSegment = part.StartsSegment || part.FirstSample != followsOn,
                    Markers = markers.TakeBefore(end).ToArray(),
                }
            );
            followsOn = end;
        }
        return parts;
    }

    private IEnumerable<SignalBlock> PartsOf(SignalBlock block)
    {
        for (var start = 0; start < block.SampleCount; start++)
        {
            var end = start;
            while (end < block.SampleCount && Holds(block.Times.Span[end]))
                end++;
            if (end > start)
                yield return block.Slice(start, end - start);
            start = end;
        }
    }
}
